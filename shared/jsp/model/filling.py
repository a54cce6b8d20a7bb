"""A shop fills in what a problem leaves unsaid."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from jsp.model.clock import Clock
from jsp.model.errors import InputError
from jsp.model.problem import Asset, Plant, Problem, Setup, Shop
from jsp.model.public_holidays import with_public_holidays
from jsp.model.restating import restated

A = TypeVar("A", bound=Asset)


def filled_in(problem: Problem, shop: Shop) -> Problem:
    """The whole problem: key by key, and for machines and resources field by field, its own word stands."""
    problem = framed(problem, shop)
    shop, clock = in_terms_of(problem, shop), Clock(problem)
    own_calendars = {calendar.id for calendar in problem.calendars}
    calendars = (*(each for each in shop.calendars if each.id not in own_calendars), *problem.calendars)
    parts: dict[str, Any] = {
        "calendars": with_public_holidays(calendars, shop.public_holidays, clock.local(0).date()),
        "machines": _merged(problem.machines, shop.machines),
        "resources": _merged(problem.resources, shop.resources),
        "setups": _setups(problem, shop.setups),
        "least_run": None if "least_run" in problem.model_fields_set else shop.least_run,
    }
    return problem.model_copy(update={key: part for key, part in parts.items() if part})


def framed(problem: Problem, shop: Shop) -> Problem:
    """The problem with the time unit, the zone and the start that the shop's hours need."""
    frame = {key: getattr(problem, key) or getattr(shop, key) for key in ("time_unit", "timezone", "start")}
    if problem.start is None and problem.now is None:
        frame["now"] = shop.now
    if frame["start"] is None and _has_dates(shop):
        frame["start"] = next_full_hour(frame["timezone"])
    if frame["start"] and not frame["time_unit"]:
        raise InputError(
            'The plan has dates, so the problem or its shop needs a "time_unit", such as "minute".'
        )
    problem = problem.model_copy(update={key: value for key, value in frame.items() if value is not None})
    if shop.calendars and shop.timezone not in (None, problem.timezone):
        return _on_shop_clocks(problem, shop)
    return problem


def in_terms_of(plant: Plant, shop: Shop) -> Shop:
    """The shop, with numbers that count this time unit from this start, and with all its machines listed."""
    update = {"time_unit": shop.time_unit or plant.time_unit, "machines": shop.listed_machines()}
    return restated(shop.model_copy(update=update), plant)


def starting_as(problem: Problem, shop: Shop) -> Shop:
    """The shop for a later export of this problem, which counts from the same start unless it has its own."""
    return shop.model_copy(update={"start": shop.start or problem.start})


def next_full_hour(zone: str | None) -> str:
    """When a plan starts that says nothing of it. Without a zone, by this computer's clock."""
    return f"{datetime.now(ZoneInfo(zone) if zone else None) + timedelta(hours=1):%Y-%m-%dT%H}:00"


def setup_key(row: Setup) -> tuple[str, str, str]:
    """What a changeover is given for."""
    return row.machine, row.from_family, row.to_family


def overlaid(usual: Sequence[Setup], own: Sequence[Setup]) -> tuple[Setup, ...]:
    """The `own` changeovers, and the usual ones that they do not speak of."""
    given = set(map(setup_key, own))
    return (*(row for row in usual if setup_key(row) not in given), *own)


def _on_shop_clocks(problem: Problem, shop: Shop) -> Problem:
    """Shifts go by the clock on the wall, and a problem has only one."""
    if problem.calendars:
        raise InputError(
            f"The problem's shifts go by the time zone {problem.timezone}, and the shop's by "
            f"{shop.timezone}. Give both the same zone."
        )
    clock = Clock(problem)
    frame = {"timezone": shop.timezone, "start": clock.timestamp(0)}
    if isinstance(problem.now, str):
        frame["now"] = clock.timestamp(clock.offset(problem.now))
    return restated(problem, problem.model_copy(update=frame)).model_copy(update=frame)


def _has_dates(shop: Shop) -> bool:
    assets = (*shop.machines, *shop.resources)
    spans = [span for asset in assets for span in asset.overtime]
    spans += [(each.down, each.up) for asset in assets for each in asset.downtimes]
    return bool(shop.calendars) or any(isinstance(moment, str) for span in spans for moment in span)


def _merged(own: Sequence[A], usual: Sequence[A]) -> tuple[A, ...]:
    """An id that the problem lists twice stays twice, to be refused."""
    by_id, listed = {asset.id: asset for asset in usual}, {asset.id for asset in own}
    assets = [_over(by_id[each.id], each) if each.id in by_id else each for each in own]
    assets += [each for each in usual if each.id not in listed]
    places = {name: place for place, name in enumerate(by_id)}
    return tuple(sorted(assets, key=lambda asset: places.get(asset.id, len(places))))


def _over(usual: A, own: A) -> A:
    """Downtime and overtime add up: a breakdown does not call off the shop's maintenance."""
    stated = {field: getattr(own, field) for field in own.model_fields_set}
    for field in ("downtime", "overtime"):
        if stated.get(field):
            stated[field] = tuple(dict.fromkeys((*getattr(usual, field), *stated[field])))
    if stated.get("outside"):
        stated["load"] = None
    elif stated.get("load"):
        stated["outside"] = False
    return usual.model_copy(update=stated)


def _setups(problem: Problem, usual: Sequence[Setup]) -> tuple[Setup, ...]:
    if "setups" in problem.model_fields_set and not problem.setups:
        return ()
    return overlaid(usual, problem.setups)
