"""Sheets of shifts and holidays."""

from collections import defaultdict
from datetime import date, timedelta
from statistics import mode
from typing import Any

from jsp.model.numbers import Exact, plain
from jsp.model.values import since_midnight
from jsp.readers.layouts.machines import Machines, assets_in
from jsp.readers.layouts.names import Names, listed_names, means_any
from jsp.readers.layouts.resources import Resources
from jsp.readers.layouts.shifts import WEEK, shifts_by_row
from jsp.readers.tables.table import Table
from jsp.readers.values.reader import ValueReader

Calendars = dict[str, dict[str, Any]]

LONGEST_HOLIDAY = 366

_SHOP = "Shop"


def read_calendars(
    shifts: list[Table],
    holidays: list[Table],
    machines: Machines,
    names: Names,
    resources: Resources,
    values: ValueReader,
) -> list[dict[str, Any]]:
    """The `calendars` of the problem JSON. Machines get theirs, where the sheets imply it."""
    calendars: Calendars = {}
    # A list of people may name their shifts, though no sheet says when those are.
    labelled = [each for each in resources.by_id.values() if "calendar" in each and not shifts]
    for each in labelled:
        del each["calendar"]
    if labelled:
        values.account.assume(
            "No sheet gives the hours of people's shifts, so they are there whenever needed."
        )
    assets = [*machines.values(), *resources.by_id.values()]
    assigned = Names(asset["calendar"] for asset in assets if "calendar" in asset)
    shared = not any("calendar" in machine for machine in machines.values())
    for table in shifts:
        owners = assets_in(table, machines, names, resources)
        _read_shifts(table, calendars, owners, assigned if [*assigned] else None, values)
    _count_heads(resources, calendars)
    if holidays and not calendars and shared:
        calendars[_SHOP] = {"id": _SHOP, "shifts": [{"days": WEEK, "from": "00:00", "to": "24:00"}]}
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
    for asset in assets:
        if "calendar" in asset:
            asset["calendar"] = known.find(asset["calendar"]) or asset["calendar"]
    for table in holidays:
        _read_holidays(table, calendars, values)
    values.has_dates |= bool(calendars)
    return list(calendars.values())


def day_lengths(calendars: list[dict[str, Any]], machines: Machines) -> dict[str, Exact]:
    """The seconds that each machine with a calendar is open on its usual working day."""
    lengths = {}
    for calendar in calendars:
        minutes: dict[str, set[int]] = defaultdict(set)
        for shift in calendar["shifts"]:
            opens, closes = (since_midnight(shift[end]) // timedelta(minutes=1) for end in ("from", "to"))
            for day in shift["days"]:
                minutes[day].update(range(opens, closes + 1440 * (closes <= opens)))
        if minutes:
            lengths[calendar["id"]] = 60 * min(1440, mode(sorted(map(len, minutes.values()), reverse=True)))
    return {
        name: lengths[each["calendar"]] for name, each in machines.items() if each.get("calendar") in lengths
    }


def _read_shifts(
    table: Table,
    calendars: Calendars,
    owners: list[list[dict[str, Any]]],
    assigned: Names | None,
    values: ValueReader,
) -> None:
    shifts, labels = shifts_by_row(table, values.account), table.names("calendar")
    counts = values.numbers(table, "head_count")
    for row in (row for row in table.usable() if row in shifts):
        label, count = labels[row], counts[row]
        ids = [asset.setdefault("calendar", asset["id"]) for asset in owners[row]]
        for name in dict.fromkeys(ids) or [assigned.find(label) or label if label and assigned else _SHOP]:
            calendar = calendars.setdefault(name, {"id": name, "shifts": []})
            if count is None or name == _SHOP:
                calendar["shifts"] += shifts[row]
            elif count:
                calendar["shifts"] += [shift | {"count": plain(count)} for shift in shifts[row]]
            if count is not None and name == _SHOP:
                values.account.assume(f"{table.grid.place}: head counts that are no crew's have no effect.")


def _count_heads(resources: Resources, calendars: Calendars) -> None:
    """A crew that states no size is as large as its largest shift."""
    known = Names(calendars)
    for resource in resources.by_id.values():
        name = known.find(resource["calendar"]) if "calendar" in resource else None
        if name and (counts := [shift["count"] for shift in calendars[name]["shifts"] if "count" in shift]):
            resource.setdefault("capacity", max(counts))


def _read_holidays(table: Table, calendars: Calendars, values: ValueReader) -> None:
    firsts, lasts, labels = (
        values.moments(table, "date", whole_days=True),
        values.moments(table, "to", whole_days=True),
        table.names("calendar"),
    )
    known = Names(calendars)
    for row in table.usable():
        first, last, label = firsts[row], lasts[row] or firsts[row], labels[row]
        everywhere = label is None or [*calendars] == [_SHOP] or (means_any(label) and not known.find(label))
        closed = list(calendars) if everywhere else listed_names(label or "", known)
        if not isinstance(first, date) or not isinstance(last, date):
            table.reject(row, "no date")
        elif not 0 <= (length := last.toordinal() - first.toordinal()) <= LONGEST_HOLIDAY:
            table.reject(row, "a holiday must end on or after its first day, and within a year")
        elif unknown := [name for name in closed if name not in calendars]:
            table.reject(row, f"no shift belongs to the calendar “{unknown[0]}”")
        else:
            for name in closed:
                calendars[name].setdefault("holidays", []).extend(
                    first + timedelta(n) for n in range(length + 1)
                )
