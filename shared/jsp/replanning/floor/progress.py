"""How far steps are, by the floor's reports. A step of which nothing is said or follows goes as planned."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from jsp.model.calendars import OpenTime, noise
from jsp.model.numbers import exact, plain
from jsp.model.reports import Report, outages, step_states, time_of
from jsp.model.step_order import StepOrder
from jsp.model.wording import count
from jsp.replanning.draft import Draft, Key, Unit, step_names
from jsp.replanning.floor.outages import went_down
from jsp.replanning.old_plan import OldPlan
from jsp.replanning.reports import Implied

# What is taken to be left of a step that should have ended, and is still going.
_SHARE_OF_AN_OVERRUN = 0.1


class FloorProgress:
    """`steps` has the state of each step that was reported. The draft's hours must be final."""

    def __init__(self, draft: Draft, plan: OldPlan, reports: Sequence[Report]) -> None:
        self._draft, self._plan, self._reports = draft, plan, reports
        self.steps = {
            key: state for key, state in step_states(reports, draft.clock).items() if key in plan.rows
        }

    def merged_with(self, export: Implied) -> Implied:
        """A step is done if either says so. Of one under way, the export may know better how much is left."""
        if not self._reports:
            return export
        plan, order = self._plan, StepOrder(self._draft.jobs.values())
        done = {key for key, state in self.steps.items() if state.is_done}
        done |= {member for key in done for member in plan.load(key) if member not in self.steps}
        done |= {key for key, left in (export.left | export.resized).items() if left == 0}
        going = [key for key, state in self.steps.items() if state.is_running and key not in done]
        # A step that passes parts on may be under way together with the next.
        feeding = {(key[0], key[1] - 1) for key in going if plan.transfer_into(key)} - order.all_before(done)
        done |= order.all_before([*done, *going]) - feeding
        running = {key: self._left(key, export) for key in going if key not in done}
        running = {member: left for key, left in running.items() for member in plan.load(key)} | running
        running = {key: left for key, left in running.items() if key not in done}
        settled = done | running.keys() | feeding
        waiting = {key for key in self.steps if key not in settled} | self._displaced(running, settled)
        left = {key: left for key, left in export.left.items() if key not in feeding}
        left |= self._held_up(settled | waiting | export.left.keys()) | dict.fromkeys(waiting) | running
        left |= dict.fromkeys(done, 0)
        self._note(running, left)
        return Implied(left, export.resized, self._interrupted(running))

    @cached_property
    def _hours(self) -> OpenTime:
        return OpenTime(self._draft.problem())

    def _time(self, report: Report) -> float | None:
        time = time_of(report.at, self._draft.clock)
        return None if time is None else min(time, self._draft.now)

    def _open_since(self, key: Key, since: float) -> float:
        row, now = self._plan.rows[key], self._draft.now
        hours = self._hours.holding(row.machine, row.unit, (h for h in row.work_holds if h.end >= row.end))
        return sum(closes - opens for opens, closes in hours.pieces(min(since, now), now))

    def _left(self, key: Key, export: Implied) -> float:
        plan, (began, latest) = self._plan, self.steps[key]
        if latest.done is None and (listed := export.left.get(key) or export.resized.get(key)):
            return listed
        since, length = self._time(latest if latest.done is not None else began or latest), plan.length(key)
        if (begun := plan.operation(key).begun) and (since or 0) <= plan.made_at and latest.done is None:
            # The plan has taken the report in, and may know more.
            left = plan.work(key, plan.made_at) - self._open_since(key, max(plan.made_at, begun.start))
        elif latest.done is not None:
            whole = plan.whole(key) if len(plan.load(key)) == 1 else length
            left = (1 - latest.done) * whole - (0 if since is None else self._open_since(key, since))
        else:
            left = plan.left.get(key, length) if since is None else length - self._open_since(key, since)
        return plain(exact(left)) if left > noise(length) else _share_of(length)

    def _displaced(self, running: dict[Key, float], settled: set[Key]) -> set[Key]:
        """The steps that were planned to have begun with a unit that is still at other work."""
        plan, since = self._plan, dict[Unit, float]()
        for key, left in running.items():
            for unit in plan.units(key, left):
                since[unit] = min(since.get(unit, math.inf), plan.rows[key].start)
        return {
            key
            for key, left in plan.left.items()
            if key not in settled and not self._was_done(key)
            for unit in plan.units(key) & since.keys()
            if (left and unit in plan.units(key, left)) or plan.takes_at(key, unit) > since[unit]
        }

    def _held_up(self, known: set[Key]) -> dict[Key, float | None]:
        """The work that was planned while a machine was down, as far as it can't have been made up since."""
        plan, lost = self._plan, defaultdict[Key, float](float)
        for outage in outages(self._reports, self._draft.clock):
            down = max(went_down(self._draft, outage), plan.made_at)
            up = self._time(outage.up) if outage.up else None
            for key in plan.left.keys() - known:
                row = plan.rows[key]
                if row.machine == outage.down.machine and outage.down.unit in (None, row.unit):
                    lost[key] += plan.work(key, down, self._draft.now if up is None else up)
        left = {
            key: plan.left[key] + work - self._open_since(key, plan.rows[key].end)
            for key, work in lost.items()
        }
        return {
            key: plain(exact(work)) if work < plan.length(key) - noise(work) else None
            for key, work in left.items()
            if lost[key] and work > noise(work)
        }

    def _interrupted(self, running: dict[Key, float]) -> set[Key]:
        """Of two steps that are said to be running with one unit, the later to start has it."""
        holders, interrupted = dict[Unit, Key](), set[Key]()
        for key in sorted(running.keys() & self.steps.keys(), key=self._turn, reverse=True):
            units = self._plan.units(key, running[key])
            if any(holders.get(unit, key) not in self._plan.load(key) for unit in units):
                interrupted |= running.keys() & set(self._plan.load(key))
            else:
                holders |= dict.fromkeys(units, key)
        return interrupted

    def _turn(self, key: Key) -> tuple[float, int]:
        latest = self.steps[key].latest
        time = self._time(latest)
        return self._draft.now if time is None else time, latest.id

    def _was_done(self, key: Key) -> bool:
        begun = self._plan.operation(key).begun
        return begun is not None and begun.end <= self._plan.made_at

    def _note(self, running: dict[Key, float], left: dict[Key, float | None]) -> None:
        if not self.steps:
            return
        done, notes = sum(state.is_done for state in self.steps.values()), self._draft.notes
        notes.append(f"the floor reports {count(done, 'step')} done and {len(running)} under way")
        if interrupted := self._interrupted(running):
            notes.append(f"interrupted by other work, so the rest is planned anew: {step_names(interrupted)}")
        unreported = [
            key for key, work in self._plan.left.items() if not (work or key in left or self._was_done(key))
        ]
        if unreported:
            notes.append(f"not reported, and taken to have gone as planned: {step_names(unreported)}")


def _share_of(length: float) -> float:
    """In whole units where that is near enough, so that the plan's times stay whole."""
    share = exact(length) * exact(_SHARE_OF_AN_OVERRUN)
    return math.ceil(share) if share >= 1 else plain(share)
