"""Writing an attempt's events from a thread of its own, so that the search never waits for Redis."""

import logging
import threading
import time
from collections import deque
from typing import TypeVar

from redis.exceptions import RedisError

from jsp.model.progress import Generation
from jsp.model.result import Result
from runlog import codec, events
from runlog.lease import Entry, Lease, Standing

TICK_SECONDS = 0.1  # How often the lease is renewed and Stop is looked for.
SHORTEST_BATCH, LONGEST_BATCH = 0.2, 5.0
BATCH_SHARE_OF_AGE = 1 / 300  # Nobody watches the tenths of an overnight run.
CLOCK_SECONDS = 1.0  # The time used is recorded even while no generation ends.
MOST_WAITING_PLANS = 8  # While Redis is away, older plans make room for better ones.

Item = TypeVar("Item")

log = logging.getLogger(__name__)


class Recorder:
    """Collects what an attempt reports, and appends it in batches.

    Attributes
    ----------
    standing
        The latest answer from Redis on whether to go on.
    """

    def __init__(self, lease: Lease, seconds_used: float) -> None:
        self.standing: Standing = "held"
        self._lease = lease
        self._seconds_used = seconds_used
        self._clock_started: float | None = None
        self._notices: deque[events.Event] = deque()
        self._generations: deque[Generation] = deque()
        self._plans: deque[Result] = deque(maxlen=MOST_WAITING_PLANS)
        self._last_batch = 0.0
        self._ending: events.Outcome | None = None
        self._hurry = threading.Event()
        self.thread = threading.Thread(target=self._write, name="recorder", daemon=True)
        self.thread.start()

    @property
    def seconds(self) -> float:
        """The run's search time so far, over all attempts."""
        return self._seconds_used + (time.monotonic() - self._clock_started if self._clock_started else 0)

    def compiling(self) -> None:
        """Record that the run waits for compilation."""
        self._notices.append(events.Compiling())

    def start_clock(self, since: float) -> None:
        """Record that the search is under way, and has been charged for since this monotonic time."""
        self._notices.append(events.Searching())
        self._clock_started = since

    def generation(self, generation: Generation) -> None:
        """Record a generation."""
        self._generations.append(generation)

    def plan(self, result: Result) -> None:
        """Record a better plan, without delay."""
        self._plans.append(result)
        self._hurry.set()

    def end(self, ending: events.Outcome) -> None:
        """Write what is left and then this event, after which `thread` ends."""
        self._ending = ending
        self._hurry.set()

    def _write(self) -> None:
        """A batch that Redis did not acknowledge is sent again unchanged, before anything newer."""
        batch: list[Entry] | None = None
        while self.standing != "lost":
            self._hurry.wait(TICK_SECONDS)
            self._hurry.clear()
            if batch is None:
                ending = self._ending
                batch = self._take_batch(last=ending is not None)
            try:
                self.standing = self._lease.append(batch)
                batch = None
                if ending:
                    self._lease.release(ending)
                    return
            except RedisError as error:
                log.debug("run %s: Redis is unavailable, so events wait: %s", self._lease.run_id, error)

    def _take_batch(self, *, last: bool) -> list[Entry]:
        searching = self._clock_started is not None  # Read first, so that its notice leads the batch.
        batch = [Entry(notice) for notice in _drain(self._notices)]
        if not searching:
            return batch
        batch += map(_plan_entry, _drain(self._plans))
        now = time.monotonic()
        interval = min(max(SHORTEST_BATCH, self.seconds * BATCH_SHARE_OF_AGE), LONGEST_BATCH)
        if last or now - self._last_batch >= (
            interval if self._generations else max(interval, CLOCK_SECONDS)
        ):
            generations = _drain(self._generations)
            batch.append(Entry(events.Generations(seconds=round(self.seconds, 3), generations=generations)))
            self._last_batch = now
        return batch


def _drain(waiting: deque[Item]) -> tuple[Item, ...]:
    """Take what is there now, while another thread may add more."""
    return tuple(waiting.popleft() for _ in range(len(waiting)))


def _plan_entry(result: Result) -> Entry:
    figures = {name: value for name, value in vars(result).items() if name in events.Improved.model_fields}
    return Entry(events.Improved(**figures), codec.pack_result(result))
