"""One worker's turn at a run."""

import logging
import threading
import time
from collections.abc import Callable

from redis.exceptions import RedisError

import jsp
from hicats_worker.continuation import Continuation
from hicats_worker.kernels import Kernels
from hicats_worker.recorder import Recorder
from jsp.model.errors import InputError
from jsp.model.progress import Generation
from jsp.model.result import Result
from runlog import events
from runlog.lease import Lease
from runlog.store import RunStore, UnknownRunError

POLL_SECONDS = 0.05
FIRST_PLAN_PATIENCE_SECONDS = 0.15
SHUTDOWN_PATIENCE_SECONDS = 2

log = logging.getLogger(__name__)


class Attempt:
    """A claimed run. `shutting_down` says when to hand it over."""

    def __init__(self, store: RunStore, lease: Lease, shutting_down: Callable[[], bool]) -> None:
        run = store.run(lease.run_id)
        self._run_id = run.id
        self._store = store
        self._shutting_down = shutting_down
        self._continuation = Continuation(run)
        self._recorder = Recorder(lease, run.seconds)
        self._charged_since: float | None = None
        self._compiling = self._searching = False
        self._outcome: events.Outcome | None = None

    def carry_out(self, kernels: Kernels, threads: int | None) -> None:
        """Search until the run ends, is taken away or must be handed over."""
        # Compiling and preparing a big shop can't be interrupted, so Stop must be able to leave them behind.
        search = threading.Thread(target=self._search, args=(kernels, threads), name="search", daemon=True)
        search.start()
        self._join(search, unless=self._should_stop)
        search.join(FIRST_PLAN_PATIENCE_SECONDS)
        self._join(search, unless=lambda: not self._searching)
        outcome = self._outcome or self._interruption()
        self._recorder.end(outcome)
        # While Redis is away the plan exists only here, so only a shutdown gives up on writing it.
        self._join(self._recorder.thread, unless=self._shutting_down)
        self._recorder.thread.join(SHUTDOWN_PATIENCE_SECONDS)
        lost = self._recorder.standing == "lost"
        log.info(
            "run %s: %s", self._run_id, "taken away or deleted" if lost else outcome.type.replace("_", " ")
        )
        self._join(search, unless=self._shutting_down)

    @staticmethod
    def _join(thread: threading.Thread, unless: Callable[[], bool]) -> None:
        while thread.is_alive() and not unless():
            thread.join(POLL_SECONDS)

    def _search(self, kernels: Kernels, threads: int | None) -> None:
        """Sets the outcome, unless the attempt is interrupted."""
        try:
            self._outcome = self._solve(kernels, threads)
        except InputError as error:
            self._outcome = None if self._should_stop() else self._continuation.without_plan(error)
        except (RedisError, UnknownRunError):
            self._outcome = events.HandedOver(reason="lost")
        except Exception as error:
            log.exception("run %s: the search failed", self._run_id)
            self._outcome = events.Failed(faults=(f"The search failed unexpectedly: {error!r}",))

    def _solve(self, kernels: Kernels, threads: int | None) -> events.Finished | None:
        problem = self._store.problem(self._run_id)
        while not kernels.done.wait(POLL_SECONDS):
            if self._should_stop():
                return None
            if kernels.compiling:
                self._on_compile()
        self._charged_since = time.monotonic()
        result = jsp.solve(
            problem,
            **self._continuation.settings(),
            threads=threads,
            on_compile=self._on_compile,
            on_generation=self._on_generation,
            on_improvement=self._on_improvement,
            should_stop=self._on_poll,
        )
        self._on_improvement(result)
        if result.ended_by == "stop" and self._recorder.standing != "stop":
            return None
        return self._continuation.finished(result)

    def _should_stop(self) -> bool:
        return self._recorder.standing != "held" or self._shutting_down()

    def _interruption(self) -> events.Outcome:
        if self._recorder.standing == "stop":
            return events.Finished(ended_by="stop")
        return events.HandedOver(reason="shutdown")

    def _on_compile(self) -> None:
        self._charged_since = None
        if not self._compiling:
            self._compiling = True
            self._recorder.compiling()

    def _on_poll(self) -> bool:
        self._note_searching()
        return self._should_stop()

    def _on_generation(self, generation: Generation) -> None:
        self._note_searching()
        self._recorder.generation(self._continuation.generation(generation))

    def _on_improvement(self, result: Result) -> None:
        self._note_searching()
        if better := self._continuation.improvement(result):
            self._recorder.plan(better)

    def _note_searching(self) -> None:
        """The search's first call back is the only sign that compiling and preparing are over."""
        if not self._searching:
            self._searching = True
            self._recorder.start_clock(self._charged_since or time.monotonic())
