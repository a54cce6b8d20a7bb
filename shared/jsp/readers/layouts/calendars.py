"""Sheets of shifts and holidays."""

import re
from datetime import date, timedelta
from typing import Any

from jsp.readers.formats.grid import Cell, text_of
from jsp.readers.layouts.machines import Machines, machines_in
from jsp.readers.layouts.names import Names, listed_names, means_any
from jsp.readers.tables.table import CellError, Table
from jsp.readers.values.dates import time_of_day
from jsp.readers.values.reader import ValueReader
from jsp.readers.vocabulary import meaning

Calendars = dict[str, dict[str, Any]]

_WEEK = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_SHOP = "Shop"
_LONGEST_HOLIDAY = 366


def read_calendars(
    shifts: list[Table], holidays: list[Table], machines: Machines, names: Names, values: ValueReader
) -> list[dict[str, Any]]:
    """The `calendars` of the problem JSON. Machines get theirs, where the sheets imply it."""
    calendars: Calendars = {}
    assigned = Names(machine["calendar"] for machine in machines.values() if "calendar" in machine)
    shared = not any("calendar" in machine for machine in machines.values())
    for table in shifts:
        _read_shifts(table, calendars, machines, names, None if shared else assigned)
    if holidays and not calendars and shared:
        calendars[_SHOP] = {"id": _SHOP, "shifts": [{"days": _WEEK, "from": "00:00", "to": "24:00"}]}
    if _SHOP in calendars and not assigned.find(_SHOP):
        values.account.assume(
            "Machines with no calendar of their own work all the shifts that name no machine."
        )
        for machine in machines.values():
            machine.setdefault("calendar", _SHOP)
    elif calendars and (always := [name for name, machine in machines.items() if "calendar" not in machine]):
        values.account.assume(
            f"These machines have no calendar, so they never close: {', '.join(always[:20])}."
        )
    known = Names(calendars)
    for machine in machines.values():
        if "calendar" in machine:
            machine["calendar"] = known.find(machine["calendar"]) or machine["calendar"]
    for table in holidays:
        _read_holidays(table, calendars, values)
    values.has_dates |= bool(calendars)
    return list(calendars.values())


def _read_shifts(
    table: Table, calendars: Calendars, machines: Machines, names: Names, assigned: Names | None
) -> None:
    days = table.convert(table.column("days"), _weekdays)
    opens, closes = (table.convert(table.column(role), _clock_text) for role in ("from", "to"))
    for cells, what in ((days, "weekdays"), (opens, "start"), (closes, "end")):
        table.require(cells, what)
    labels, owners = table.names("calendar"), machines_in(table, names, list(machines))
    for row in table.usable():
        label = labels[row]
        ids = [machines[name].setdefault("calendar", name) for name in owners[row]]
        for name in dict.fromkeys(ids) or [assigned.find(label) or label if label and assigned else _SHOP]:
            calendar = calendars.setdefault(name, {"id": name, "shifts": []})
            calendar["shifts"].append({"days": days[row], "from": opens[row], "to": closes[row]})


def _read_holidays(table: Table, calendars: Calendars, values: ValueReader) -> None:
    firsts, lasts, labels = (
        values.moments(table, "date"),
        values.moments(table, "to"),
        table.names("calendar"),
    )
    known = Names(calendars)
    for row in table.usable():
        first, last, label = firsts[row], lasts[row] or firsts[row], labels[row]
        everywhere = label is None or [*calendars] == [_SHOP] or (means_any(label) and not known.find(label))
        closed = list(calendars) if everywhere else listed_names(label or "", known)
        if not isinstance(first, date) or not isinstance(last, date):
            table.reject(row, "no date")
        elif not 0 <= (length := last.toordinal() - first.toordinal()) <= _LONGEST_HOLIDAY:
            table.reject(row, "a holiday must end on or after its first day, and within a year")
        elif unknown := [name for name in closed if name not in calendars]:
            table.reject(row, f"no shift belongs to the calendar “{unknown[0]}”")
        else:
            for name in closed:
                calendars[name].setdefault("holidays", []).extend(
                    first + timedelta(n) for n in range(length + 1)
                )


def _clock_text(cell: Cell) -> str:
    minutes, seconds = divmod(time_of_day(cell), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def _weekdays(cell: Cell) -> list[str]:
    """From `Mon-Fri`, `Mon, Wed`, `Monday to Thursday` or `weekdays`."""
    text = meaning("day_ranges", text_of(cell)) or text_of(cell)
    days: list[int] = []
    through = False
    for word in re.findall(r"[-–—~至到]|[^\W_至到]+", text):
        if day := meaning("weekdays", word):
            index = _WEEK.index(day)
            days += [(days[-1] + n + 1) % 7 for n in range((index - days[-1]) % 7)] if through else [index]
            through = False
        elif days and (not word.isalnum() or meaning("words", word) == "through"):
            through = True
        elif meaning("words", word) != "and":
            days = []
            break
    if not days or through:
        raise CellError("is not a list of weekdays, such as Mon-Fri or Mon, Wed")
    return [_WEEK[index] for index in sorted(set(days))]
