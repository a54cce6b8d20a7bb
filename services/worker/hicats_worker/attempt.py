"""One worker's turn at one island of a run."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from redis.exceptions import RedisError

from hicats_worker.inquiry import Inquiry
from hicats_worker.journal import Journal
from hicats_worker.kernels import Kernels
from hicats_worker.recorder import Recorder
from hicats_worker.search import Search
from hicats_worker.watchdog import Watchdog
from runlog import events
from runlog.errors import UnknownRunError
from runlog.lease import Lease
from runlog.reader import RunReader

POLL_SECONDS = 0.1
FIRST_PLAN_TIMEOUT_SECONDS = 0.15
LAST_PLAN_TIMEOUT_SECONDS = 10
SHUTDOWN_TIMEOUT_SECONDS = 1.2
SNAPSHOT_SECONDS = 30
MIGRATIONS = 10  # In a run, as far as the next two allow.
SHORTEST_MIGRATION, LONGEST_MIGRATION = 1, 30

log = logging.getLogger(__name__)


class Attempt:
    """A claimed island. `shutting_down` says when to hand it over."""

    def __init__(self, reader: RunReader, lease: Lease, shutting_down: Callable[[], bool]) -> None:
        self._reader, self._lease = reader, lease
        self._shutting_down = shutting_down
        self._run = reader.run(lease.run_id)
        is_question = self._run.question is not None
        self._watchdog = Watchdog(by_generations=self._run.settings.preset == "default" and not is_question)
        self._stalled = False
        journal = Journal(lease.island, self._run.settings.workers)
        self._recorder = Recorder(lease, journal, self._watchdog.yields_to)
        task = Inquiry if is_question else Search
        self._search = task(reader, lease, self._recorder, journal, self._watchdog, self._interrupted)

    def execute(self, kernels: Kernels, threads: int) -> bool:
        """Search until the island ends, is taken away or is handed over. False if the search hangs."""
        search = self._search.start(kernels, threads)
        self._supervise(search)
        _join(search, FIRST_PLAN_TIMEOUT_SECONDS)
        if self._watchdog.searching and not self._stalled:
            self._join_with_grace(search, LAST_PLAN_TIMEOUT_SECONDS)
        outcome = self._search.ending or self._interruption()
        self._recorder.end(outcome)
        # While Redis is away the plan exists only here, so only a shutdown gives up on writing it.
        self._join_with_grace(self._recorder.thread, float("inf"))
        words = f"handed over ({outcome.reason})" if isinstance(outcome, events.HandedOver) else outcome.type
        lost = self._recorder.reply.status == "lost"
        log.info("run %s: %s", self._run.id, "taken away or deleted" if lost else words)
        _join(search, float("inf"), unless=lambda: self._shutting_down() or self._watchdog.stalled())
        return self._shutting_down() or not search.is_alive()

    def _supervise(self, search: threading.Thread) -> None:
        """Until the search ends or should, bring it immigrants and keep the run's snapshot fresh."""
        migration = (self._run.seconds_allowed or 0) / MIGRATIONS
        periodic = {self._refresh_snapshot: float(SNAPSHOT_SECONDS)}
        if self._run.settings.workers > 1:
            periodic[self._migrate] = min(max(migration, SHORTEST_MIGRATION), LONGEST_MIGRATION)
        done = dict.fromkeys(periodic, time.monotonic())
        while search.is_alive() and not self._interrupted():
            search.join(POLL_SECONDS)
            self._stalled = self._watchdog.stalled()
            for task, interval in periodic.items():
                if time.monotonic() - done[task] >= interval:
                    done[task] = time.monotonic()
                    with suppress(RedisError, UnknownRunError):
                        task()

    def _refresh_snapshot(self) -> None:
        """So that the first to open a run that nobody watched need not fold a night's events."""
        self._reader.run(self._run.id)

    def _migrate(self) -> None:
        if checkpoint := self._lease.foreign_checkpoint():
            self._search.foreign_checkpoints.append(checkpoint)

    def _join_with_grace(self, thread: threading.Thread, seconds: float) -> None:
        _join(thread, seconds, unless=self._shutting_down)
        _join(thread, SHUTDOWN_TIMEOUT_SECONDS)

    def _interrupted(self) -> bool:
        recording = self._recorder.thread.is_alive() and self._recorder.reply.status == "held"
        return not recording or self._stalled or self._shutting_down()

    def _interruption(self) -> events.Outcome:
        status = self._recorder.reply.status
        if status == "stop":
            return events.Finished(ended_by="stop")  # Whatever is ending the run has proposed its own event.
        if self._stalled:
            return events.HandedOver(reason="stalled")
        return events.HandedOver(reason="slice" if status == "yield" else "shutdown")


def _join(thread: threading.Thread, seconds: float, unless: Callable[[], bool] = lambda: False) -> None:
    deadline = time.monotonic() + seconds
    while thread.is_alive() and time.monotonic() < deadline and not unless():
        thread.join(POLL_SECONDS)
