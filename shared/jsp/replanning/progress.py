"""Writing the past into the problem, so that it stays put however often the shop is replanned."""

from collections.abc import Iterable

from jsp.model.calendars import OpenTime, noise
from jsp.model.changes import Progress
from jsp.model.numbers import exact, plain
from jsp.model.problem import Begun, Operation, Option, SetupBegun
from jsp.model.result import Schedule, ScheduledOperation
from jsp.model.wording import step_name
from jsp.replanning.draft import Draft, Key
from jsp.replanning.reports import WorkLeft


class Past:
    """What has happened by the draft's `now`, going by the old plan and by reports."""

    def __init__(
        self, draft: Draft, schedule: Schedule, progress: Iterable[Progress], known_done: Iterable[Key]
    ) -> None:
        self._draft = draft
        self._old_hours = OpenTime(draft.original)
        self._left = WorkLeft(draft, schedule)
        self._left.correct(progress, known_done)

    def record(self) -> None:
        """Mark the draft's operations. Its machines must be final: work under way ends by their open time."""
        draft = self._draft
        hours = OpenTime(draft.problem())
        for job in list(draft.jobs.values()):
            steps = enumerate(job.operations, 1)
            operations = tuple(self._recorded((job.id, step), operation, hours) for step, operation in steps)
            draft.jobs[job.id] = job.model_copy(update={"operations": operations})

    def _recorded(self, key: Key, operation: Operation, hours: OpenTime) -> Operation:
        draft, row = self._draft, self._left.rows[key]
        update: dict[str, object] = {"begun": None, "setup_begun": None}
        if key in self._left.begun:
            update |= {"begun": self._begun(row, self._left.begun[key], hours), "pin": None}
        elif key in self._left.rests:
            update |= {"rest": Option(machine=row.machine, duration=self._left.rests[key]), "pin": None}
        elif row.start < draft.now - noise(draft.now):
            if operation.pin:
                draft.notes.append(f"the pin of {step_name(*key)} has passed, and is taken out")
                update["pin"] = None
        elif not operation.begun and (since := self._setup_start(row)) < draft.now:
            update["setup_begun"] = SetupBegun(machine=row.machine, unit=row.unit, start=since)
        is_same = all(getattr(operation, field) == value for field, value in update.items())
        return operation if is_same else operation.model_copy(update=update)

    def _setup_start(self, row: ScheduledOperation) -> float:
        return plain(exact(self._old_hours.setup_span(row.machine, row.start, row.setup)))

    def _begun(self, row: ScheduledOperation, left: float, hours: OpenTime) -> Begun:
        """Work that was not planned to have begun has no known times, so it counts from now."""
        now = self._draft.now
        start, end = min(row.start, now), row.end
        if left:
            span = hours.place(row.machine, now, left)
            if span is None:
                self._draft.faults.append(
                    f"{step_name(row.job, row.step)} is under way on {row.machine}, "
                    "which is never open long enough to end it"
                )
            elif abs(span[1] - end) > noise(end):
                end = plain(exact(span[1]))
        elif end > now:
            end = max((up for _, up in self._old_hours.pieces(row.machine, start, now)), default=start)
        setup = row.setup if row.start <= now else 0
        return Begun.model_construct(machine=row.machine, unit=row.unit, start=start, end=end, setup=setup)
