"""A schedule as columns, once it is known to list each operation once, on a unit that can do it."""

from array import array
from dataclasses import dataclass
from itertools import accumulate, chain, repeat
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jsp.model.calendars import noise
from jsp.model.clock import Clock
from jsp.model.errors import BrokenRuleError
from jsp.model.past import now_of
from jsp.model.problem import Problem
from jsp.model.result import Schedule, ScheduledOperation
from jsp.model.wording import sentence, step_name

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Columns = dict[str, list[Any]]

# The most by which a solver may have rounded a number with too many digits.
ROUNDING = 1e-6


@dataclass(frozen=True)
class Rows:
    """A schedule's columns, indexed by operation. `listed` is each one's position in the schedule.

    Two times within `noise` are the same moment; a length or a given date may be off by `slack`.
    """

    listed: Ints
    machine: Ints
    unit: Ints
    start: Floats
    end: Floats
    setup: Floats
    duration: Floats
    noise: float
    slack: float


def broken(rule: str, detail: str) -> BrokenRuleError:
    """The error for a broken rule."""
    return BrokenRuleError(sentence(f"{rule}: {detail}"))


def first(mask: NDArray[np.bool_]) -> int | None:
    """The first index at which `mask` holds."""
    return int(mask.argmax()) if mask.any() else None


def shown(number: float) -> str:
    """A number as a message gives it."""
    return f"{number:.15g}"


class Operations:
    """A problem's operations, numbered job by job: job `j` has those from `bounds[j]` to `bounds[j + 1]`."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._horizon = clock.horizon
        self._job_ids = [job.id for job in problem.jobs]
        self.job_numbers = {name: number for number, name in enumerate(self._job_ids)}
        self.bounds = np.array([0, *accumulate(len(job.operations) for job in problem.jobs)], np.int64)
        self.all = [operation for job in problem.jobs for operation in job.operations]
        self.now = float(now_of(problem, clock))
        self.begun = np.array([operation.begun is not None for operation in self.all])
        self.machines = list(problem.all_machines().values())
        self.machine_numbers = {machine.id: number for number, machine in enumerate(self.machines)}
        self._capacities = np.array([machine.capacity for machine in self.machines])
        durations = {
            index * len(self.machines) + self.machine_numbers[machine]: duration
            for index, operation in enumerate(self.all)
            for machine, duration in operation.durations.items()
        }
        keys = np.fromiter(durations, np.int64)
        order = keys.argsort()
        self._option_keys = keys[order]
        self._option_durations = np.fromiter(durations.values(), np.float64)[order]

    def name(self, index: int) -> str:
        """How a message names an operation."""
        job = int(self.bounds.searchsorted(index, "right")) - 1
        return step_name(self._job_ids[job], int(index - self.bounds[job]) + 1)

    def index(self, row: ScheduledOperation) -> int:
        """The number of a row's operation."""
        return int(self.bounds[self.job_numbers[row.job]]) + row.step - 1

    def rows(self, schedule: Schedule, columns: Columns) -> Rows:
        """Arrange a schedule by operation, or raise `BrokenRuleError`."""
        step, unit, start, end, setup = (
            _numbers(schedule, columns, field) for field in ("step", "unit", "start", "end", "setup")
        )
        listed = self._positions(schedule, _looked_up(self.job_numbers, columns["job"]), step)
        machine = _looked_up(self.machine_numbers, columns["machine"])[listed]
        unit, start, end, setup = unit[listed], start[listed], end[listed], setup[listed]
        keys = np.arange(len(listed)) * len(self.machines) + machine
        option = self._option_keys.searchsorted(keys).clip(max=len(self._option_keys) - 1)
        if (bad := first((machine < 0) | (self._option_keys[option] != keys))) is not None:
            raise broken("machine", f"{self.name(bad)} cannot run on {schedule[listed[bad]].machine}")
        if (bad := first((unit % 1 != 0) | (unit < 1) | (unit > self._capacities[machine]))) is not None:
            used = self.machines[machine[bad]]
            detail = f"is on unit {shown(unit[bad])} of {used.id}, which has {used.capacity}"
            raise broken("capacity", f"{self.name(bad)} {detail}")
        if (bad := first((start < 0) | (end < start) | (end > self._horizon))) is not None:
            detail = f"runs from {shown(start[bad])} to {shown(end[bad])}"
            raise broken("times", f"{self.name(bad)} {detail}, but time goes from 0 to {self._horizon}")
        error = noise(float(end.max()))
        duration = self._option_durations[option]
        return Rows(
            listed, machine, unit.astype(np.int64), start, end, setup, duration, error, ROUNDING + error
        )

    def _positions(self, schedule: Schedule, job: Ints, step: Floats) -> Ints:
        unknown = (job < 0) | (step % 1 != 0) | (step < 1) | (step > np.diff(self.bounds)[job])
        if (bad := first(unknown)) is not None:
            raise broken("unknown operation", f"the problem has no {row_name(schedule[bad])}")
        index = self.bounds[job] + step.astype(np.int64) - 1
        counts = np.bincount(index, minlength=len(self.all))
        if (bad := first(counts > 1)) is not None:
            raise broken("duplicate operation", f"{self.name(bad)} is listed {counts[bad]} times")
        if (bad := first(counts == 0)) is not None:
            raise broken("missing operation", f"{self.name(bad)} is not in the schedule")
        positions = np.empty_like(index)
        positions[index] = np.arange(len(index))
        return positions


def columns_of(schedule: Schedule) -> Columns:
    """Each field's values, as listed. Reading the rows only once is what keeps a long schedule quick."""
    fields, cells = ScheduledOperation._fields, list(chain.from_iterable(schedule))
    return {field: cells[place :: len(fields)] for place, field in enumerate(fields)}


def row_name(row: ScheduledOperation) -> str:
    """How a message names a row, whether or not it is an operation of the problem."""
    return step_name(row.job, row.step)


def _looked_up(numbers: dict[str, int], names: list[str]) -> Ints:
    return np.fromiter(map(numbers.get, map(str, names), repeat(-1)), np.int64, len(names))


def _numbers(schedule: Schedule, columns: Columns, field: str) -> Floats:
    values = columns[field]
    if (column := _finite(values)) is not None:
        return column
    row = next(row for row, value in zip(schedule, values, strict=True) if _finite([value]) is None)
    raise broken("numbers", f"the {field} of {row_name(row)} is {getattr(row, field)!r}, not a finite number")


def _finite(values: list[Any]) -> Floats | None:
    if not all(kind is not bool and issubclass(kind, Real) for kind in set(map(type, values))):
        return None
    try:
        column = np.frombuffer(array("d", values))
    except OverflowError:
        return None
    return column if np.isfinite(column).all() else None
