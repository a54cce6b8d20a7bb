"""A shop's JSON as rows of text, which are read back as they were."""

import json
import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from jsp.model.shop import Asset, Calendar, Machine, Resource, Setup
from jsp.model.values import DAY_NAMES
from jsp.writers.shop_tables.layout import SETTINGS, SHEETS, Kind, Tables

Record = dict[str, Any]

_UNITS = {"second": "s", "minute": "min", "hour": "h", "day": "days"}
_WEEK = [name[:3] for name in DAY_NAMES]


def shop_tables(shop: dict[str, Any]) -> Tables:
    """Every table of a valid shop. A value that goes without saying is a blank cell."""
    unit = shop.get("time_unit") or "minute"
    return {
        name: [
            [_text(record.get(field.key), field.kind, unit) for field in SHEETS[name].fields]
            for record in records
        ]
        for name, records in _records(shop).items()
    }


def _records(shop: dict[str, Any]) -> dict[str, list[Record]]:
    calendars = [Calendar.model_validate(each) for each in shop.get("calendars", ())]
    machines = [Machine.model_validate(each) for each in shop.get("machines", ())]
    resources = [Resource.model_validate(each) for each in shop.get("resources", ())]
    owners: dict[str, Sequence[Asset | Calendar]]
    owners = {"machine": machines, "resource": resources, "calendar": calendars}
    return {
        SETTINGS: [shop | {"least_run": shop.get("least_run") or None}],
        "Machines": [machine.model_dump(exclude_defaults=True) for machine in machines],
        "Shifts": [
            {"calendar": calendar.id} | shift
            for calendar in calendars
            for shift in calendar.model_dump()["shifts"] or [{}]
        ],
        "Holidays": list(_holidays(calendars)),
        "Overtime": [
            {kind: owner.id, "from": opens, "to": closes}
            for kind, listed in owners.items()
            for owner in listed
            for opens, closes in owner.overtime
        ],
        "Downtime": _downtime("machine", machines),
        "People": [resource.model_dump(exclude_defaults=True) for resource in resources],
        "Needs": [
            {"machine": machine.id, "first": need.first}
            | {"operator" if need.during == "work" else "setter": need.resource}
            for machine in machines
            for need in machine.needs
        ],
        "Absences": _downtime("resource", resources),
        "Changeovers": [Setup.model_validate(each).model_dump() for each in shop.get("setups", ())],
    }


def _downtime(kind: str, assets: Sequence[Asset]) -> list[Record]:
    return [{kind: asset.id} | each.model_dump() for asset in assets for each in asset.downtimes]


def _holidays(calendars: list[Calendar]) -> Iterator[Record]:
    """Days that follow each other share a row, as do the calendars if all are closed."""
    shared = set.intersection(*(set(each.holidays) for each in calendars)) if calendars else set()
    for name, days in [(None, shared), *((each.id, set(each.holidays) - shared) for each in calendars)]:
        for first, last in _stretches([day.toordinal() for day in days]):
            until = date.fromordinal(last) if last > first else None
            yield {"calendar": name, "from": date.fromordinal(first), "to": until}


def _stretches(numbers: list[int]) -> Iterator[tuple[int, int]]:
    for _, pairs in groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0]):
        stretch = [number for _, number in pairs]
        yield stretch[0], stretch[-1]


def _text(value: Any, kind: Kind, unit: str) -> str:
    if value is None:
        return ""
    match kind:
        case "names":
            return ", ".join(map(_quoted, value))
        case "number":
            return _number(value)
        case "percent":
            return f"{_number(value, 100)}%"
        case "flag":
            return "yes"
        case "length":
            return (
                _number(value) if unit == "minute" and not value % 1 else f"{_number(value)} {_UNITS[unit]}"
            )
        case "days":
            return _weekdays(value)
        case "moment":
            return value.replace("T", " ") if isinstance(value, str) else f"{_number(value)} {_UNITS[unit]}"
        case "mapping":
            return json.dumps(value) if value else ""
    return str(value)


def _number(value: float, factor: int = 1) -> str:
    """1.125 gets a zero, since it is over a thousand in much of the world."""
    text = f"{(Decimal(str(value)) * factor).normalize():f}"
    return text + "0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if re.search(r'[,;|"]', name) else name


def _weekdays(days: Sequence[str]) -> str:
    stretches = _stretches([_WEEK.index(day) for day in days])
    return ", ".join("-".join(_WEEK[end].title() for end in dict.fromkeys(ends)) for ends in stretches) or "-"
