"""What the floor must do differently after a replan: a line, and a list for each machine."""

from collections import defaultdict
from typing import NamedTuple

from hicats_dashboards.rows import step_name
from hicats_dashboards.timeline import Timeline
from jsp.analysis.work_lists import Pair, new_steps, place_changes, verdict
from jsp.model.problem import Problem
from jsp.model.result import Schedule, ScheduledOperation
from jsp.model.step_order import Key
from jsp.model.wording import count, natural


class Instruction(NamedTuple):
    """A line of a machine's list of changes."""

    order: str
    step: str
    change: str
    place: str
    starts: str
    key: Key


class FloorChanges:
    """`earlier` is the plan that a replan started from, with its steps numbered as in `problem`."""

    def __init__(self, problem: Problem, earlier: Schedule, schedule: Schedule) -> None:
        old = {(row.job, row.step): row for row in earlier}
        pairs: list[Pair] = [(old[row.job, row.step], row) for row in schedule if (row.job, row.step) in old]
        self._problem = problem
        self._moved, self._new = place_changes(problem, schedule, pairs), new_steps(problem, schedule, pairs)

    def line(self) -> str:
        """`4 steps change places, on 2 machines.`"""
        new = f" {count(len(self._new), 'step')} {'is' if len(self._new) == 1 else 'are'} new."
        return f"{verdict(self._moved)}.{new if self._new else ''}"

    @property
    def has_list(self) -> bool:
        """Whether any machine's list gains, loses or reorders a step."""
        return bool(self._moved or self._new)

    def lists(self) -> list[tuple[str, list[Instruction]]]:
        """By unit, in order of time. A step that goes to another unit stands on both lists."""
        timeline, jobs = Timeline(self._problem), {job.id: job for job in self._problem.jobs}
        machines = self._problem.all_machines()
        found: dict[str, list[tuple[float, Instruction]]] = defaultdict(list)

        def unit(row: ScheduledOperation) -> str:
            is_alone = row.machine not in machines or machines[row.machine].capacity == 1
            return row.machine if is_alone and row.unit == 1 else f"{row.machine} #{row.unit}"

        def add(row: ScheduledOperation, change: str, place: str = "") -> None:
            starts = timeline.moment(row.start) if place else ""
            line = Instruction(row.job, step_name(jobs[row.job], row.step), change, place, starts, row[:2])
            found[unit(row)].append((row.start, line))

        def after(row: ScheduledOperation, ahead: ScheduledOperation | None) -> str:
            if machines[row.machine].outside:
                return "–"
            if ahead is None:
                return "next"
            together = machines[row.machine].load and ahead.start == row.start
            return f"{'with' if together else 'after'} {ahead.job}, step {ahead.step}"

        for old, new, ahead in self._moved:
            if unit(old) == unit(new):
                add(new, "Another place in the list", after(new, ahead))
            else:
                add(old._replace(step=new.step), f"Goes to {unit(new)}")
                add(new, f"Comes from {unit(old)}", after(new, ahead))
        for new, ahead in self._new:
            add(new, "New", after(new, ahead))
        return [(name, [line for _, line in sorted(found[name])]) for name in sorted(found, key=natural)]
