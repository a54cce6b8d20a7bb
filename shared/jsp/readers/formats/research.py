"""The text layouts of the research benchmarks: OR-Library, Taillard's two matrices, and .fjs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from jsp.model.errors import InputError
from jsp.model.limits import MAX_OPERATIONS, MAX_OPTIONS
from jsp.readers.account import Account
from jsp.readers.limits import MAX_ROWS, require_within

_NUMBERS = re.compile(r"[-\d.\s]*\d[-\d.\s]*", re.ASCII)
_SIZE = r" *\d+[ \t]+\d+(?:[ \t]+[\d.]+)*[ \t]*(?:#.*)?\r?$"
_SIZE_FIRST = re.compile(rf"(?:[ \t]*(?:#.*)?[\r\n])*+{_SIZE}", re.MULTILINE)
_SIZE_AFTER_TITLE = re.compile(r"^[ \t]*\d+ +\d+ *\r?\n\s*\d+(?: +\d+){3,} *\r?$", re.MULTILINE)
_INSTANCE = re.compile(r"^[# \t]*instance[ \t]+(\S+)[ \t\r]*$", re.IGNORECASE | re.MULTILINE)
_TAILLARD = re.compile(
    r"^[ \t]*(?:nb|number) of jobs\W+(?:nb|number) of machines", re.IGNORECASE | re.MULTILINE
)

Step = list[tuple[float, float]]


class _Line(NamedTuple):
    number: int
    words: list[str]


@dataclass
class _Instance:
    name: str | None = None
    lines: list[_Line] = field(default_factory=list)


class _MisfitError(ValueError):
    """The numbers don't follow a layout."""


def is_research(name: str, text: str) -> bool:
    """Whether `text` sets out to be a benchmark file."""
    head = text[:20_000].replace("\r", "\n").replace("\n\n", "\n")
    marked = _SIZE_FIRST.match(head) or _SIZE_AFTER_TITLE.search(head) or _TAILLARD.search(head)
    return bool(marked) or name.lower().endswith(".fjs")


def read_research(name: str, text: str, chosen: str | None, account: Account) -> dict[str, Any] | None:
    """The problem JSON of the file's only or chosen instance; None if one has yet to be chosen."""
    require_within(text.count("\n"), MAX_ROWS, "rows", name)
    found = [instance for instance in _split(text) if instance.lines]
    if not found:
        raise InputError(f"{name} has no line with the numbers of jobs and machines.")
    instance = found[0]
    if len(found) > 1:
        names = [each.name or str(position) for position, each in enumerate(found, 1)]
        account.instances = names
        if chosen not in names:
            lacking = f", but no “{chosen}”" if chosen else ""
            question = f"{name} has {len(found)} instances{lacking}. Which one?"
            account.ask("instance", question, dict(zip(names, names, strict=True)))
            return None
        instance = found[names.index(chosen)]
    elif chosen and instance.name not in (None, chosen):
        raise InputError(f"{name} holds the instance “{instance.name}”, not “{chosen}”.")
    routes = _routes(name, instance.lines, taillard=bool(_TAILLARD.search(text)), account=account)
    jobs = [{"id": f"J{job}", "operations": [*map(_operation, route)]} for job, route in enumerate(routes, 1)]
    return {"name": instance.name, "jobs": jobs}


def _split(text: str) -> Iterator[_Instance]:
    instance = _Instance()
    for number, line in enumerate(text.splitlines(), 1):
        content = line.partition("#")[0]
        if not content.strip(" \t-0123456789.") and _NUMBERS.fullmatch(content):
            instance.lines.append(_Line(number, content.split()))
        elif (named := _INSTANCE.match(line)) or (instance.lines and _TAILLARD.match(line)):
            # Numbers in the prose above the first named instance are not data.
            if instance.name or not named:
                yield instance
            instance = _Instance(named[1] if named else None)
        elif instance.lines and re.match(r"\s*\d+\s+\S*\d", content):
            instance.lines.append(_Line(number, content.split()))
    yield instance


def _routes(name: str, lines: list[_Line], *, taillard: bool, account: Account) -> list[list[Step]]:
    head, *body = lines
    if len(head.words) < 2 or not all(word.isdecimal() and len(word) < 10 for word in head.words[:2]):
        raise InputError(f"{name}, line {head.number}: expected the numbers of jobs and machines.")
    jobs, machines = int(head.words[0]), int(head.words[1])
    require_within(jobs, MAX_OPERATIONS, "operations", name)
    require_within(sum(len(line.words) for line in body) // 2, MAX_OPTIONS, "durations", name)
    if name.lower().endswith(".fjs"):
        layouts = [_flexible]
    elif taillard or (len(body) == 2 * jobs and all(len(line.words) == machines for line in body)):
        layouts = [_two_matrices, _pairs]
    else:
        layouts = [_flexible, _pairs] if len(head.words) == 3 else [_pairs, _flexible]
    misfits = []
    for layout in layouts:
        try:
            routes = layout(body, jobs, machines)
            require_within(sum(map(len, routes)), MAX_OPERATIONS, "operations", name)
            _require_machines(routes, machines)
        except _MisfitError as misfit:
            misfits.append(misfit)
        else:
            account.assume(f"{name} is read as {_DESCRIPTIONS[layout]}.")
            return routes
    raise InputError(f"{name}, {misfits[0]}.")


def _values(line: _Line) -> list[float]:
    words = line.words[:-2] if line.words[-2:] == ["-1", "-1"] else line.words
    for word in words:
        if len(word) > 18 or not word.replace(".", "", 1).isdecimal():
            raise _MisfitError(f"line {line.number}: “{word}” is not a number of zero or more")
    return [float(word) if "." in word else int(word) for word in words]


def _require_lines(body: list[_Line], wanted: int) -> None:
    if len(body) != wanted:
        raise _MisfitError(f"first line of numbers: it announces {wanted} lines, but {len(body)} follow")


def _pairs(body: list[_Line], jobs: int, machines: int) -> list[list[Step]]:
    rows = [_values(line) for line in body]
    if len(rows) != jobs and sum(map(len, rows)) == 2 * jobs * machines > 0:
        stream = (value for row in rows for value in row)
        rows = [list(islice(stream, 2 * machines)) for _ in range(jobs)]
    else:
        _require_lines(body, jobs)
        for line, row in zip(body, rows, strict=True):
            if len(row) % 2:
                raise _MisfitError(f"line {line.number}: the last machine has no duration")
    return [[[pair] for pair in zip(row[0::2], row[1::2], strict=True)] for row in rows]


def _two_matrices(body: list[_Line], jobs: int, machines: int) -> list[list[Step]]:
    _require_lines(body, 2 * jobs)
    for line in body:
        if len(_values(line)) != machines:
            raise _MisfitError(f"line {line.number}: expected {machines} numbers")
    return [
        [[pair] for pair in zip(_values(sequence), _values(times), strict=True)]
        for times, sequence in zip(body[:jobs], body[jobs:], strict=True)
    ]


def _flexible(body: list[_Line], jobs: int, machines: int) -> list[list[Step]]:
    """A job may run on over several lines, but each starts on a line of its own."""
    lines = iter(body)
    routes = []
    for first in lines:
        pending = _values(first)[::-1]

        def take(pending: list[float] = pending, first: _Line = first) -> float:
            while not pending:
                if (line := next(lines, None)) is None:
                    raise _MisfitError(f"line {first.number}: the job ends before its last operation")
                pending += _values(line)[::-1]
            return pending.pop()

        routes.append([[(take(), take()) for _ in range(int(take()))] for _ in range(int(take()))])
        if pending or not all(routes[-1]):
            raise _MisfitError(
                f"line {first.number}: the counts of operations and machines don't fit the rest"
            )
    if len(routes) != jobs:
        raise _MisfitError(f"first line of numbers: it announces {jobs} jobs, but {len(routes)} follow")
    return routes


def _require_machines(routes: list[list[Step]], machines: int) -> None:
    used = {machine for route in routes for step in route for machine, _ in step}
    last = machines - (0 in used)
    for machine in used:
        if machine > last or isinstance(machine, float):
            job = next(job for job, route in enumerate(routes, 1) if any(machine in dict(s) for s in route))
            raise _MisfitError(f"job {job}: there is no machine {machine} among the {machines} announced")


def _operation(step: Step) -> dict[str, Any]:
    if len(step) == 1:
        return {"machine": f"M{step[0][0]}", "duration": step[0][1]}
    return {"options": [_operation([option]) for option in step]}


_DESCRIPTIONS = {
    _pairs: "a job shop: a line for each job, with pairs of machine and duration",
    _two_matrices: "a job shop in two matrices: times, then machines",
    _flexible: "a flexible job shop (.fjs)",
}
