"""What the machines should be doing at this moment, by the plan, and what comes next."""

from datetime import datetime
from typing import NamedTuple

from hicats_dashboards.lists import Line, WorkLists
from hicats_dashboards.rendering import render
from hicats_dashboards.rows import Unit
from jsp.model.calendars import OpenTime, downtime_spans
from jsp.model.problem import Problem
from jsp.model.result import Result, Schedule, ScheduledOperation

# A screen asks again and again, so it gets only this much of a long list.
_MOST_PAST = 50
_MOST_AHEAD = 200


class Station(NamedTuple):
    """A unit at one moment: the step on it and the next, if any. `status` says what the unit is doing."""

    unit: Unit
    current: Line | None
    status: str
    following: Line | None = None
    starts: str = ""


class Floor:
    """A plan as the floor sees it. One with dates goes by the wall clock, and any other stands still."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.lists = WorkLists(problem, result)
        self.machines = problem.all_machines()
        self._timeline = self.lists.timeline
        self._hours = OpenTime(problem)
        self._finish = result.makespan

    def markup(self, machine: str | None, wall_clock: datetime) -> str:
        """Every machine at a glance, or one machine with its list.

        A plan that names no time zone goes by that of `wall_clock`.
        """
        now, units = self._now(wall_clock), self.lists.units(machine)
        values = {"stations": [self._station(unit, now) for unit in units], "moment": self._moment(now)}
        if machine is None:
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
        lines = [self.lists.line(planned) for planned in ahead[:2]]
        current = lines.pop(0) if ahead and ahead[0].start <= now else None
        status = self._working(current.planned, now) if current else self._idle(unit, ahead, now)
        if not lines:
            return Station(unit, current, status)
        return Station(unit, current, status, lines[0], self._when(lines[0].planned.start, now))

    def _working(self, planned: ScheduledOperation, now: float) -> str:
        pieces = self._hours.pieces(planned.machine, now, planned.end)
        if pieces and pieces[0][0] > now:
            return f"Paused until {self._when(pieces[0][0], now)}"
        return f"Until {self._when(planned.end, now)}"

    def _idle(self, unit: Unit, ahead: Schedule, now: float) -> str:
        for down, up in downtime_spans(unit.machine, self._timeline.clock):
            if down <= now < up:
                return f"Down until {self._when(float(up), now)}"
        if not ahead:
            return "No more work"
        if self._hours.setup_span(unit.machine.id, ahead[0].start, ahead[0].setup) <= now:
            return "Changeover"
        return "Nothing yet" if now < 0 else "Nothing"

    def _when(self, time: float, now: float) -> str:
        """Today needs no naming."""
        words = self._timeline
        return words.time(time) if now >= 0 and words.day(time) == words.day(now) else words.moment(time)


def _split(work: Schedule, now: float) -> tuple[Schedule, Schedule]:
    """The steps that should be over by now, and the rest."""
    over = sum(planned.start < now and planned.end <= now for planned in work)
    return work[:over], work[over:]
