"""`hicats check`: hold a schedule against its shop's rules."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import click

import jsp
from hicats_cli.reading_options import mapping_from, printable, read_files, reading_options, tell
from hicats_cli.summary import figure_lines
from jsp.model.clock import Clock
from jsp.model.result import Schedule
from jsp.readers.plans import read_schedule
from jsp.readers.reading import load_files

# An export is far larger than the files of its shop.
_MOST_BYTES = 200_000_000


@click.command()
@click.argument("files", metavar="PROBLEM...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.argument("plan", metavar="SCHEDULE", type=click.Path(path_type=Path))
@reading_options
def check(files: tuple[Path, ...], plan: Path, **options: Any) -> None:
    """Check that SCHEDULE, a JSON, CSV, Excel or HTML export, keeps every rule of PROBLEM.

    Exits with 1 if a rule is broken, and with 2 if a file can't be read.
    """
    reading = read_files(files, mapping_from(**options))
    problem = reading.require()
    schedule = read_schedule(*load_files([plan], _MOST_BYTES)[0], problem)
    assumed = any(assumption.option == "start" for assumption in reading.account.assumptions)
    if assumed and (start := _start_of(schedule, Clock(problem))):
        tell(f"The shop gives no start, so the schedule's own is used: {start}.")
        problem = read_files(files, mapping_from(**options | {"start": start})).require()
    try:
        jsp.check(problem, schedule)
    except jsp.BrokenRuleError as error:
        tell(f"{plan.name}: {error}")
        raise SystemExit(1) from None
    click.echo(printable(f"{plan.name} keeps every rule."))
    click.echo("\n".join(figure_lines(problem, schedule)))


def _start_of(schedule: Schedule, clock: Clock) -> str | None:
    """When the plan began, going by its first row's date and number."""
    try:
        first = min(schedule, key=lambda row: row.start)
        moment = datetime.fromisoformat(first.start_at or "")
        elapsed = timedelta(seconds=round(first.start * (clock.unit_seconds or 1)))
        began = moment.replace(tzinfo=moment.tzinfo or clock.zone).astimezone(UTC) - elapsed
        return began.astimezone(clock.zone).isoformat()
    except (ValueError, OverflowError):
        return None
