"""From a shop's tables to its JSON, or to every cell that is wrong."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import Any

from jsp.model.problem import ANY, TimeUnit
from jsp.model.values import parse_moment
from jsp.model.wording import sentence
from jsp.readers.layouts.calendars import LONGEST_HOLIDAY
from jsp.readers.limits import MAX_SHOP_ROWS, require_within
from jsp.readers.shop_tables.cells import CellFault, Record, read_records
from jsp.readers.shop_tables.references import Records, repeat_faults, resolve_names
from jsp.writers.shop_tables.layout import SETTINGS, SHEETS, Tables

Parts = dict[str, dict[str, Any]]

_OWNERS = "machine", "resource", "calendar"


def parse_tables(tables: Tables) -> tuple[dict[str, Any], list[CellFault]]:
    """Each key of a shop that the tables show, None where it is blank. It stands only without faults."""
    require_within(sum(map(len, tables.values())), MAX_SHOP_ROWS, "rows", "The shop")
    stated = read_records(SETTINGS, tables[SETTINGS], "minute", [])
    unit: TimeUnit = stated[0].get("time_unit", "minute") if stated else "minute"
    faults = [] if stated else [CellFault(SETTINGS, 0, 0, "the shop needs a name")]
    records = {name: read_records(name, tables[name], unit, faults) for name in SHEETS}
    faults += resolve_names(records)
    faults += repeat_faults(records)
    shop = _Shop({name: [each for each in listed if each.readable] for name, listed in records.items()})
    faults += shop.fill()
    settings = {
        field.key: each.get(field.key) for each in records[SETTINGS] for field in SHEETS[SETTINGS].fields
    }
    faults.sort(key=lambda fault: ([*SHEETS].index(fault.table), fault.row, fault.column))
    return settings | shop.document(), [each._replace(message=sentence(each.message)) for each in faults]


class _Shop:
    """Puts the records together, and finds the faults that take several cells."""

    def __init__(self, records: Records) -> None:
        self._records, self._closed_days = records, 0
        self._parts: dict[str, Parts] = {
            "calendar": {
                each["calendar"]: {"id": each["calendar"], "shifts": []} for each in records["Shifts"]
            },
            "machine": {each["id"]: dict(each) for each in records["Machines"]},
            "resource": {each["id"]: dict(each) for each in records["People"]},
        }

    def document(self) -> dict[str, Any]:
        for calendar in self._parts["calendar"].values():
            if "holidays" in calendar:
                calendar["holidays"] = sorted(set(calendar["holidays"]))
        setups = [{"machine": ANY, "from": ANY, "to": ANY} | each for each in self._records["Changeovers"]]
        return {f"{kind}s": list(parts.values()) for kind, parts in self._parts.items()} | {"setups": setups}

    def fill(self) -> Iterator[CellFault]:
        steps = {
            "Machines": self._check_machine,
            "Shifts": self._add_shift,
            "Holidays": self._add_holiday,
            "Overtime": self._add_overtime,
            "Downtime": self._add_downtime,
            "Absences": self._add_downtime,
            "Needs": self._add_needs,
        }
        for table, step in steps.items():
            yield from filter(None, map(step, self._records[table]))

    def _owner(self, record: Record) -> dict[str, Any]:
        """One whose own row is faulty is not there."""
        kind = next(kind for kind in _OWNERS if kind in record)
        return self._parts[kind].get(record[kind], {})

    def _check_machine(self, record: Record) -> CellFault | None:
        if "outside" in record and "load" in record:
            return record.fault(
                "load", "a subcontractor takes any number of steps at once, so it has no load"
            )
        return None

    def _add_shift(self, record: Record) -> CellFault | None:
        shift = {key: value for key, value in record.items() if key != "calendar"}
        if shift and (missing := [key for key in ("days", "from", "to") if key not in shift]):
            return record.fault(
                missing[0], "a shift needs its days, its start and its end: Mon-Fri, 06:00, 14:00"
            )
        self._owner(record)["shifts"] += [shift] if shift else []
        return None

    def _add_holiday(self, record: Record) -> CellFault | None:
        length = (record.get("to", record["from"]) - record["from"]).days
        if not 0 <= length <= LONGEST_HOLIDAY:
            return record.fault("to", "a holiday must end on or after its first day, and within a year")
        calendars = [self._owner(record)] if "calendar" in record else self._parts["calendar"].values()
        if not calendars:
            return record.fault("from", "a holiday closes calendars, and there is none under Shifts")
        self._closed_days += (length + 1) * len(calendars)
        require_within(
            self._closed_days, MAX_SHOP_ROWS, "days, counted for each calendar", "The table Holidays"
        )
        for calendar in calendars:
            days = (record["from"] + timedelta(day) for day in range(length + 1))
            calendar.setdefault("holidays", []).extend(day.isoformat() for day in days)
        return None

    def _add_overtime(self, record: Record) -> CellFault | None:
        if sum(kind in record for kind in _OWNERS) != 1:
            return record.fault("machine", "name one machine, one person or one calendar")
        self._owner(record).setdefault("overtime", []).append([record["from"], record["to"]])
        return _backwards(record)

    def _add_downtime(self, record: Record) -> CellFault | None:
        owner, span = (
            self._owner(record),
            {key: record[key] for key in ("from", "to", "unit") if key in record},
        )
        units = 1 if owner.get("outside") else owner.get("capacity", 1)
        if owner and span.get("unit", 1) > units:
            return record.fault("unit", f"“{owner['id']}” has only {units}")
        owner.setdefault("downtime", []).append(span if "unit" in span else [*span.values()])
        return _backwards(record)

    def _add_needs(self, record: Record) -> CellFault | None:
        if "operator" not in record and ("first" in record or "setter" not in record):
            return record.fault("operator", "name the person, tool or skill that the machine needs")
        if record.get("first") == 0:
            return record.fault("first", "the attended time must be above 0, or blank for all of the work")
        needs = self._owner(record).setdefault("needs", [])
        if "operator" in record:
            attended = {"first": record["first"]} if "first" in record else {}
            needs.append({"resource": record["operator"]} | attended)
        if "setter" in record:
            needs.append({"resource": record["setter"], "during": "changeover"})
        return None


def _backwards(record: Record) -> CellFault | None:
    """What takes the shop's clock to tell is left to the shop's own checks."""
    if not isinstance(record["from"], str) or not isinstance(record["to"], str):
        return None
    begins, ends = (
        moment
        if isinstance(moment := parse_moment(record[key]), datetime)
        else datetime.combine(moment, whole)
        for key, whole in (("from", time.min), ("to", time.max))
    )
    if (begins.tzinfo is None) == (ends.tzinfo is None) and ends < begins:
        return record.fault("to", "this is before its start")
    return None
