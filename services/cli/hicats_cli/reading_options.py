"""The options with which a command is told how to read files, and what it says of the reading."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

import click

from jsp.model.errors import InputError
from jsp.model.wording import count
from jsp.readers import Account, Mapping, Reading, parse_mapping, read_uploads
from jsp.readers.reading import load_files
from jsp.readers.roles import IGNORE

Command = TypeVar("Command", bound=Callable[..., Any])


def reading_options(command: Command) -> Command:
    """Give a command a flag for each key of the mapping. They arrive as keywords, for `mapping_from`."""
    options = [
        click.option(
            "--mapping", metavar="JSON|FILE", help="All corrections to the reading, as for the API."
        ),
        click.option("--column", multiple=True, metavar="HEADING=ROLE", help="What a column is."),
        click.option("--sheet", multiple=True, metavar="SHEET=ROLE", help="What a sheet is."),
    ]
    for key, field in Mapping.model_fields.items():
        flag = f"--{key.replace('_', '-')}"
        kinds = get_args(field.annotation)
        choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
        if field.annotation is bool:
            options.append(click.option(flag, is_flag=True, help=field.description))
        elif field.default is None:
            options.append(
                click.option(flag, type=click.Choice(choices) if choices else str, help=field.description)
            )
    for option in reversed(options):
        command = option(command)
    return command


def mapping_from(mapping: str | None, column: Sequence[str], sheet: Sequence[str], **flags: Any) -> Mapping:
    """The mapping that the options amount to. Single flags outrank `--mapping`."""
    in_file = mapping is not None and not mapping.lstrip().startswith("{")
    given = load_files([mapping])[0][1] if mapping and in_file else mapping
    document = parse_mapping(given).model_dump()
    document["columns"] |= dict(map(_pair, column))
    for name, role in map(_pair, sheet):
        document["sheets"].setdefault(name, {})["role"] = role
    return parse_mapping(document | {key: value for key, value in flags.items() if value})


def read_files(files: Sequence[Path], mapping: Mapping) -> Reading:
    """Read a shop, or raise `InputError`."""
    reading = read_uploads(load_files(files), mapping)
    reading.require()
    return reading


def tell_reading(account: Account) -> None:
    """Say on standard error what was understood."""
    for line in _lines(account):
        tell(line)


def tell(line: str) -> None:
    """Write to standard error."""
    click.echo(printable(line), err=True)


def printable(text: str) -> str:
    """Text from a file, without the characters that would command a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _pair(option: str) -> tuple[str, str]:
    name, equals, role = option.rpartition("=")
    if not equals:
        raise InputError(
            f"“{option}” should be a name, an equals sign and a role, as in 'Work centre=machine'."
        )
    return name.strip(), role.strip()


def _lines(account: Account) -> Iterator[str]:
    for sheet in account.sheets:
        place = sheet.file if sheet.name == sheet.file else f"{sheet.file}, sheet {sheet.name}"
        if sheet.role == IGNORE:
            yield f"{place}: not used"
            continue
        yield f"{place}: {sheet.role.replace('_', ' ')}, {sheet.rows:,} rows"
        used = [
            f"{column.heading} = {column.role}" + (f" in {column.unit}s" if column.unit else "")
            for column in sheet.columns
            if column.role != IGNORE
        ]
        if used:
            yield f"  Columns: {', '.join(used)}"
        if sheet.ignored:
            yield f"  Ignored: {', '.join(sheet.ignored)}"
    yield from (f"Assumed: {assumption}" for assumption in account.assumptions)
    yield from (f"Left out: {row}" for row in account.unusable_rows)
    if unlisted := account.unusable_count - len(account.unusable_rows):
        yield f"Left out: {unlisted:,} more rows."
    if counts := account.counts:
        unit = f", in {account.time_unit}s" if account.time_unit else ""
        jobs, operations = count(counts.jobs, "job"), count(counts.operations, "operation")
        yield f"Read {jobs} with {operations} on {count(counts.machines, 'machine')}{unit}."
