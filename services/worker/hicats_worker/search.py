"""The call of `jsp.solve` for one attempt, on a thread of its own."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from redis.exceptions import RedisError

import jsp
from hicats_worker.continuation import Continuation
from hicats_worker.journal import Journal
from hicats_worker.kernels import Kernels
from hicats_worker.recorder import Recorder
from hicats_worker.watchdog import Watchdog
from jsp.model.errors import InputError, NoPlanError
from jsp.model.progress import Generation
from jsp.model.result import Result
from runlog import events
from runlog.errors import UnknownRunError
from runlog.lease import Lease
from runlog.reader import RunReader
from runlog.state import Run

POLL_SECONDS = 0.05

Answer = TypeVar("Answer")

log = logging.getLogger(__name__)


class _InterruptedError(Exception):
    """The attempt was told to end before its search began."""


class Search:
    """Searches one island from its checkpoint, and reports to the journal.

    Attributes
    ----------
    ending
        The run's final event, once the thread has ended, unless the search was interrupted.
    foreign_checkpoints
        Other islands' checkpoints, which the search takes its immigrants from.
    """

    def __init__(
        self,
        reader: RunReader,
        lease: Lease,
        recorder: Recorder,
        journal: Journal,
        watchdog: Watchdog,
        interrupted: Callable[[], bool],
    ) -> None:
        self.ending: events.Finished | events.Failed | None = None
        self.foreign_checkpoints: deque[bytes] = deque(maxlen=1)
        self._reader, self._lease, self._recorder = reader, lease, recorder
        self._journal, self._watchdog = journal, watchdog
        self._interrupted = interrupted
        self._called = 0.0
        self._continuation: Continuation

    def start(self, kernels: Kernels, threads: int) -> threading.Thread:
        """Begin. Compiling and preparing can't be interrupted, so the thread may have to be left behind."""
        thread = threading.Thread(target=self._run, args=(kernels, threads), name="search", daemon=True)
        thread.start()
        return thread

    def _run(self, kernels: Kernels, threads: int) -> None:
        try:
            self.ending = self._search(kernels, threads)
        except (_InterruptedError, UnknownRunError):
            return
        except Exception as error:
            log.exception("run %s: the search failed", self._lease.run_id)
            self.ending = events.Failed(faults=(f"The search failed unexpectedly: {error!r}",))

    def _search(self, kernels: Kernels, threads: int) -> events.Finished | events.Failed | None:
        run_id = self._lease.run_id
        # Redis must know that this worker has the run before the run can kill it, or that would not count.
        while not self._recorder.acknowledged.wait(POLL_SECONDS):
            self._wait_for_redis()
        problem = self._read(lambda: self._reader.problem(run_id))
        while not kernels.done.wait(POLL_SECONDS):
            self._end_if_interrupted()
            if kernels.compiling:
                self._on_compile()
        return self._work(problem, threads)

    def _work(self, problem: jsp.Problem, threads: int) -> events.Finished | events.Failed | None:
        run_id = self._lease.run_id
        try:
            result = self._solve_from_checkpoint(problem, threads)
        except InputError as error:
            if self._interrupted():
                return None
            run = self._read(lambda: self._reader.run(run_id))
            if run.plan is None or not isinstance(error, NoPlanError):
                return events.Failed(faults=error.faults)
            return events.Finished(ended_by="time_limit" if run.seconds_allowed else "generations")
        self._on_improvement(result)
        self._journal.search_ended(self._continuation.result(result))
        return None if result.ended_by in (None, "stop") else events.Finished(ended_by=result.ended_by)

    def _solve_from_checkpoint(self, problem: jsp.Problem, threads: int) -> Result:
        """If the library refuses the checkpoint, as it may another release's, the best plan stands in."""
        reader, run_id = self._reader, self._lease.run_id
        parent_plan, checkpoint = self._read(lambda: (reader.parent_plan(run_id), self._lease.checkpoint()))
        if checkpoint:
            log.info("run %s: goes on from its checkpoint", run_id)
        elif (run := self._read(lambda: reader.run(run_id))).resumes and run.plan and run.generation is None:
            parent_plan = self._read(lambda: reader.result(run))  # An accepted answer has only its plan.
        try:
            return self._solve(
                problem, threads, parent_plan, checkpoint=checkpoint, immigrants=self._immigrants
            )
        except NoPlanError:
            raise
        except InputError as error:
            log.warning("run %s: goes on from its best plan. %s", run_id, error)
        best = self._read(lambda: reader.result(reader.run(run_id)))
        return self._solve(problem, threads, best or parent_plan)

    def _solve(self, problem: jsp.Problem, threads: int, earlier: Result | None, **origin: Any) -> Result:
        run = self._read(lambda: self._reader.run(self._lease.run_id))
        self._prepare(run, max(run.seconds, self._recorder.reply.seconds or 0))
        return jsp.solve(
            problem,
            **self._continuation.settings(),
            **origin,
            threads=threads,
            start_from=earlier.schedule if earlier else None,
            on_compile=self._on_compile,
            on_generation=self._on_generation,
            on_improvement=self._on_improvement,
            on_checkpoint=self._journal.checkpoint,
            should_stop=self._on_poll,
        )

    def _prepare(self, run: Run, seconds: float) -> None:
        self._continuation = Continuation(run, self._lease.island, seconds)
        self._watchdog.mark_preparing()
        self._called = time.monotonic()

    def _read(self, question: Callable[[], Answer]) -> Answer:
        """The answer, once Redis is there to give it."""
        while True:
            try:
                return question()
            except RedisError:
                self._wait_for_redis()

    def _wait_for_redis(self) -> None:
        self._end_if_interrupted()
        self._watchdog.mark_preparing()  # An outage is no stall.
        time.sleep(POLL_SECONDS)

    def _end_if_interrupted(self) -> None:
        if self._interrupted():
            raise _InterruptedError

    def _immigrants(self) -> list[bytes]:
        return [self.foreign_checkpoints.pop()] if self.foreign_checkpoints else []

    def _on_compile(self) -> None:
        if not self._watchdog.compiling:
            self._journal.compiling()
        self._watchdog.mark_compiling()

    def _on_poll(self) -> bool:
        self._note_searching()
        return self._interrupted()

    def _on_generation(self, generation: Generation) -> None:
        self._note_searching()
        self._watchdog.mark_generation()
        if numbered := self._continuation.generation(generation):
            self._journal.generation(numbered)

    def _on_improvement(self, result: Result) -> None:
        self._note_searching()
        if self._continuation.is_better(result):
            self._journal.plan(self._continuation.result(result))
            self._recorder.request_flush()

    def _note_searching(self) -> None:
        """The search's first call back is the only sign that compiling and preparing are over."""
        if not self._watchdog.searching:
            preparing = 0 if self._watchdog.compiling else time.monotonic() - self._called
            self._journal.searching(self._continuation.seconds + preparing)
        self._watchdog.mark_searching()
