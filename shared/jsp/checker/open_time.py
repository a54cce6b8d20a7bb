"""The rules of open time: each operation gets its whole duration while its machine is open."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from jsp.checker.rows import Floats, Ints, Operations, Rows, broken, first, shown
from jsp.model.calendars import OpenTime
from jsp.model.problem import Problem


class _Timeline:
    """One machine's open stretches up to `until`, after an empty one that lies before every time."""

    def __init__(self, open_time: OpenTime, machine: str, until: int) -> None:
        self.until = until
        edges = np.array([(-1, -1), *open_time.stretches(machine, until)], np.float64)
        self._opens, self._closes = edges.T.copy()
        self._open_before = np.concatenate([[0], np.cumsum(self._closes - self._opens)])

    def between(self, start: Floats, end: Floats) -> tuple[Floats, Ints]:
        """The open time from each `start` to its `end`, and how often the machine opens in between."""
        (until_start, first_stretch), (until_end, last_stretch) = self._until(start), self._until(end)
        return until_end - until_start, last_stretch - first_stretch

    def is_open(self, time: Floats) -> NDArray[np.bool_]:
        return np.asarray(time <= self._closes[self._stretch(time)])

    def _stretch(self, time: Floats) -> Ints:
        return np.asarray(self._opens[1:].searchsorted(time, "right"))

    def _until(self, time: Floats) -> tuple[Floats, Ints]:
        stretch = self._stretch(time)
        within = np.minimum(time, self._closes[stretch]) - self._opens[stretch]
        return self._open_before[stretch] + within, stretch


class OpenTimeRules:
    """How long each operation works, and whether it may pause."""

    def __init__(self, problem: Problem, operations: Operations) -> None:
        self._operations = operations
        self._open_time = OpenTime(problem)
        self._sometimes_closed = np.array(
            [not self._open_time.always_open(machine.id) for machine in operations.machines]
        )
        self._splittable = np.array([operation.splittable for operation in operations.all])
        self._timelines: dict[int, _Timeline] = {}

    def check(self, rows: Rows) -> None:
        """Raise `BrokenRuleError` unless each row spans just its work, from first moment to last."""
        work, slack = self.between(rows, rows.machine, rows.start, rows.end)
        working = rows.duration > 0
        work[~working] = (rows.end - rows.start)[~working]
        closed, paused = np.zeros_like(working), np.zeros_like(working)
        for timeline, on in self._by_timeline(rows.machine, rows.end):
            # Work goes on just after the start and just before the end, whichever way they were rounded.
            step_in = np.minimum(rows.slack, (rows.end[on] - rows.start[on]) / 2)
            begun, ending = rows.start[on] + step_in, rows.end[on] - step_in
            starts_open = timeline.is_open(begun) | timeline.is_open(rows.start[on] + rows.noise)
            ends_open = timeline.is_open(ending) | timeline.is_open(rows.end[on] - rows.noise)
            closed[on] = ~(starts_open & ends_open)
            paused[on] = timeline.between(begun, ending)[1] > 0
        planned = ~self._operations.begun
        if (bad := first(planned & closed & working)) is not None:
            raise broken("open time", f"{self._span(rows, bad)}, so it starts or ends while that is closed")
        if (bad := first(planned & paused & ~self._splittable)) is not None:
            raise broken(
                "no splitting", f"{self._span(rows, bad)}, across closed time, but must not be split"
            )
        if (bad := first(planned & (abs(work - rows.duration) > slack))) is not None:
            detail = f"which gives it {shown(work[bad])}, but it takes {shown(rows.duration[bad])}"
            raise broken("duration", f"{self._span(rows, bad)}, {detail}")

    def between(self, rows: Rows, machine: Ints, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        """Each machine's open time from `start` to `end`, and how far rounding may have changed it."""
        length, slack = end - start, np.full(len(start), rows.slack)
        for timeline, on in self._by_timeline(machine, end):
            length[on], pauses = timeline.between(start[on], end[on])
            slack[on] *= 1 + 2 * pauses.clip(min=0)
        return length, slack

    def _by_timeline(self, machine: Ints, end: Floats) -> Iterator[tuple[_Timeline, Ints]]:
        concerned = np.flatnonzero(self._sometimes_closed[machine])
        concerned = concerned[machine[concerned].argsort()]
        numbers, firsts = np.unique(machine[concerned], return_index=True)
        for number, on in zip(numbers.tolist(), np.split(concerned, firsts[1:]), strict=False):
            until = math.ceil(end[on].max()) + 1
            if number not in self._timelines or self._timelines[number].until < until:
                name = self._operations.machines[number].id
                self._timelines[number] = _Timeline(self._open_time, name, until + until // 4)
            yield self._timelines[number], on

    def _span(self, rows: Rows, index: int) -> str:
        machine = self._operations.machines[rows.machine[index]].id
        times = f"from {shown(rows.start[index])} to {shown(rows.end[index])}"
        return f"{self._operations.name(index)} runs {times} on {machine}"
