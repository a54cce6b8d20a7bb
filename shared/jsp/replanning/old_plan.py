"""What the plan so far says of each step, at the time of a replan."""

from collections import defaultdict
from functools import cached_property

from jsp.analysis.matching import whole_step
from jsp.model.calendars import OpenTime, noise
from jsp.model.clock import Clock
from jsp.model.modes import Mode, Modes
from jsp.model.past import now_of
from jsp.model.problem import Operation, Problem
from jsp.model.result import Hold, Schedule
from jsp.replanning.draft import Key, Kind, Unit


class OldPlan:
    """Amounts of work are open time as the step runs: after efficiency, and with all that it holds open.

    Attributes
    ----------
    made_at
        The `now` of the plan itself.
    left
        The work left of each step that is planned to have begun.
    """

    def __init__(self, problem: Problem, schedule: Schedule, now: float) -> None:
        self.now, self.hours, self._modes = now, OpenTime(problem), Modes(problem)
        self.made_at = float(now_of(problem, Clock(problem)))
        self.rows = {(row.job, row.step): row for row in schedule}
        self._jobs = {job.id: job for job in problem.jobs}
        self._outside = {machine.id for machine in problem.machines if machine.outside}
        self.efficiencies = {machine.id: machine.efficiency for machine in problem.machines}
        ovens = {machine.id for machine in problem.machines if machine.load is not None}
        loads = defaultdict(list)
        for key, row in self.rows.items():
            if row.machine in ovens and row.start < row.end:
                loads[row.machine, row.unit, row.start, row.end].append(key)
        self._loads = {key: members for members in loads.values() for key in members}
        self.left = {
            key: self._planned_left(key) if row.end > now + noise(now) else 0
            for key, row in self.rows.items()
            if row.start < now - noise(now) or self.operation(key).begun
        }

    @cached_property
    def highest_used(self) -> dict[tuple[Kind, str], int]:
        """The highest unit of each machine and resource that is planned to have worked."""
        used = set[Unit]().union(*map(self.units, self.left))
        return {(unit.kind, unit.id): unit.number for unit in sorted(used)}

    def operation(self, key: Key) -> Operation:
        """A step as it was planned."""
        return self._jobs[key[0]].operations[key[1] - 1]

    def load(self, key: Key) -> list[Key]:
        """The steps that start and end with this one in an oven or a bath, itself among them."""
        return self._loads.get(key, [key])

    def transfer_into(self, key: Key) -> float | None:
        """The share at which the step before passes its parts on."""
        return self.operation((key[0], key[1] - 1)).transfer if key[1] > 1 else None

    def work(self, key: Key, since: float, until: float | None = None) -> float:
        """The work planned from a moment up to another, or to the end."""
        row = self.rows[key]
        until = row.end if until is None else until
        pieces = self.hours.worked(row, [self.rows[member] for member in self.load(key)])
        return sum(max(0, min(closes, until) - max(opens, since)) for opens, closes in pieces)

    def length(self, key: Key) -> float:
        """The work that its row stands for: the longest of its load."""
        return max(self.length_of(self.operation(member), member) for member in self.load(key))

    def whole(self, key: Key) -> float:
        """Its own work, from before any interruption."""
        return self.length_of(whole_step(self.operation(key)), key)

    def length_of(self, operation: Operation, key: Key, modes: Modes | None = None) -> float:
        """How long an operation takes if it is done in the way of the row. 0 if it can't be."""
        row, modes = self.rows[key], modes or self._modes
        ways = [mode for mode in modes.of(operation) if mode.machine == row.machine]
        if len(ways) < 2:
            return float(ways[0].duration) if ways else 0
        held, worked = {hold.id for hold in row.work_holds}, self.work(key, row.start)

        def misfit(mode: Mode) -> tuple[int, int, float]:
            needs = [need for need in mode.needs if need.during == "work"]
            unmet = sum(held.isdisjoint(modes.suppliers(need)) for need in needs)
            return unmet, abs(len(needs) - len(row.work_holds)), abs(mode.duration - worked)

        return float(min(ways, key=misfit).duration)

    def hold_left(self, key: Key, hold: Hold, left: float) -> float:
        """For how much more work a unit is held, if the step has so much `left`."""
        row = self.rows[key]
        if hold.end >= row.end - noise(row.end):
            return left
        if key in self.left:
            return min(left, self.work(key, self.now, hold.end))
        return max(0, left - self.work(key, hold.end))

    def units(self, key: Key, left: float | None = None) -> set[Unit]:
        """The units that a step takes for itself: at any time, or from now if it has so much `left`."""
        row = self.rows[key]
        holds = row.resources if left is None else [h for h in row.work_holds if self.hold_left(key, h, left)]
        units = {Unit("resource", hold.id, hold.unit) for hold in holds}
        if row.machine not in self._outside and left != 0:
            units.add(Unit("machine", row.machine, row.unit))
        return units

    def takes_at(self, key: Key, unit: Unit) -> float:
        """When a step last takes one of its units. That is before its start, for a changeover."""
        row = self.rows[key]
        holds = [hold for hold in row.resources if ("resource", hold.id, hold.unit) == unit]
        return max((hold.start for hold in holds), default=row.start)

    def _planned_left(self, key: Key) -> float:
        left = self.work(key, self.now)
        if not (transfer := self.transfer_into(key)) or not self.operation(key).begun:
            return left
        # An earlier replan may have drawn the step out to wait for its last parts. That is not work.
        before, length = (key[0], key[1] - 1), self.length(key)
        arrival = self.rows[before].end + self.operation(before).lag
        waits = abs(self.work(key, arrival) - transfer * length) <= noise(self.rows[key].end)
        if not waits or arrival <= self.now or self.rows[before].end <= self.now:
            return left
        return min(left, max(transfer * length, length - self.work(key, 0, self.now)))
