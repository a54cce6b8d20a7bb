"""Read whole columns as values, with every time in the problem's one unit."""

import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from jsp.model.clock import UNIT_SECONDS
from jsp.model.numbers import Exact, plain, ratio
from jsp.model.problem import TimeUnit
from jsp.readers.account import Account
from jsp.readers.formats.grid import Cell, text_of
from jsp.readers.mapping import Mapping
from jsp.readers.roles import WORK_TIMES
from jsp.readers.tables.headings import unit_named
from jsp.readers.tables.recognition import WORK
from jsp.readers.tables.table import CellError, Column, Table, is_void
from jsp.readers.values.dates import SERIALS, DateReader
from jsp.readers.values.durations import excel_seconds, has_one_colon, is_excel_time, written_seconds
from jsp.readers.values.numbers import NumberReader

_NO_DATE = re.compile(r"0{8}|00\.00\.0000|0000-00-00|00/00/0000|.*\b9999\b.*[-./].*|.*[-./]9999")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d ']*[.,]?\d+|[\d,]+\.\d+|[\d.]+,\d+")


class ValueReader:
    """Reads the columns of one shop's tables, and notes whether they state units and dates.

    Attributes
    ----------
    unit
        The unit in which times are returned, once any states one.
    unitless
        Where a time with no known unit was first met.
    """

    def __init__(self, tables: list[Table], mapping: Mapping, account: Account) -> None:
        self.mapping, self.account = mapping, account
        work = [column for table in tables if table.role in WORK for column in table.all(*WORK_TIMES)]
        stated = {column.unit for column in work if column.unit and not column.unit_cells}
        stated |= {u for c in work for cell in set(c.unit_cells or ()) if (u := unit_named(text_of(cell)))}
        self._implied = mapping.time_unit or (next(iter(stated)) if len(stated) == 1 else None)
        self.unit: TimeUnit = mapping.time_unit or ("second" if stated == {"second"} else "minute")
        self.has_units = mapping.time_unit is not None
        self.has_dates = False
        self.has_due_dates = any(column.sample() for table in tables for column in table.all("due"))
        self.unitless: str | None = None

    def numbers(self, table: Table, role: str) -> list[Exact | None]:
        """A column of numbers, none negative."""
        column = table.column(role)
        return (
            table.convert(column, self.number_reader(table, column).amount) if column else [None] * len(table)
        )

    def number_reader(self, table: Table, column: Column) -> NumberReader:
        """The reader for single numbers of a column."""
        return NumberReader(table, column, self.mapping.decimal_mark, self.account)

    def durations(self, table: Table, column: Column | None) -> list[Exact | None]:
        """A column of lengths of time. A rate gives the time for one piece."""
        if column is None:
            return [None] * len(table)
        numbers = self.number_reader(table, column)
        if column.unit_cells is None:
            return table.convert(column, lambda cell: self._duration(cell, table, column, numbers))
        pairs = zip(column.cells, column.unit_cells, strict=True)
        units = table.convert(replace(column, cells=[unit if cell else "" for cell, unit in pairs]), _unit)
        values: list[Exact | None] = [None] * len(table)
        for unit in dict.fromkeys(units):
            cells = [cell if own == unit else "" for cell, own in zip(column.cells, units, strict=True)]
            part = self.durations(
                table, replace(column, cells=cells, unit=unit or column.unit, unit_cells=None)
            )
            values = [old if new is None else new for old, new in zip(values, part, strict=True)]
        return values

    def moments(self, table: Table, role: str) -> list[date | float | None]:
        """A column of dates, or of times from the plan's start."""
        column = table.column(role)
        if column is None:
            return [None] * len(table)
        cells = {
            cell for cell in set(column.cells) if not is_void(cell) and not _NO_DATE.fullmatch(text_of(cell))
        }
        counts = {cell for cell in cells if _PLAIN_NUMBER.fullmatch(text_of(cell))}
        zeros = {cell for cell in counts if text_of(cell) == "0"}
        dated = {cell for cell in cells - counts if _looks_dated(cell)}
        if column.unit is None and counts - zeros and all(map(_is_day_number, counts - zeros)):
            text = f"{table.grid.place}: numbers under “{column.heading}” are dates, as it has no unit."
            self.account.assume(text)
            dated |= counts - zeros
        dates = DateReader(table, column, self.mapping.date_order, self.account)
        numbers = self.number_reader(table, column)

        def moment(cell: Cell) -> date | float | None:
            if cell not in cells or (dated and cell in zeros):
                return None
            if cell in dated or (dated and column.unit is None):
                self.has_dates = True
                return dates.read(cell)
            if cell in counts:
                return plain(self._convert(numbers.signed(cell) or 0, table, column))
            return plain(self._duration(cell, table, column, numbers) or 0)

        return table.convert(column, moment)

    def _duration(self, cell: Cell, table: Table, column: Column, numbers: NumberReader) -> Exact | None:
        if is_void(cell):
            return None
        if column.role == "rate":
            rate = numbers.amount(cell)
            return self._convert(1 / Fraction(rate), table, column) if rate else None
        seconds = None
        if isinstance(cell, time | timedelta | date):
            seconds = excel_seconds(cell)
        elif isinstance(cell, str):
            colon_unit = self._colon_unit(cell, table, column) if has_one_colon(cell) else "hour"
            seconds = written_seconds(cell, numbers, colon_unit)
        if seconds is None:
            return self._convert(numbers.amount(cell) or 0, table, column)
        if seconds < 0:
            raise CellError("is negative")
        return self._in_own_unit(seconds)

    def _convert(self, amount: Exact, table: Table, column: Column) -> Exact:
        unit = column.unit or self._implied
        if not amount:
            return 0
        if unit is None:
            self.unitless = self.unitless or f"{table.grid.place}, column “{column.heading}”"
            return amount
        if column.unit is None and self.mapping.time_unit is None:
            text = f"{table.grid.place}: times that state no unit are in {unit}s, like the operations' times."
            self.account.assume(text, "time_unit")
        if unit == "day" and column.role in WORK_TIMES:
            self.account.assume("A day of work is 24 hours of a machine's open time.")
        return self._in_own_unit(amount * UNIT_SECONDS[unit])

    def _in_own_unit(self, seconds: Exact) -> Exact:
        self.has_units = True
        return ratio(seconds.numerator, seconds.denominator * UNIT_SECONDS[self.unit])

    def _colon_unit(self, text: str, table: Table, column: Column) -> TimeUnit:
        heading = column.written.casefold()
        if self.mapping.colon_times:
            return "hour" if self.mapping.colon_times == "hours_minutes" else "minute"
        if "h:m" in heading or "m:s" in heading:
            return "hour" if "h:m" in heading else "minute"
        where = f"{table.grid.place}, column “{column.heading}”"
        # Odoo shows minutes as 60:00.
        if column.unit in ("minute", "second") or "expected" in heading or column.role == "piece_time":
            choices = {"hours_minutes": "Hours and minutes", "minutes_seconds": "Minutes and seconds"}
            self.account.ask(
                "colon_times", f"{where}: is “{text}” hours and minutes, or minutes and seconds?", choices
            )
        else:
            self.account.assume(f"{where}: times like 1:30 are hours and minutes.", "colon_times")
        return "hour"


def as_moment(value: date | float) -> str | float:
    """A date or a number of time units, as the problem JSON has it."""
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds" if value.second else "minutes")
    return value.isoformat() if isinstance(value, date) else value


def _unit(cell: Cell) -> TimeUnit:
    if (unit := unit_named(text_of(cell))) is None:
        raise CellError("is not a unit of time")
    return unit


def _looks_dated(cell: Cell) -> bool:
    if isinstance(cell, str):
        words = re.findall(r"[^\W\d]+", cell)
        return not (all(map(unit_named, words)) if words else re.fullmatch(r"[\d:]+", cell))
    return not is_excel_time(cell)


def _is_day_number(cell: Cell) -> bool:
    """Whether a number is Excel's for a day of this century, or is like 20270115."""
    whole = re.split(r"[.,]", text_of(cell))[0]
    if re.fullmatch(r"20\d\d[01]\d[0-3]\d", whole):
        return True
    return len(whole) == 5 and whole.isdecimal() and int(whole) in SERIALS
