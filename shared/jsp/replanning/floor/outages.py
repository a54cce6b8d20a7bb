"""Machines that the floor has reported down, as downtime."""

from collections.abc import Iterable

from jsp.model.changes import Breakdown, Changes
from jsp.model.clock import UNIT_SECONDS
from jsp.model.numbers import plain, ratio
from jsp.model.problem import Problem
from jsp.model.reports import Outage, Report, outages, time_of
from jsp.replanning.draft import Draft
from jsp.replanning.hours import change_hours


def with_outages(draft: Draft, changes: Changes, reports: Iterable[Report]) -> Changes:
    """The changes with a breakdown for each outage, ahead of the planner's own."""
    breakdowns = []
    for outage in outages(reports, draft.clock):
        machine, unit = draft.machines.get(outage.down.machine or ""), outage.down.unit
        if machine is None or (unit or 1) > machine.units:
            continue
        down = went_down(draft, outage)
        up = max(down, _up_again(draft, outage, changes))
        # Built unchecked, because a plan may reach times beyond any that a planner may state.
        breakdowns.append(Breakdown.model_construct(machine=machine.id, unit=unit, begins=down, ends=up))
    return changes.model_copy(update={"downtime": (*breakdowns, *changes.downtime)})


def with_machines_down(problem: Problem, reports: Iterable[Report]) -> Problem:
    """A problem that starts afresh, in which the machines that are still down stay down."""
    draft = Draft(problem, problem.now or 0)
    going = [outage for outage in outages(reports, draft.clock) if outage.up is None]
    if not going:
        return problem
    downs = [outage.down.model_copy(update={"until": outage.until}) for outage in going]
    change_hours(draft, with_outages(draft, Changes(now=draft.now), downs))
    return problem.model_copy(update={"machines": tuple(draft.machines.values())})


def went_down(draft: Draft, outage: Outage) -> float:
    """One at a time that the plan can't place counts from now.

    If an earlier replan took it in so, it keeps the beginning that it got then.
    """
    time, clock = _time(draft, outage.down), draft.clock
    if time is not None:
        return time
    before = plain(max(0, clock.offset(draft.original.now or 0)))
    machine = draft.machines.get(outage.down.machine or "")
    known = [each for each in (machine.downtimes if machine else ()) if each.unit == outage.down.unit]
    spans = [(plain(clock.offset(each.down)), clock.due(each.up)) for each in known]
    return max((down for down, up in spans if down <= before < up), default=draft.now)


def _time(draft: Draft, report: Report) -> float | None:
    """A date after now comes from a clock that disagrees with the planner's."""
    time = time_of(report.at, draft.clock)
    return None if time is None or (isinstance(report.at, str) and time > draft.now) else time


def _up_again(draft: Draft, outage: Outage, changes: Changes) -> float:
    clock, down = draft.clock, outage.down
    if outage.up:
        time = _time(draft, outage.up)
        return draft.now if time is None else time
    stated = [
        plain(clock.due(each.ends))
        for each in changes.downtime
        if each.machine == down.machine and each.unit in (None, down.unit)
        if clock.offset(each.begins) <= draft.now <= clock.due(each.ends)
    ]
    if stated:
        return max(stated)
    if (until := time_of(outage.until or 0, clock) or 0) > draft.now:
        return until
    draft.notes.append(
        f"nobody has said when machine {down.machine} will be up, so it is taken to be down for "
        f"{'one more day' if clock.unit_seconds else 'as long as all the work takes'}"
    )
    return plain(max(draft.now, went_down(draft, outage)) + _assumed_length(draft))


def _assumed_length(draft: Draft) -> float:
    if draft.clock.unit_seconds:
        return plain(ratio(UNIT_SECONDS["day"], draft.clock.unit_seconds))
    return sum(max(step.durations.values()) for job in draft.jobs.values() for step in job.operations)
