"""Reading runs."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from redis.exceptions import OutOfMemoryError

from jsp.model.problem import Problem
from jsp.model.progress import Generation
from jsp.model.result import Result
from runlog import codec, events, history, keys, state, streams
from runlog.connection import Connection
from runlog.errors import UnknownRunError
from runlog.history import KeptPlan
from runlog.state import Run


class RunReader:
    """The runs in one Redis. Methods that take an id raise `UnknownRunError` if there is no such run."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._redis = connection.redis

    def run(self, run_id: str) -> Run:
        """The run's state: its snapshot, with the events since then folded in."""
        run = streams.snapshot(self._redis, keys.of_run(run_id, "snapshot"), Run)
        known = run.last_event if run else 0
        for text in self.all_events(run_id, known):
            event = events.parse_event(text)
            if isinstance(event, events.Submitted):
                run = state.begin(run_id, event)
            elif run:
                run = state.apply(run, event)
        if run is None:
            raise UnknownRunError(run_id)
        if run.last_event - known >= (1 if run.ended else streams.SNAPSHOT_AFTER_EVENTS):
            with suppress(OutOfMemoryError):
                self.connection.transition("snapshot", run_id, run.model_dump_json())
        return run

    def runs(self, offset: int, limit: int, index: str = keys.RUNS) -> tuple[list[Run], int]:
        """One page of runs, newest first, and how many there are in all."""
        page = self.existing(self._redis.zrevrange(index, offset, offset + limit - 1))
        return page, self._redis.zcard(index)

    def replans(self, run_id: str) -> list[Run]:
        """The runs that were planned from this one, newest first."""
        return self.existing(self._redis.zrevrange(keys.of_run(run_id, "replans"), 0, -1))

    def existing(self, run_ids: Iterable[bytes]) -> list[Run]:
        """The runs that an index names, less any that was deleted a moment ago."""
        found = []
        for run_id in run_ids:
            with suppress(UnknownRunError):
                found.append(self.run(run_id.decode()))
        return found

    def events(self, run_id: str, after: int, wait_ms: int | None = None) -> streams.Page:
        """The next page of events, each as its id and its JSON. Waits up to `wait_ms` for the first."""
        return streams.page(self._redis, keys.of_run(run_id, "events"), after, wait_ms)

    def all_events(self, run_id: str, after: int = 0) -> Iterator[bytes]:
        """The JSON of every event after this id."""
        return (text for _, text in streams.entries(self._redis, keys.of_run(run_id, "events"), after))

    def history(self, run: Run, limit: int = 500) -> list[Generation]:
        """At most `limit` of the run's generations, evenly spread over time."""
        return history.generations(self.connection, run, limit)

    def plans(self, run: Run, limit: int = 200) -> list[KeptPlan]:
        """At most `limit` of the run's kept plans, oldest first, with the first and the best."""
        return history.kept_plans(self.connection, run, limit)

    def problem_json(self, run_id: str) -> bytes:
        """The run's problem, as JSON."""
        return codec.unpack(self._stored_problem(run_id))

    def problem(self, run_id: str) -> Problem:
        """The run's problem."""
        return codec.unpack_problem(self._stored_problem(run_id))

    def parent_plan(self, run_id: str) -> Result | None:
        """The plan that a replan starts from."""
        stored = self._redis.get(keys.of_run(run_id, "parent-plan"))
        return codec.unpack_result(stored) if stored else None

    def result(self, run: Run, plan: int | None = None) -> Result | None:
        """The best plan with the run's figures as they now stand, or an earlier `plan` with its own.

        None if there is no such plan.
        """
        wanted = run.plan if plan is None else plan
        if wanted is None:
            return None
        stored = self._redis.hget(keys.of_run(run.id, "plans"), wanted)
        if stored is None:  # The best may have been thinned out since `run` was read.
            latest = self.run(run.id)
            return self.result(latest) if plan is None and latest.plan != run.plan else None
        found = codec.unpack_result(stored)
        if wanted != run.plan:
            return replace(found, ended_by=None)
        return replace(
            found,
            status=run.status or found.status,
            lower_bound=run.lower_bound or found.lower_bound,
            generations=run.generation or 0,
            seconds=run.seconds,
            moves=max(run.moves, found.moves),
            ended_by=run.ended_by,
        )

    def _stored_problem(self, run_id: str) -> bytes:
        stored: bytes | None = self._redis.get(keys.of_run(run_id, "problem"))
        if stored is None:
            raise UnknownRunError(run_id)
        return stored
