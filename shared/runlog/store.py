"""Submitting, reading, stopping and deleting runs."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from typing import TypeVar

from jsp.model.bulk import collector_paused
from jsp.model.errors import InputError
from jsp.model.problem import Problem
from jsp.model.progress import Generation
from jsp.model.result import Result
from jsp.model.settings import Settings
from runlog import codec, events, keys, state
from runlog.connection import Connection
from runlog.state import Run

PAGE_OF_EVENTS = 100
SNAPSHOT_AFTER_EVENTS = 10

Item = TypeVar("Item")


class UnknownRunError(LookupError):
    """There is no run with this id."""


class RunStore:
    """The runs in one Redis. Methods that take an id raise `UnknownRunError` if there is no such run."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._redis = connection.redis

    def submit(
        self, problem: Problem, settings: Settings, name: str, idempotency_key: str | None = None
    ) -> Run:
        """Queue a run, or return the one that this key and this request made before."""
        event = events.Submitted(
            name=name,
            settings=settings,
            minimised=settings.objective or problem.default_objective,
            jobs=len(problem.jobs),
            machines=len(problem.all_machines()),
            operations=sum(len(job.operations) for job in problem.jobs),
        )
        new_id, stored = secrets.token_hex(8), codec.pack_problem(problem)
        # Without a key of the caller's, the new id keeps a resent command from queueing the run twice.
        request = keys.REQUEST_PREFIX + sha256((idempotency_key or new_id).encode()).hexdigest()
        fingerprint = sha256(stored + event.model_dump_json(exclude={"at"}).encode()).hexdigest()
        run_id = self.connection.transition(
            "submit", new_id, codec.pack_event(event), stored, request, fingerprint
        )
        if run_id is None:
            raise InputError("This Idempotency-Key was already used for a different request.")
        return self.run(run_id.decode())

    def stop(self, run_id: str) -> Run:
        """Ask a run to end with its best plan. Has no effect once it has ended."""
        requested, stopped = events.StopRequested(), events.Finished(ended_by="stop")
        self.connection.transition("stop", run_id, codec.pack_event(requested), codec.pack_event(stopped))
        return self.run(run_id)

    def delete(self, run_id: str) -> None:
        """Remove all that is kept of a run. A worker that holds it gives up at its next write."""
        if not self.connection.transition("delete", run_id):
            raise UnknownRunError(run_id)

    def run(self, run_id: str) -> Run:
        """The run's state: its snapshot, with the events since then folded in."""
        snapshot = self._redis.get(keys.of_run(run_id, "snapshot"))
        run = Run.model_validate_json(snapshot) if snapshot else None
        known = run.last_event if run else 0
        while page := self.events(run_id, after=run.last_event if run else 0):
            for _, text in page:
                event = events.parse_event(text)
                if isinstance(event, events.Submitted):
                    run = state.begin(run_id, event)
                elif run:
                    run = state.apply(run, event)
        if run is None:
            raise UnknownRunError(run_id)
        if run.last_event - known >= (1 if run.ended else SNAPSHOT_AFTER_EVENTS):
            self.connection.transition("snapshot", run_id, run.model_dump_json())
        return run

    def runs(self, offset: int, limit: int) -> tuple[list[Run], int]:
        """One page of runs, newest first, and how many there are in all."""
        page = []
        for run_id in self._redis.zrevrange(keys.RUNS, offset, offset + limit - 1):
            try:
                page.append(self.run(run_id.decode()))
            except UnknownRunError:  # Deleted a moment ago.
                continue
        return page, self._redis.zcard(keys.RUNS)

    def events(self, run_id: str, after: int, wait_ms: int | None = None) -> list[tuple[int, bytes]]:
        """The next page of events, each as its id and its JSON. Waits up to `wait_ms` for the first."""
        streams = self._redis.xread({keys.of_run(run_id, "events"): f"0-{after}"}, PAGE_OF_EVENTS, wait_ms)
        entries = streams[0][1] if streams else []
        return [(int(entry_id[2:]), codec.unpack(fields[b"event"])) for entry_id, fields in entries]

    def history(self, run: Run, limit: int = 500) -> list[Generation]:
        """At most `limit` of the run's generations, evenly spread. Reads a bounded number of events."""
        pipeline = self._redis.pipeline(transaction=False)
        ids = range(1, run.last_event + 1)
        # The first and last generations lie near the ends of the stream, but not at them.
        for event_id in sorted({*ids[:20], *_spread(ids, 2 * limit), *ids[-20:]}):
            pipeline.xrange(keys.of_run(run.id, "events"), f"0-{event_id}", f"0-{event_id}")
        generations: list[Generation] = []
        for entries in filter(None, pipeline.execute()):
            event = events.parse_event(codec.unpack(entries[0][1][b"event"]))
            if isinstance(event, events.Generations):
                generations += event.generations
        return _spread(generations, limit)

    def problem_json(self, run_id: str) -> bytes:
        """The run's problem, as JSON."""
        return codec.unpack(self._stored_problem(run_id))

    def problem(self, run_id: str) -> Problem:
        """The run's problem."""
        stored = self._stored_problem(run_id)
        with collector_paused():
            return _parse_problem(stored)

    def result(self, run: Run) -> Result | None:
        """The run's best plan, with the figures of the search as they now stand. None until there is one."""
        if run.plan is None:
            return None
        stored = self._redis.hget(keys.of_run(run.id, "plans"), run.plan)
        if stored is None:  # Thinned out since `run` was read.
            latest = self.run(run.id)
            return self.result(latest) if latest.plan != run.plan else None
        found = codec.unpack_result(stored)
        return replace(
            found,
            status=run.status or found.status,
            lower_bound=run.lower_bound or found.lower_bound,
            generations=run.generation or 0,
            seconds=run.seconds,
            moves=run.moves or found.moves,
            ended_by=run.ended_by,
        )

    def _stored_problem(self, run_id: str) -> bytes:
        stored: bytes | None = self._redis.get(keys.of_run(run_id, "problem"))
        if stored is None:
            raise UnknownRunError(run_id)
        return stored


@lru_cache(maxsize=2)
def _parse_problem(stored: bytes) -> Problem:
    """Cached, because a live page asks for the same problem with each new plan."""
    return Problem.model_validate_json(codec.unpack(stored))


def _spread(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` items at even steps, with the first and the last."""
    if len(items) <= count:
        return list(items)
    return [items[index * (len(items) - 1) // (count - 1)] for index in range(count)]
