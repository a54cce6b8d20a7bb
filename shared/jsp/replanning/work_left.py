"""What is left of each operation: what the plan says, corrected by reports and all that follows from them."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from jsp.model.calendars import noise
from jsp.model.changes import Progress
from jsp.model.step_order import StepOrder
from jsp.replanning.draft import Draft, Key, Unit, step_name, step_names
from jsp.replanning.old_plan import OldPlan
from jsp.replanning.reports import Implied, how_far, read_reports


class WorkLeft:
    """How far the steps are.

    Attributes
    ----------
    begun, rests
        The work left of what is done or under way, and of what was interrupted.
    reported, moving
        The steps that the planner spoke of, and those among them that may go to another machine.
    """

    def __init__(self, draft: Draft, plan: OldPlan) -> None:
        self._draft, self._plan = draft, plan
        self.begun = dict(plan.left)
        self.rests: dict[Key, float] = {}
        self.reported, self.moving = set[Key](), set[Key]()
        self._stated: dict[Key, float | None] = {}
        self._held_up: set[Key] = set()

    @cached_property
    def _order(self) -> StepOrder:
        return StepOrder(self._draft.jobs.values())

    def correct(self, progress: Iterable[Progress], implied: Implied) -> None:
        """Apply reports. The draft must still have its old orders."""
        reports, self.moving = read_reports(self._draft, self._plan, progress)
        self.reported = set(reports)
        if not (reports or implied.left or implied.resized or self._draft.retired):
            return
        overruled = self._order.all_before([key for key, left in reports.items() if left is not None])
        self._stated = {key: left for key, left in implied.left.items() if key not in overruled} | reports
        changed = self._of_their_loads(reports) | self._stated
        for key, left in changed.items():
            self.begun.pop(key, None)
            if left is not None:
                is_rest = key in self.moving or (key in implied.interrupted and key not in reports)
                (self.rests if is_rest else self.begun)[key] = left
        self._hold_up([key for key, left in changed.items() if left != 0])
        resized = {
            key: left for key, left in implied.resized.items() if self.begun.get(key) and key not in changed
        }
        self.begun |= resized
        self._draft.notes += [f"by the export, {how_far(self._draft, *each)}" for each in resized.items()]
        self._finish_before([key for key in (*changed, *resized) if key in self.begun])
        self._share_units()

    def _of_their_loads(self, reports: dict[Key, float | None]) -> dict[Key, float | None]:
        """What is said of a step in an oven holds for the others in there."""
        return {
            member: left
            for key, left in reports.items()
            if left is not None and key not in self.moving and key in self.begun
            for member in self._plan.load(key)
        }

    def _hold_up(self, unfinished: list[Key]) -> None:
        """The steps after these have not begun, unless they were passed some of the parts."""
        taken = []
        while unfinished:
            key = unfinished.pop()
            for later in (later for later in self._order.later[key] if later not in self._held_up):
                transfer, stated = self._plan.transfer_into(later), self._stated.get(later)
                if stated == 0:
                    self._draft.faults.append(
                        f"{step_name(later)} is reported as done, but work before it is not"
                    )
                elif transfer and later in self.begun and self._has_passed_on(key, transfer, stated):
                    if not self.begun[later]:
                        self.begun[later] = transfer * self._plan.length(later)
                        unfinished += [later] * bool(self.begun[later])
                    if self.begun[later]:
                        continue
                left = self.begun.pop(later, None)
                if left and (stated or (transfer and key in self.rests)):
                    self.rests[later] = left
                elif left is not None and later not in self._stated:
                    taken.append(later)
                self._held_up.add(later)
                unfinished.append(later)
        if taken:
            self._draft.notes.append(f"{step_names(taken)} can't have begun, as work before it is not done")

    def _has_passed_on(self, key: Key, transfer: float, next_is_begun: float | None) -> bool:
        most_left = (1 - transfer) * self._plan.length(key)
        return key in self.begun and (bool(next_is_begun) or self.begun[key] <= most_left + noise(most_left))

    def _finish_before(self, started: list[Key]) -> None:
        """The steps before these are done, but for one that is under way and passes parts on."""
        seen = set[Key]()
        while started:
            key = started.pop()
            for earlier in self._order.earlier[key]:
                if not (self.begun[key] and self._plan.transfer_into(key) and self.begun.get(earlier)):
                    was_open = self.begun.get(earlier) != 0
                    self.begun[earlier] = 0
                    if was_open:
                        seen.discard(earlier)
                if earlier not in seen:
                    seen.add(earlier)
                    started.append(earlier)

    def _share_units(self) -> None:
        """A unit serves one step. A step that overruns keeps it, unless later work with it is done."""
        plan, users = self._plan, defaultdict[Unit, list[Key]](list)
        for key in self.begun:
            for unit in plan.units(key):
                users[unit].append(key)
        running = sorted(
            (key for key, left in self.begun.items() if left), key=lambda key: plan.rows[key].start
        )
        unplanned = {key for key in running if key in self._stated or not plan.left.get(key)}
        for key in running:
            units = sorted(plan.units(key, self.begun[key])) if key in self.begun else []
            if gone := [unit for unit in units if unit in self._draft.retired]:
                self._interrupt(key, f"{gone[0].id} no longer has a unit {gone[0].number}")
            elif units and key in unplanned:
                self._claim(key, {unit: users[unit] for unit in units}, unplanned)

    def _claim(self, key: Key, users: dict[Unit, list[Key]], unplanned: set[Key]) -> None:
        plan, in_the_way = self._plan, dict[str, list[Key]]()
        for unit, keys in users.items():
            others = [other for other in keys if other in self.begun and other not in plan.load(key)]
            busy = {
                other
                for other in others
                if self.begun[other] and unit in plan.units(other, self.begun[other])
            }
            later = {
                other for other in others if plan.rows[key].start < plan.takes_at(other, unit) < plan.now
            }
            if busy != later or busy & unplanned:
                self._interrupt(
                    key,
                    f"{unit.id} counts as having gone on to other work",
                    "; report that other work if it has not begun",
                )
                return
            in_the_way[unit.id] = sorted(busy)
        for name, keys in in_the_way.items():
            if taken := [other for other in keys if self.begun.pop(other, None)]:
                self._draft.notes.append(f"{step_names(taken)} can't have begun, as {name} is still busy")
                self._hold_up(taken)

    def _interrupt(self, key: Key, reason: str, advice: str = "") -> None:
        self.rests[key] = self.begun.pop(key)
        self._draft.notes.append(f"{reason}, so the rest of {step_name(key)} is planned anew{advice}")
        self._hold_up([key])
