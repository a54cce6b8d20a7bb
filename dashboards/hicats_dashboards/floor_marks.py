"""What a newly published plan changes on each machine's and person's list."""

from collections import defaultdict

from hicats_dashboards.floor_changes import FloorChanges
from hicats_dashboards.rows import Unit, unit_name
from jsp.analysis.matching import step_numbers
from jsp.model.clock import Clock
from jsp.model.conversion import Conversion
from jsp.model.past import now_of
from jsp.model.problem import Problem
from jsp.model.result import Result, Schedule
from jsp.model.step_order import Key


class FloorMarks:
    """Times that only slide get no mark. A shop's first plan has none at all."""

    def __init__(self, problem: Problem, schedule: Schedule, earlier: tuple[Problem, Result] | None) -> None:
        self.summary = ""
        # By a unit's kind and name.
        self._marks: dict[tuple[str, str], dict[Key, str]] = defaultdict(dict)
        self._gone: dict[tuple[str, str], list[str]] = defaultdict(list)
        if earlier:
            self._compare(problem, schedule, earlier[0], earlier[1].schedule)

    def of_step(self, unit: Unit, key: Key) -> str:
        """`New`, or where the step comes from. Empty if it keeps its place."""
        return self._marks.get((unit.kind, unit.name), {}).get(key, "")

    def gone(self, unit: Unit) -> list[str]:
        """The work that was taken off a unit's list."""
        return self._gone.get((unit.kind, unit.name), [])

    def count(self, unit: Unit) -> int:
        """How many changes a unit's list has."""
        return len(self._marks.get((unit.kind, unit.name), {})) + len(self.gone(unit))

    def _compare(
        self, problem: Problem, schedule: Schedule, old_problem: Problem, old_schedule: Schedule
    ) -> None:
        numbers, rows = step_numbers(old_problem, problem), {row[:2]: row for row in schedule}
        kept = [row._replace(step=numbers[row[:2]]) for row in old_schedule if row[:2] in numbers]
        changes = FloorChanges(problem, kept, schedule)
        self.summary = changes.line()
        for name, instructions in changes.lists():
            for each in instructions:
                if each.place:
                    self._marks["machine", name][each.key] = each.change
                else:
                    self._gone["machine", name].append(
                        f"{each.order}, step {each.key[1]}: {each.change[0].lower()}{each.change[1:]}"
                    )
        # What was planned before now and is missing has most likely been done.
        machines, conversion = old_problem.all_machines(), Conversion(old_problem, problem)
        now = now_of(problem, Clock(problem))
        for row in old_schedule:
            if row[:2] not in numbers and conversion.time(row.start) >= now:
                name = unit_name(machines[row.machine], row.unit)
                self._gone["machine", name].append(f"{row.job}, step {row.step}: no longer in the plan")
        resources = {resource.id: resource for resource in problem.resources}
        before = {row[:2]: {hold[:2] for hold in row.resources} for row in kept}
        for key, row in rows.items() if resources else ():
            holders = {hold[:2] for hold in row.resources}
            for name, number in holders ^ before.get(key, set()) if row.start >= now else ():
                person = "resource", unit_name(resources[name], number) if name in resources else name
                if (name, number) in holders:
                    self._marks[person][key] = "New"
                else:
                    self._gone[person].append(f"{row.job}, step {row.step}: goes to someone else")
