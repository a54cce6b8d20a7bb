"""The rows of a plan: one for each unit of each machine."""

from collections import defaultdict
from typing import NamedTuple

from jsp.model.problem import Job, Machine, Problem
from jsp.model.result import Schedule, ScheduledOperation
from jsp.model.wording import natural

# Idle units keep their row, so that the chart holds still while the plan changes, but only this many.
_MOST_IDLE_UNITS = 8


class Unit(NamedTuple):
    """One unit of a machine, and its work in order."""

    name: str
    machine: Machine
    work: list[ScheduledOperation]
    number: int


def units_of(problem: Problem, schedule: Schedule) -> list[Unit]:
    """The machines that the problem lists, in its order, and then the others by name."""
    work: dict[str, dict[int, list[ScheduledOperation]]] = defaultdict(lambda: defaultdict(list))
    for operation in schedule:
        work[operation.machine][operation.unit].append(operation)
    unlisted = sorted(work.keys() - {machine.id for machine in problem.machines}, key=natural)
    units = []
    for machine in [*problem.machines, *(Machine(id=name) for name in unlisted)]:
        busy = work[machine.id]
        for unit in sorted({*busy, *range(1, min(machine.capacity, _MOST_IDLE_UNITS) + 1)}):
            name = machine.id if machine.capacity == 1 else f"{machine.id} #{unit}"
            units.append(Unit(name, machine, busy[unit], unit))
    return units


def step_name(job: Job, step: int) -> str:
    """`Step 2 of 5`, and what the planner calls it."""
    place = f"Step {step} of {len(job.operations)}"
    name = job.operations[step - 1].name
    return f"{place}: {name}" if name else place
