"""The Celery worker: one run at a time, in a child process that Celery replaces if it dies."""

import logging
import os
import socket
import threading
import time
import warnings
from contextlib import suppress
from ctypes import c_bool
from multiprocessing.sharedctypes import RawValue
from typing import Any

from celery import signals
from celery.exceptions import SecurityWarning
from redis.exceptions import RedisError

from hicats_worker.attempt import Attempt
from hicats_worker.kernels import Kernels
from runlog.connection import Connection
from runlog.lease import Lease
from runlog.queue import WAKE_TASK, RunQueue
from runlog.store import RunStore, UnknownRunError

HEARTBEAT_SECONDS = 1

log = logging.getLogger(__name__)


class Worker:
    """Takes runs from the Redis at `redis_url`, and searches on `threads` threads (None for all cores)."""

    def __init__(self, redis_url: str, threads: int | None) -> None:
        self._threads = threads
        self._name = f"{socket.gethostname()}-{os.getpid()}"
        self._connection = Connection(redis_url)
        self._queue = RunQueue(self._connection)
        self._kernels = Kernels()
        self._shutting_down = RawValue(c_bool, False)  # Made before the fork, so the child sees it.

    def serve(self) -> int:
        """Work until SIGTERM or Ctrl-C, hand over the run in hand, and return the exit status."""
        if os.geteuid() == 0:
            # Celery's own warning runs to seven lines, and names an option that this command lacks.
            warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)
            log.warning("The worker runs as root. An ordinary user is safer.")
        celery = self._queue.celery
        celery.task(name=WAKE_TASK, shared=False)(self._take_run)
        signals.setup_logging.connect(self._keep_logging)
        signals.worker_process_init.connect(self._start_child)
        signals.worker_shutting_down.connect(self._begin_shutdown)
        worker = celery.Worker(
            hostname=self._name, pool="prefork", concurrency=1, quiet=True, without_heartbeat=True
        )
        worker.start()
        return int(worker.exitcode or 0)

    def _keep_logging(self, **_: Any) -> None:
        """Celery leaves logging as it finds it when this signal has a receiver."""

    def _begin_shutdown(self, **_: Any) -> None:
        self._shutting_down.value = True

    def _start_child(self, **_: Any) -> None:
        self._kernels.start()
        for chore in (self._queue.sweep_for_ever, self._beat):
            threading.Thread(target=chore, daemon=True).start()

    def _beat(self) -> None:
        self._kernels.done.wait()
        while True:
            with suppress(RedisError):
                self._queue.heartbeat(self._name)
            time.sleep(HEARTBEAT_SECONDS)

    def _take_run(self) -> None:
        if self._shutting_down.value:
            return
        try:
            lease = Lease.claim(self._connection, self._name)
            if lease is None:
                return
            attempt = Attempt(RunStore(self._connection), lease, lambda: self._shutting_down.value)
        except (RedisError, UnknownRunError) as error:
            log.warning("Could not take a run: %r", error)
            return
        log.info("run %s: started", lease.run_id)
        attempt.carry_out(self._kernels, self._threads)
        if self._shutting_down.value:
            self._queue.wake_worker()
