"""Deleting runs by age, which happens only where an operator asks for it."""

import logging
import time
from contextlib import suppress
from typing import NoReturn

from redis.exceptions import RedisError

from runlog import keys
from runlog.shops.reader import ShopReader
from runlog.state import Run
from runlog.store import RunStore

DAY_SECONDS = 24 * 3600
SWEEP_SECONDS = 600

log = logging.getLogger(__name__)


class Retention:
    """Deletes each run `days` after it ended, unless a shop keeps a plan that was published from it."""

    def __init__(self, store: RunStore, days: float) -> None:
        self._store, self._days = store, days
        self._shops = ShopReader(store.connection)
        self._published: set[str] = set()

    def is_expired(self, run: Run, cutoff: float) -> bool:
        """Whether the run may go. Every reason to keep a run belongs here."""
        return (
            run.ended_at is not None and run.ended_at.timestamp() < cutoff and run.id not in self._published
        )

    def sweep(self) -> None:
        """Delete the expired runs. One that is resumed meanwhile stays."""
        redis = self._store.connection.redis
        cutoff = redis.time()[0] - self._days * DAY_SECONDS
        self._published = {each.run for shop in self._shops.shops() for each in shop.publications}
        # The index is by time of submission, and no run ends before that.
        for run_id in redis.zrangebyscore(keys.RUNS, "-inf", cutoff):
            for run in self._store.existing([run_id]):
                if self.is_expired(run, cutoff) and self._store.delete_if_unchanged(run):
                    log.info("run %s: deleted, as it ended over %g days ago", run.id, self._days)

    def sweep_for_ever(self) -> NoReturn:
        """Sweep now and every ten minutes. Any number of processes may."""
        while True:
            with suppress(RedisError):
                self.sweep()
            time.sleep(SWEEP_SECONDS)
