"""When each machine is open: its shifts, less holidays and downtime."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction

from jsp.model.clock import UNIT_SECONDS, Clock
from jsp.model.numbers import Exact, exact, plain, ratio
from jsp.model.problem import Machine, Problem
from jsp.model.shifts import ShiftPattern, Stretch, without

_FINEST = 10**6


def noise(time: float) -> float:
    """How far float arithmetic may have moved a time of this size."""
    return 1e-9 + 4 * math.ulp(time)


class _Hours:
    """The open time of the machines that share a calendar and downtime, known up to `known_until`."""

    def __init__(self, shifts: ShiftPattern | None, downtime: list[Stretch], clock: Clock) -> None:
        self._shifts = shifts
        self._downtime = downtime
        self.horizon = clock.horizon
        self._fortnight = 14 * UNIT_SECONDS["day"] // (clock.unit_seconds or 1)
        self.known_until = 0
        self.stretches: list[Stretch] = []
        self.floats: list[tuple[float, float]] = []
        self.closes: list[float] = []

    def cover(self, until: float | Fraction) -> None:
        if self.known_until > until or self.known_until == self.horizon:
            return
        reach = self.horizon
        if self._shifts:
            reach = min(reach, max(math.ceil(until) + self._fortnight, 2 * self.known_until))
        shifts = self._shifts.stretches(reach) if self._shifts else [(0, reach)]
        self.stretches = without(shifts, self._downtime, reach)
        self.floats = [(plain(opens), plain(closes)) for opens, closes in self.stretches]
        self.closes = [closes for _, closes in self.floats]
        self.known_until = reach

    def after(self, time: float) -> Iterator[tuple[float, float]]:
        """Open time from `time` to the horizon. One stretch may come as several parts that touch."""
        while time < self.horizon:
            self.cover(time)
            floats, known_until = self.floats, self.known_until
            for index in range(bisect_right(self.closes, time), len(floats)):
                opens, closes = floats[index]
                yield max(opens, time), closes
            time = known_until


class OpenTime:
    """The open time of a problem's machines. Nothing is open before 0 or after `Clock.horizon`."""

    def __init__(self, problem: Problem) -> None:
        clock = Clock(problem)
        patterns = {calendar.id: ShiftPattern(calendar, clock) for calendar in problem.calendars}
        self._always = _Hours(None, [], clock)
        self._hours: dict[str, _Hours] = {}
        shared: dict[object, _Hours] = {(None, ()): self._always}
        for machine in problem.machines:
            key = machine.calendar, machine.downtime
            if key not in shared:
                shifts = None if machine.calendar is None else patterns[machine.calendar]
                shared[key] = _Hours(shifts, downtime_spans(machine, clock), clock)
            self._hours[machine.id] = shared[key]

    def always_open(self, machine_id: str) -> bool:
        """Whether the machine has neither a calendar nor downtime."""
        return self._of(machine_id) is self._always

    def stretches(self, machine_id: str, until: float | Fraction) -> list[Stretch]:
        """The exact (opens, closes) pairs from 0 to `until`, in order and merged; the last is cut there."""
        hours = self._of(machine_id)
        hours.cover(until)
        end = exact(min(until, hours.horizon))
        found = hours.stretches[: bisect_left(hours.stretches, (end,))]
        if found and found[-1][1] > end:
            found[-1] = found[-1][0], end
        return found

    def pieces(self, machine_id: str, start: float, end: float) -> list[tuple[float, float]]:
        """The open parts of a span. A span of no length is its own one part."""
        hours = self._of(machine_id)
        if start == end or hours is self._always:
            return [(start, end)]
        hours.cover(end)
        touched = hours.floats[bisect_right(hours.closes, start) : bisect_left(hours.closes, end) + 1]
        return [(max(opens, start), min(closes, end)) for opens, closes in touched if opens < end]

    def setup_span(self, machine_id: str, start: float, setup: float) -> float:
        """When a changeover of `setup` open time begins, if it is done as late as `start` allows."""
        hours = self._of(machine_id)
        if not setup:
            return start
        hours.cover(start)
        for index in reversed(range(min(bisect_left(hours.closes, start) + 1, len(hours.closes)))):
            opens, closes = hours.floats[index]
            closes = min(closes, start)
            if setup <= closes - opens + noise(start):
                return max(opens, closes - setup)
            setup -= max(0, closes - opens)
        return 0

    def place(
        self, machine_id: str, ready: float, duration: float, splittable: bool = True
    ) -> tuple[float, float] | None:
        """The earliest start and end of work that is ready at `ready`; None if it passes the horizon."""
        if not duration:
            return ready, ready
        start, left, paused_at = None, duration, None
        for opens, closes in self._of(machine_id).after(ready):
            if start is None and closes - opens <= noise(closes) < duration:
                continue
            if start is None or (not splittable and opens != paused_at):
                start, left = opens, duration
            if left <= closes - opens + noise(closes):
                return start, min(closes, opens + left)
            left -= closes - opens
            paused_at = closes
        return None

    def soonest_end(self, durations: dict[str, float], ready: float, splittable: bool) -> float | None:
        """The earliest end of work on any of its machines; None if it passes the horizon on all."""
        spans = (self.place(machine, ready, duration, splittable) for machine, duration in durations.items())
        return min((span[1] for span in spans if span), default=None)

    def _of(self, machine_id: str) -> _Hours:
        return self._hours.get(machine_id, self._always)


def downtime_spans(machine: Machine, clock: Clock) -> list[tuple[Exact, Exact]]:
    """A machine's downtime in time units. A span given by bare dates includes both days."""
    return [
        (_countable(clock.offset(down), math.floor), _countable(clock.due(up), math.ceil))
        for down, up in machine.downtime
    ]


def _countable(time: Exact, rounding: Callable[[Exact], int]) -> Exact:
    """The search never rounds open time, so it must not have more digits than the search can count."""
    return time if time.denominator <= _FINEST else ratio(rounding(time * _FINEST), _FINEST)
