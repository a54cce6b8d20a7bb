"""Breakdowns, absences and overtime."""

from collections.abc import Iterable
from typing import TypeVar

from jsp.model.calendars import Hours, OpenTime
from jsp.model.changes import Breakdown, Changes, Period
from jsp.model.clock import Clock
from jsp.model.errors import InputError
from jsp.model.numbers import Exact
from jsp.model.problem import Asset, Downtime
from jsp.model.shop import stored
from jsp.replanning.draft import Draft

A = TypeVar("A", bound=Asset)


def change_hours(draft: Draft, changes: Changes) -> None:
    """Close or open machines and resources for a while."""
    for breakdown in changes.downtime:
        if span := _span(draft, breakdown, "downtime"):
            _add_downtime(draft, breakdown, *span)
    if not changes.overtime or draft.faults:
        return
    usual = OpenTime(draft.problem())
    for period in changes.overtime:
        if span := _span(draft, period, "overtime"):
            _add_overtime(draft, period, *span, usual)


def with_downtime(asset: A, reports: Iterable[Downtime], clock: Clock) -> A:
    """Each report replaces the earlier downtime that begins when it does, unless that is another unit's."""
    by_start: dict[Exact, list[Downtime]] = {}
    for each in asset.downtimes:
        by_start.setdefault(clock.offset(each.down), []).append(each)
    for new in reports:
        down, up = clock.offset(new.down), clock.due(new.up)
        earlier = by_start.get(down, [])
        if not any((old.unit, clock.due(old.up)) == (new.unit, up) for old in earlier):
            others = [old for old in earlier if old.unit and new.unit and old.unit != new.unit]
            by_start[down] = others if up == down else [*others, new]
    kept = [each for together in by_start.values() for each in together]
    if set(kept) == set(asset.downtimes):
        return asset
    return asset.model_copy(
        update={"downtime": tuple(stored(each.down, each.up, each.unit) for each in kept)}
    )


def _span(draft: Draft, period: Period, change: str) -> tuple[Exact, Exact] | None:
    """None, with a fault, if the period makes no sense."""
    kind, name = period.owner
    try:
        begins, ends = draft.clock.offset(period.begins), draft.clock.due(period.ends)
    except InputError as error:
        draft.faults += error.faults
        return None
    if not draft.knows_asset(kind, name, change):
        return None
    if ends < begins:
        draft.faults.append(f"{kind} {name} has {change} {_when(draft, begins, ends)}, which is backwards")
        return None
    return begins, ends


def _when(draft: Draft, begins: Exact, ends: Exact) -> str:
    return f"from {draft.when(begins)} to {draft.when(ends)}"


def _add_downtime(draft: Draft, breakdown: Breakdown, down: Exact, up: Exact) -> None:
    kind, name = breakdown.owner
    clock, asset, unit = draft.clock, draft.assets(kind)[name], breakdown.unit
    if unit and unit > asset.capacity:
        draft.faults.append(f"downtime names unit {unit} of {kind} {name}, which has only {asset.capacity}")
        return
    report = Downtime.model_construct(down=breakdown.begins, up=breakdown.ends, unit=unit)
    draft.assets(kind)[name] = changed = with_downtime(asset, [report], clock)
    old_ends = [clock.due(each.up) for each in set(asset.downtimes) - set(changed.downtimes)]
    who = f"{f'unit {unit} of ' if unit else ''}{kind} {name}"
    state = "down" if kind == "machine" else "away"
    if changed is asset:
        remark = ", as was known" if up > down else ", which is no time at all"
    elif old_ends and up == down:
        draft.notes.append(f"{who} is not {state} {_when(draft, down, max(old_ends))} after all")
        return
    elif old_ends:
        remark = "" if max(old_ends) == up else f", and not until {draft.when(max(old_ends))}"
    elif up <= draft.now:
        remark = "; that is past, so it changes nothing: report the work that it left undone"
    else:
        remark = "; what was planned for it before now still counts as worked" if down < draft.now else ""
    draft.notes.append(f"{who} is {state} {_when(draft, down, up)}{remark}")


def _add_overtime(draft: Draft, period: Period, opens: Exact, closes: Exact, usual: OpenTime) -> None:
    kind, name = period.owner
    asset = draft.assets(kind)[name]
    changed = asset.model_copy(update={"overtime": (*asset.overtime, (period.begins, period.ends))})
    alone = draft.original.model_copy(
        update={"calendars": tuple(draft.calendars.values()), f"{kind}s": (changed,)}
    )

    def open_time(shop: OpenTime) -> float:
        # The last unit has the fewest shifts.
        of = shop.of_machine if kind == "machine" else shop.of_resource
        return sum(_length(of(name, unit), max(draft.now, opens), closes) for unit in {1, asset.capacity})

    when = _when(draft, opens, closes)
    if open_time(OpenTime(alone)) > open_time(usual):
        draft.assets(kind)[name] = changed
        draft.notes.append(f"{kind} {name} works overtime {when}")
    else:
        draft.notes.append(
            f"overtime for {kind} {name} {when} adds nothing: it is open anyway, down, or past"
        )


def _length(hours: Hours, since: float | Exact, until: Exact) -> float:
    return sum(up - down for down, up in hours.pieces(float(since), float(max(since, until))))
