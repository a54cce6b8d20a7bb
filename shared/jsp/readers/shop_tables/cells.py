"""The values in one table's cells, which are spelt as in any workbook."""

import re
from collections.abc import Callable
from datetime import date, datetime, time
from fractions import Fraction
from typing import Any, NamedTuple, get_args

from pydantic import TypeAdapter, ValidationError

from jsp.model.clock import UNIT_SECONDS
from jsp.model.errors import InputError
from jsp.model.numbers import plain
from jsp.model.problem import ExportLists, TimeUnit
from jsp.model.public_holidays import Region
from jsp.model.values import Amount, Count, Efficiency, Name, Positive, Zone
from jsp.readers.account import Account
from jsp.readers.formats.grid import Cell, Grid, tidy
from jsp.readers.layouts.machines import MOST_AS_A_FACTOR
from jsp.readers.layouts.shifts import WEEK, clock_text, weekdays
from jsp.readers.layouts.work_rows import yes_or_no
from jsp.readers.mapping import parse_mapping
from jsp.readers.tables.cells import is_void
from jsp.readers.tables.column import Column
from jsp.readers.tables.table import CellError, Table
from jsp.readers.values.dates import DateReader, as_moment, looks_dated, time_of_day
from jsp.readers.values.durations import has_one_colon, written_seconds
from jsp.readers.values.numbers import NumberReader
from jsp.readers.vocabulary import unit_named
from jsp.writers.shop_tables.layout import SHEETS, Field, Row

_LISTED_NAME = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*(?=[,;|]|$)|([^,;|]+))')
_TYPES: dict[str, Any] = {
    "name": Name,
    "names": list[Name],
    "count": Count,
    "number": Positive,
    "percent": Efficiency,
    "length": Amount,
    "zone": Zone,
    "region": Region,
}
_CHECKS: dict[str, TypeAdapter[Any]] = {kind: TypeAdapter(each) for kind, each in _TYPES.items()}


class CellFault(NamedTuple):
    """What is wrong with a cell. Rows and columns count from 0."""

    table: str
    row: int
    column: int
    message: str


class Record(dict[str, Any]):
    """The values of a row's filled cells, by their fields' keys."""

    def __init__(self, table: str, row: int) -> None:
        self.table, self.row, self.readable = table, row, True

    def fault(self, key: str, message: str) -> CellFault:
        """A fault in the cell of that key."""
        return CellFault(self.table, self.row, SHEETS[self.table].column(key), message)


def read_records(name: str, rows: list[Row], unit: TimeUnit, faults: list[CellFault]) -> list[Record]:
    """A record for each row that is not blank, with lengths of time in `unit`."""
    rows = [[tidy(cell) for cell in row] for row in rows]
    records = [Record(name, number) for number, row in enumerate(rows) if any(row)]
    columns = {
        field: Column(field.heading, field.heading, [rows[each.row][at] for each in records], field.key)
        for at, field in enumerate(SHEETS[name].fields)
    }
    for field, column in columns.items():
        # A table keeps one fault for each row, so each column is read through its own.
        table = Table(Grid(name, None, []), name, 0, [*columns.values()], [each.row for each in records])
        values = table.convert(column, _parser(field, table, column, unit))
        if field.required:
            table.require(values, f"value under “{field.heading}”")
        for index, (record, value) in enumerate(zip(records, values, strict=True)):
            if index in table.rejected:
                faults.append(record.fault(field.key, table.rejected[index]))
                record.readable = False
            elif value is not None:
                record[field.key] = value
    return records


def _parser(field: Field, table: Table, column: Column, unit: TimeUnit) -> Callable[[Cell], Any]:
    account = Account()
    numbers, dates = NumberReader(table, column, None, account), DateReader(table, column, None, account)

    def parse(cell: Cell) -> Any:
        account.questions.clear()
        value = _value(str(cell), field, numbers, dates, unit)
        if account.questions:
            readings = " or ".join(choice.label for choice in account.questions[0].choices)
            clearer = "as 2027-04-03" if field.kind in ("day", "moment") else "with more or fewer digits"
            raise CellError(f"may be {readings}; write it {clearer}")
        try:
            is_checked = value is not None and field.kind in _CHECKS
            return _CHECKS[field.kind].validate_python(value) if is_checked else value
        except ValidationError as error:
            raise CellError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None

    return parse


def _value(text: str, field: Field, numbers: NumberReader, dates: DateReader, unit: TimeUnit) -> Any:
    if is_void(text) and field.kind not in ("name", "names"):
        return [] if field.kind == "days" else None
    match field.kind:
        case "names":
            names = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _LISTED_NAME.findall(text))
            return [name for name in names if name]
        case "count" | "number":
            return plain(numbers.amount(text) or 0)
        case "percent":
            figure = Fraction(numbers.amount(text.rstrip("% ")) or 0)
            return plain(figure / 100 if "%" in text or figure > MOST_AS_A_FACTOR else figure)
        case "flag":
            return yes_or_no(text) or None
        case "length":
            return plain(_seconds(text, numbers) / UNIT_SECONDS[unit])
        case "days":
            return [WEEK[day] for day in weekdays(text)]
        case "time":
            return clock_text(time_of_day(text))
        case "day":
            return _whole_day(dates.read(text))
        case "moment" if text[-1].isalpha() and not looks_dated(text):
            return plain(_seconds(text, numbers) / UNIT_SECONDS[unit])
        case "mapping":
            return _mapping(text)
        case "moment":
            return as_moment(dates.read(text))
        case "unit" if unit_named(text) is None:
            raise CellError("is not a unit of time")
        case "unit":
            return unit_named(text)
        case "listing" if text not in get_args(ExportLists):
            raise CellError("must be all, open or remaining")
    return text


def _seconds(text: str, numbers: NumberReader) -> Fraction:
    if has_one_colon(text):
        raise CellError("may be hours or minutes; write it as 1 h 30 min")
    written = written_seconds(text, numbers, "hour", UNIT_SECONDS["day"])
    return Fraction(60 * (numbers.amount(text) or 0) if written is None else written)


def _mapping(text: str) -> dict[str, Any]:
    try:
        return parse_mapping(text).model_dump(mode="json", exclude_unset=True)
    except InputError:
        raise CellError(
            "is not as it was saved; clear it, and the export's questions are asked anew"
        ) from None


def _whole_day(moment: date) -> date:
    if not isinstance(moment, datetime):
        return moment
    if moment.time() != time.min:
        raise CellError("is not a whole day; part of a day is downtime")
    return moment.date()
