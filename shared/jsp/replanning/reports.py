"""What is left of each operation: what the plan says, corrected by the planner's reports."""

from collections import defaultdict
from collections.abc import Iterable

from jsp.model.calendars import OpenTime, noise
from jsp.model.changes import Progress
from jsp.model.result import Schedule
from jsp.model.wording import listing, step_name
from jsp.replanning.draft import Draft, Key


class WorkLeft:
    """`begun` has the work left of what is done or under way. `rests` has that of what was interrupted."""

    def __init__(self, draft: Draft, schedule: Schedule) -> None:
        self._draft = draft
        self.rows = {(row.job, row.step): row for row in schedule}
        open_time, now = OpenTime(draft.original), draft.now
        self.begun: dict[Key, float] = {
            key: sum(up - down for down, up in open_time.pieces(row.machine, now, max(now, row.end)))
            for key, row in self.rows.items()
            if row.start < now - noise(now) or draft.operation(key).begun
        }
        self.rests: dict[Key, float] = {}
        self._earlier: dict[Key, list[Key]] = {}
        self._later: dict[Key, list[Key]] = defaultdict(list)

    def correct(self, progress: Iterable[Progress], known_done: Iterable[Key]) -> None:
        """Apply reports, and all that follows from them."""
        reports = dict.fromkeys(known_done, 0.0) | self._reports(progress)
        if not reports:
            return
        self._link_steps()
        unfinished = [key for key, left in reports.items() if left]
        untouched = {key for key in unfinished if abs(reports[key] - self._whole(key)) <= noise(reports[key])}
        held_up = _reach(unfinished, self._later)
        self._take_back([*untouched, *held_up], reports, "can't have begun, as work before it is not done")
        started = {key: left for key, left in reports.items() if key not in untouched}
        for key in sorted(started.keys() & held_up):
            self.rests[key] = started.pop(key)
            if not self.rests[key]:
                self._draft.faults.append(f"{step_name(*key)} is reported as done, but work before it is not")
        for key in _reach(started, self._earlier):
            self.begun[key] = 0
        self.begun |= started
        self._share_units({key: left for key, left in started.items() if left})

    def _reports(self, progress: Iterable[Progress]) -> dict[Key, float]:
        draft, reports = self._draft, dict[Key, float]()
        for report in progress:
            if not draft.knows_step(report, "progress"):
                continue
            key, left = (report.job, report.step), report.remaining
            if reports.setdefault(key, left) != left:
                draft.faults.append(
                    f"progress has {step_name(*key)} twice, with {reports[key]} and {left} left"
                )
            state = f"has {draft.clock.length_text(left)} of work left" if left else "is done"
            draft.notes.append(f"{step_name(*key)} {state}")
        return reports

    def _link_steps(self) -> None:
        jobs = self._draft.jobs
        for job, step in self.rows:
            parts = [(part, len(jobs[part].operations)) for part in jobs[job].after]
            self._earlier[job, step] = [(job, step - 1)] if step > 1 else parts
            for earlier in self._earlier[job, step]:
                self._later[earlier].append((job, step))

    def _whole(self, key: Key) -> float:
        return self._draft.operation(key).durations[self.rows[key].machine]

    def _take_back(self, keys: Iterable[Key], reports: dict[Key, float], reason: str) -> None:
        taken = [key for key in keys if self.begun.pop(key, None) is not None and key not in reports]
        if taken:
            self._draft.notes.append(f"{listing([step_name(*key) for key in sorted(taken)])} {reason}")

    def _share_units(self, running: dict[Key, float]) -> None:
        """A unit runs one operation. A step that overruns keeps it, unless later work on it is done."""
        on_unit = defaultdict(list)
        for key in self.begun:
            on_unit[self.rows[key].machine, self.rows[key].unit].append(key)
        for key in sorted(running, key=lambda key: self.rows[key].start):
            row = self.rows[key]
            others = [
                other for other in on_unit[row.machine, row.unit] if other != key and other in self.begun
            ]
            busy = [other for other in others if self.begun[other]]
            later = [other for other in others if row.start < self.rows[other].start < self._draft.now]
            if all(other in later and other not in running for other in busy) and set(later) <= set(busy):
                self._take_back(busy, running, f"can't have begun, as {row.machine} is still busy")
            else:
                self.rests[key] = self.begun.pop(key)
                self._draft.notes.append(
                    f"{row.machine} counts as having gone on to other work, so the rest of {step_name(*key)} "
                    "is planned anew; report that other work if it has not begun"
                )


def _reach(keys: Iterable[Key], neighbours: dict[Key, list[Key]]) -> set[Key]:
    """All that lies one or more links from any of the keys."""
    found: set[Key] = set()
    pending = list(keys)
    while pending:
        new = set(neighbours.get(pending.pop(), ())) - found
        found |= new
        pending += new
    return found
