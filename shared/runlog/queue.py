"""Getting queued runs to workers.

A Celery message only wakes a worker, which then claims the run at the head of the queue. So a
doubled message does nothing, and the sweep makes up for a lost one.
"""

import logging
import time
from contextlib import suppress
from typing import Any, NoReturn

from celery import Celery
from kombu.exceptions import OperationalError
from redis.exceptions import RedisError

from runlog import keys
from runlog.connection import Connection
from runlog.lease import loss
from runlog.questions import Questions
from runlog.store import RunStore

WAKE_TASK = "hicats.wake"
SWEEP_SECONDS = 1

log = logging.getLogger(__name__)


class RunQueue:
    """The runs that wait, and the workers that take them."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.celery = Celery("hicats", set_as_current=False)
        self.celery.conf.update(
            # Unlike `broker_url`, these two are not overridden by another application's CELERY_BROKER_URL.
            # They are only stand-ins: the transport takes the address from its options.
            broker_read_url="redis",
            broker_write_url="redis",
            broker_transport="runlog.broker:Transport",
            broker_transport_options={"redis_url": connection.url},
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            accept_content=["json"],
            task_default_queue=keys.WAKE_UPS,
            task_ignore_result=True,
            task_publish_retry=False,
            # Wake-ups are acknowledged at once, so this cancels none. It only spares the log a warning.
            worker_cancel_long_running_tasks_on_connection_loss=True,
            worker_disable_prefetch=True,
            worker_enable_remote_control=False,
        )

    def wake_worker(self) -> None:
        """See that a wake-up is on its way if any run waits. The worker that gets it wakes the next."""
        redis = self._connection.redis
        try:
            if redis.zcard(keys.QUEUED) and not redis.llen(keys.WAKE_UPS):
                with self.celery.connection_for_write(transport_options={"max_retries": 0}) as broker:
                    self.celery.send_task(WAKE_TASK, connection=broker, ignore_result=True)
        except (OperationalError, RedisError) as error:
            log.debug("Could not wake a worker, which the sweep will do: %s", error)

    def sweep(self) -> None:
        """Take islands away from silent workers, make up for a lost wake-up, and forget old questions."""
        for lease in self._transition("expired_leases"):
            run_id, island = lease.decode().split(":")
            if self._transition("expire", run_id, island, *loss(int(island), "lost")):
                log.warning("run %s: the worker of island %s fell silent", run_id, island)
        self.wake_worker()
        Questions(RunStore(self._connection)).forget_old()

    def sweep_for_ever(self) -> NoReturn:
        """Sweep every second. Any number of processes may."""
        while True:
            with suppress(RedisError):
                self.sweep()
            time.sleep(SWEEP_SECONDS)

    def heartbeat(self, worker: str, threads: int, *, ready: bool = True) -> None:
        """Note that this worker lives, and whether its kernels are loaded."""
        self._transition("heartbeat", worker, threads, keys.WORKERS if ready else keys.STARTING)

    def deregister(self, worker: str) -> None:
        """Note that this worker has left."""
        self._transition("deregister", worker)

    def count_workers(self) -> int:
        """How many ready workers, busy or idle, have been heard from lately."""
        return int(self._transition("count_workers"))

    def _transition(self, name: str, *arguments: str | bytes | int) -> Any:
        return self._connection.transition(name, *arguments, even_if_full=True)
