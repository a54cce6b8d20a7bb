"""Read a schedule back from any of our own exports."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from jsp.model.errors import InputError
from jsp.model.limits import MAX_OPERATIONS
from jsp.model.numbers import plain
from jsp.model.problem import Problem
from jsp.model.result import Schedule, ScheduledOperation
from jsp.readers.account import Account
from jsp.readers.formats.delimited import read_delimited
from jsp.readers.formats.encodings import decode
from jsp.readers.formats.grid import Cell, Grid, text_of, tidy
from jsp.readers.formats.json_text import is_json, parse_json
from jsp.readers.formats.workbooks import is_workbook, read_workbook
from jsp.readers.layouts.names import Names
from jsp.readers.limits import require_within
from jsp.readers.vocabulary import fold, split_brackets
from jsp.writers.text import guard

_REPORT_MARK = b'<script type="application/json" id="hicats-result">'
_NEEDED = ("job", "step", "machine", "start", "end")
_DEFAULTS = {"unit": 1, "setup": 0}
_HEADINGS = {fold(field): field for field in ScheduledOperation._fields} | {
    "order": "job",
    "changeover": "setup",
    "startsat": "start_at",
    "endsat": "end_at",
}

Rows = dict[str, Any]


def read_schedule(name: str, data: bytes, problem: Problem) -> Schedule:
    """The schedule in a result JSON, an HTML report, or a CSV or Excel export of a plan for `problem`."""
    if is_workbook(data):
        return _from_grids(name, read_workbook(name, data, Account()), problem)
    if data.lstrip().startswith(b"<") and _REPORT_MARK in data:
        data = data.partition(_REPORT_MARK)[2].partition(b"</script>")[0]
    text, _ = decode(data, name)
    if not is_json(text):
        return _from_grids(name, [read_delimited(name, text)], problem)
    document = parse_json(text, name)
    rows = document.get("operations") if isinstance(document, dict) else document
    if not isinstance(rows, list):
        raise InputError(f"{name} is not a schedule: it has no list of “operations”.")
    return _schedule(name, {f"operation {number}": row for number, row in enumerate(rows, 1)})


def _from_grids(name: str, grids: list[Grid], problem: Problem) -> Schedule:
    for grid in grids:
        for top, header in enumerate(grid.rows[:20], 1):
            fields = [_HEADINGS.get(fold(split_brackets(text_of(cell))[0]), "") for cell in header]
            if set(fields) >= set(_NEEDED):
                return _schedule(grid.place, _rows(grid, top, fields, problem))
    raise InputError(f"{name} is not a schedule: it has no table with the columns {', '.join(_NEEDED)}.")


def _rows(grid: Grid, top: int, fields: list[str], problem: Problem) -> Rows:
    written = guard if grid.sheet is None else str
    spellings = {
        "job": _speller((job.id for job in problem.jobs), written),
        "machine": _speller(problem.all_machines(), written),
    }
    return {
        f"row {number}": {
            field: spellings[field](cell) if field in spellings else cell
            for field, cell in zip(fields, row, strict=False)
            if cell != ""
        }
        for number, row in enumerate(grid.rows[top:], top + 1)
        if any(cell != "" for cell in row)
    }


def _speller(names: Iterable[str], written: Callable[[str], str]) -> Callable[[Cell], str]:
    """Leads from a cell back to the problem's name, even after a spreadsheet has saved the file again."""
    listed = list(names)
    originals = {tidy(name): name for name in listed} | {tidy(written(name)): name for name in listed}
    known = Names(originals)
    return lambda cell: originals.get(known.find(text_of(cell)) or "", text_of(cell))


def _schedule(place: str, rows: Rows) -> Schedule:
    require_within(len(rows), MAX_OPERATIONS, "operations", place)
    return [_operation(f"{place}, {where}", row) for where, row in rows.items()]


def _operation(where: str, row: Any) -> ScheduledOperation:
    given = _DEFAULTS | row if isinstance(row, dict) else {}
    if missing := [field for field in _NEEDED if given.get(field) is None]:
        raise InputError(f"{where}: no {missing[0]}.")
    fields: dict[str, Any] = {"job": str(given["job"]), "machine": str(given["machine"])}
    for field in ("step", "unit", "start", "end", "setup"):
        try:
            fields[field] = plain(float(str(given[field]).replace(",", ".")))
        except (ValueError, OverflowError):
            raise InputError(f"{where}: the {field} “{given[field]}” is not a number.") from None
    for field in ("start_at", "end_at"):
        if moment := given.get(field):
            fields[field] = moment.isoformat() if isinstance(moment, date) else str(moment)
    return ScheduledOperation(**fields)
