"""What the machines and people should be doing at this moment, by the plan, and what comes next."""

from datetime import datetime
from itertools import compress, takewhile
from operator import not_
from typing import NamedTuple

from hicats_dashboards.lists import Line, WorkLists
from hicats_dashboards.rendering import render
from hicats_dashboards.rows import Unit
from jsp.model.calendars import downtime_spans
from jsp.model.problem import Problem
from jsp.model.result import Result, Schedule, ScheduledOperation

# A screen asks again and again, so it gets only this much of a long list.
_MOST_PAST = 50
_MOST_AHEAD = 200


class Station(NamedTuple):
    """A unit at one moment: the step on it and the next, if any. `status` says what the unit is doing.

    `besides` counts the further steps that are in its load, or with the subcontractor.
    """

    unit: Unit
    current: Line | None
    status: str
    following: Line | None = None
    starts: str = ""
    besides: int = 0
    is_down: bool = False


class Floor:
    """A plan as the floor sees it. One with dates goes by the wall clock, and any other stands still."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.lists = WorkLists(problem, result)
        self.machines = problem.all_machines()
        self.resources = {resource.id for resource in problem.resources}
        self._timeline = self.lists.timeline
        self._finish = result.makespan

    def markup(self, machine: str | None, wall_clock: datetime, resource: str | None = None) -> str:
        """All machines and resources at a glance, or one of them with its list.

        A plan that names no time zone goes by that of `wall_clock`.
        """
        now, units = self._now(wall_clock), self.lists.units(machine, resource)
        values = {"stations": [self._station(unit, now) for unit in units], "moment": self._moment(now)}
        if machine is None and resource is None:
            return render("floor_board.html", **values)
        sheets = []
        for unit in units:
            past, ahead = _split(unit.work, now)
            if not ahead:  # An old plan's list is still worth reading.
                past, ahead = (), past
            if ahead:
                sheets.append(self.lists.sheet(unit, ahead[:_MOST_AHEAD], past[-_MOST_PAST:]))
        return render("floor_machine.html", sheets=sheets, lists=self.lists, **values)

    def _now(self, wall_clock: datetime) -> float:
        planned_at = self.lists.planned_at
        if not self._timeline.dated:
            return planned_at
        clock = self._timeline.clock
        now = float(clock.offset(wall_clock if clock.zoned else wall_clock.replace(tzinfo=None)))
        return max(now, planned_at) if planned_at else now

    def _moment(self, now: float) -> str:
        words = self._timeline
        if not words.dated:
            return f"This plan has no dates, so it is shown at {words.moment(now) if now else 'its start'}."
        if now < 0:
            return f"This plan starts on {words.moment(0)}."
        if now > self._finish:
            return f"By this plan, all work was done on {words.moment(self._finish)}."
        return f"As planned for {words.moment(now)}."

    def _station(self, unit: Unit, now: float) -> Station:
        _, ahead = _split(unit.work, now)
        running = list(takewhile(lambda planned: planned.start <= now, ahead))
        current = self.lists.line(unit, running[0]) if running else None
        status = self._working(unit, running[0], now) if running else self._idle(unit, ahead, now)
        station = Station(unit, current, status, besides=max(0, len(running) - 1))
        for planned in ahead[len(running) :][:1]:
            return station._replace(
                following=self.lists.line(unit, planned), starts=self._when(planned.start, now)
            )
        return station

    def _working(self, unit: Unit, planned: ScheduledOperation, now: float) -> str:
        resumes = next((start for start, end in self.lists.advancing(unit, planned) if end > now), now)
        if resumes > now:
            return f"Paused until {self._when(resumes, now)}"
        return f"Until {self._when(planned.end, now)}"

    def _idle(self, unit: Unit, ahead: Schedule, now: float) -> str:
        is_machine = unit.kind == "machine"
        for down, up in downtime_spans(unit.asset, self._timeline.clock, unit.number):
            if down <= now < up:
                return f"{'Down' if is_machine else 'Away'} until {self._when(float(up), now)}"
        if not ahead:
            return "No more work"
        changeover = self.lists.changing_over(ahead[0]) if is_machine else []
        if changeover and changeover[0][0] <= now < changeover[-1][1]:
            return "Changeover"
        return "Nothing yet" if now < 0 else "Nothing"

    def _when(self, time: float, now: float) -> str:
        """Today needs no naming."""
        words = self._timeline
        return words.time(time) if now >= 0 and words.day(time) == words.day(now) else words.moment(time)


def _split(work: Schedule, now: float) -> tuple[Schedule, Schedule]:
    """The steps that should be over by now, and the rest."""
    over = [planned.start < now and planned.end <= now for planned in work]
    return list(compress(work, over)), list(compress(work, map(not_, over)))
