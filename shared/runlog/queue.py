"""Getting queued runs to workers.

A Celery message only wakes a worker, which then claims whichever run has waited longest. So a doubled
message does nothing, and the sweep makes up for a lost one.
"""

import logging
import time
from typing import NoReturn
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery
from kombu.exceptions import OperationalError
from redis.exceptions import RedisError

from runlog import codec, events, keys
from runlog.connection import LEASE_SECONDS, MOST_LOSSES, TIMEOUT_SECONDS, Connection

WAKE_TASK = "hicats.wake"
SWEEP_SECONDS = 1

log = logging.getLogger(__name__)


class RunQueue:
    """The runs that wait, and the workers that take them."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.celery = Celery("hicats", set_as_current=False)
        broker = _broker_url(connection.url)
        self.celery.conf.update(
            # Unlike `broker_url`, these two are not overridden by another application's CELERY_BROKER_URL.
            broker_read_url=broker,
            broker_write_url=broker,
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            broker_transport_options={"socket_timeout": TIMEOUT_SECONDS},
            accept_content=["json"],
            task_default_queue=keys.WAKE_UPS,
            task_ignore_result=True,
            task_publish_retry=False,
            worker_disable_prefetch=True,
            worker_enable_remote_control=False,
        )

    def wake_worker(self) -> None:
        """Tell one worker that a run waits."""
        try:
            with self.celery.connection_for_write(transport_options={"max_retries": 0}) as broker:
                self.celery.send_task(WAKE_TASK, connection=broker, ignore_result=True)
        except (OperationalError, RedisError) as error:
            log.warning("Could not wake a worker, which the sweep will do: %s", error)

    def sweep(self) -> None:
        """Take runs away from silent workers, and see that a wake-up is on its way if any run waits."""
        outcomes = (
            events.HandedOver(reason="lost"),
            events.Finished(ended_by="stop"),
            events.Failed(faults=(f"{MOST_LOSSES} workers died on this run. It may need more memory.",)),
        )
        for run_id in self._connection.transition("sweep", *map(codec.pack_event, outcomes)):
            log.warning("run %s: its worker fell silent", run_id.decode())
        redis = self._connection.redis
        if redis.zcard(keys.QUEUED) and not redis.llen(keys.WAKE_UPS):
            self.wake_worker()

    def sweep_for_ever(self) -> NoReturn:
        """Sweep every second. Any number of processes may."""
        while True:
            try:
                self.sweep()
            except RedisError:
                self._wait_out_outage()
            time.sleep(SWEEP_SECONDS)

    def heartbeat(self, worker: str) -> None:
        """Note that this worker is ready to search."""
        self._connection.transition("heartbeat", worker)

    def count_workers(self) -> int:
        """How many workers, busy or idle, have been heard from lately."""
        return int(self._connection.transition("count_workers"))

    def _wait_out_outage(self) -> None:
        """Leases run out while Redis is away, so living workers get time to renew them."""
        while True:
            try:
                self._connection.redis.ping()
                break
            except RedisError:
                time.sleep(SWEEP_SECONDS)
        time.sleep(LEASE_SECONDS / 2)


def _broker_url(redis_url: str) -> str:
    """Celery spells a Unix socket's address differently from redis-py."""
    parts = urlsplit(redis_url)
    if parts.scheme != "unix":
        return redis_url
    options = {"virtual_host" if name == "db" else name: value for name, value in parse_qsl(parts.query)}
    return f"redis+socket://{parts.netloc}{parts.path}?{urlencode(options)}"
