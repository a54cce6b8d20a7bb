"""Submitting, resuming, renaming, stopping and deleting runs."""

import secrets
from collections.abc import Sequence
from hashlib import sha256
from typing import Any, NamedTuple, get_args

from jsp.model.problem import Problem
from jsp.model.result import Result
from jsp.model.settings import Settings
from runlog import codec, events, keys, ranks
from runlog.errors import KeyReusedError, QueueFullError, RunGoingError, UnknownRunError
from runlog.purpose import Asked, Basis
from runlog.reader import RunReader
from runlog.settings import RunSettings
from runlog.state import Run, begin


class Origin(NamedTuple):
    """Where a replan comes from: its parent, what changed, and the plan to start from and keep near."""

    parent: str
    notes: Sequence[str]
    plan: Result


class RunStore(RunReader):
    """The runs in one Redis, to read and to change. A full Redis still lets them be stopped and deleted."""

    def submit(
        self,
        problem: Problem,
        settings: Settings,
        name: str,
        idempotency_key: str | None = None,
        *,
        origin: Origin | None = None,
        basis: Basis | None = None,
        question: Asked | None = None,
        solved: Result | None = None,
        most_queued: int | None = None,
        fingerprint: str | None = None,
    ) -> Run:
        """Queue a run, or return the one that this key and this request made before.

        `fingerprint` says which requests are the same. By default, those that would make the same run.
        With a `question`, the run is in no list: see `questions.py`. One that is `solved` ends at once.

        Raises
        ------
        QueueFullError
            If `most_queued` runs wait already.
        """
        event = events.Submitted(
            name=name,
            parent=origin.parent if origin else None,
            notes=tuple(origin.notes) if origin else (),
            basis=basis,
            question=question,
            settings=RunSettings(**dict(settings)),
            minimised=settings.objective or problem.default_objective,
            jobs=len(problem.jobs),
            machines=len(problem.all_machines()),
            operations=sum(len(job.operations) for job in problem.jobs),
        )
        new_id, stored = secrets.token_hex(8), codec.pack_problem(problem)
        answer = self.connection.transition(
            *(_solved_submission(solved) if solved else ("submit",)),
            new_id,
            codec.pack_event(event),
            stored,
            codec.pack_result(origin.plan) if origin else b"",
            # Without a key of the caller's, the new id keeps a resent command from queueing the run twice.
            _request_key(idempotency_key or new_id),
            fingerprint or sha256(stored + event.model_dump_json(exclude={"at"}).encode()).hexdigest(),
            "" if most_queued is None else most_queued,
            *index_entry(begin(new_id, event), event.settings.seconds_allowed),
        )
        if answer == b"different":
            raise KeyReusedError
        if answer == b"full":
            raise QueueFullError
        return self.run(answer.decode())

    def requested(self, idempotency_key: str, fingerprint: str) -> Run | None:
        """The run that this key and this request made before, if it is still kept."""
        run_id, known = self._redis.hmget(_request_key(idempotency_key), "run", "fingerprint")
        return next(iter(self.existing([run_id])), None) if known == fingerprint.encode() else None

    def resume(self, run_id: str, seconds: float | None = None, *, most_queued: int | None = None) -> Run:
        """Let an ended run search on from its population, for `seconds` more or as long again.

        Raises
        ------
        RunGoingError
            If it has not ended.
        QueueFullError
            If `most_queued` runs wait already.
        """
        while (run := self.run(run_id)).ended:
            more = seconds or run.usual_seconds
            event = codec.pack_event(events.Resumed(seconds_allowed=run.seconds + more))
            limit = "" if most_queued is None else most_queued
            answer = self.connection.transition(
                "resume", run_id, run.last_event, event, ranks.first_rank(more), limit
            )
            if answer == b"full":
                raise QueueFullError
            if answer == b"resumed":
                return self.run(run_id)
        raise RunGoingError("This run is still going. It can be resumed once it has ended.")

    def rename(self, run_id: str, name: str) -> Run:
        """Give a run another name."""
        self.connection.transition("rename", run_id, codec.pack_event(events.Renamed(name=name)))
        return self.run(run_id)

    def stop(self, run_id: str) -> Run:
        """Ask a run to end with its best plan. Has no effect once it is ending."""
        packed = map(codec.pack_event, (events.StopRequested(), events.Finished(ended_by="stop")))
        self.connection.transition("stop", run_id, *packed, even_if_full=True)
        return self.run(run_id)

    def delete(self, run_id: str) -> None:
        """Remove all that is kept of a run. Its workers give up at their next write."""
        if not self._delete(run_id, last_event=""):
            raise UnknownRunError(run_id)

    def delete_if_unchanged(self, run: Run) -> bool:
        """Delete the run unless it has had an event since it was read, and say whether it was deleted."""
        return self._delete(run.id, run.last_event)

    def _delete(self, run_id: str, last_event: int | str) -> bool:
        parts = (keys.of_run(run_id, part) for part in get_args(keys.Part))
        return bool(self.connection.transition("delete", run_id, last_event, *parts, even_if_full=True))


def _solved_submission(plan: Result) -> tuple[Any, ...]:
    improved = events.Improved(**vars(plan))
    packed = map(codec.pack_event, (events.Finished(ended_by="accepted"), improved))
    return "submit_solved", *packed, codec.pack_result(plan), *improved.quality()


def _request_key(idempotency_key: str) -> str:
    return keys.REQUEST_PREFIX + sha256(idempotency_key.encode()).hexdigest()


def index_entry(run: Run, seconds_asked: float | None) -> tuple[float, str, int, int, str]:
    """The arguments of the Lua function `index`, for a run that was last given this much time."""
    rank = ranks.first_rank(seconds_asked)
    if run.question:
        rank = ranks.REMEDIES if run.question.job is None else ranks.PROMISE
    return run.submitted_at.timestamp(), run.parent or "", run.settings.workers, rank, run.shop or ""
