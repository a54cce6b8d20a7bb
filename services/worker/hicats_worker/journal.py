"""What an attempt has to report, and how much of it is written when."""

import time
from collections import deque
from collections.abc import Callable
from math import inf
from typing import Any, TypeVar

from pydantic_core import to_json

from jsp.model.progress import Generation
from jsp.model.proposals import Proposal
from jsp.model.result import Result
from runlog import codec, events
from runlog.history import spread
from runlog.lease import Batch, Entry, Reply

SHORTEST_INTERVAL, LONGEST_INTERVAL = 0.2, 5.0
INTERVAL_SHARE_OF_AGE = 1 / 300  # Nobody watches the tenths of an overnight run.
CLOCK_SECONDS = 1.0  # The time used is recorded even while no generation ends.
# Generations are thinned so that a run's events stay within this much JSON: 16.5 MB after eight hours.
FREE_BYTES, BYTES_A_SECOND = 5_000_000, 400
MOST_WAITING_GENERATIONS = 50_000  # While Redis is away.
CHECKPOINT_BYTES_A_SECOND, LONGEST_CHECKPOINT_INTERVAL = 100_000, 10.0

Item = TypeVar("Item")


class Journal:
    """The search's thread adds to it, cheaply. The recorder's thread takes batches from it."""

    def __init__(self, island: int, islands: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._island, self._islands = island, islands
        self._clock = clock
        self._clock_origin: float | None = None
        self._notices: deque[events.Event] = deque()
        self._generations: deque[Generation] = deque(maxlen=MOST_WAITING_GENERATIONS)
        self._plans: deque[Result] = deque(maxlen=1)
        self._checkpoints: deque[bytes] = deque(maxlen=1)
        self._closing: list[Entry] = []
        self._last_plan = self._last_generations = self._next_checkpoint = -inf

    def compiling(self) -> None:
        """The island waits for compilation."""
        self._notices.append(events.Compiling(island=self._island))

    def searching(self, seconds: float) -> None:
        """The search is under way, and the run's clock reads this."""
        self._notices.append(events.Searching(island=self._island))
        self._clock_origin = self._clock() - seconds

    def generation(self, generation: Generation) -> None:
        """A generation has ended."""
        self._generations.append(generation)

    def plan(self, result: Result) -> None:
        """A better plan, which replaces any that is not yet written."""
        self._plans.append(result)

    def checkpoint(self, population: bytes) -> None:
        """The population, which replaces any that is not yet written."""
        self._checkpoints.append(population)

    def search_ended(self, result: Result) -> None:
        """The closing figures, for the last batch."""
        figures = _figures(result, events.SearchEnded)
        self._closing = [
            Entry(events.SearchEnded(island=self._island, generation=result.generations, **figures))
        ]

    def answered(self, answers: list[tuple[Proposal, Result]], caught_up: Result | None) -> None:
        """A question's proposals with their plans, for the last batch."""
        self._closing = [Entry(events.CaughtUp(), codec.pack_result(caught_up))] if caught_up else []
        self._closing += [
            Entry(events.Proposed(proposal=proposal), codec.pack_result(plan)) for proposal, plan in answers
        ]

    def take(self, reply: Reply, *, last: bool = False) -> Batch | None:
        """What is due to be written, given Redis's latest reply."""
        origin = self._clock_origin  # Read first, so that its notice leads the batch.
        entries = [Entry(notice) for notice in _drain(self._notices)]
        if origin is None:
            return Batch(entries) if entries else None
        now = self._clock()
        seconds = now - origin
        interval = min(seconds * INTERVAL_SHARE_OF_AGE, LONGEST_INTERVAL) * (
            1 if reply.leading else self._islands
        )
        if self._plans and (last or now - self._last_plan >= interval):
            entries.append(self._improved(self._plans.pop()))
            self._last_plan = now
        least = SHORTEST_INTERVAL if self._generations else CLOCK_SECONDS
        if last or now - self._last_generations >= max(interval, least):
            entries.append(self._progress(seconds, reply))
            self._last_generations = now
        if last:
            entries += self._closing
        checkpoint = (
            self._checkpoints.pop() if self._checkpoints and (last or now >= self._next_checkpoint) else b""
        )
        if checkpoint:
            pause = min(len(checkpoint) / CHECKPOINT_BYTES_A_SECOND, LONGEST_CHECKPOINT_INTERVAL)
            self._next_checkpoint = now + pause
        return Batch(entries, checkpoint) if entries or checkpoint else None

    def _improved(self, result: Result) -> Entry:
        event = events.Improved(island=self._island, **_figures(result, events.Improved))
        return Entry(event, codec.pack_result(result))

    def _progress(self, seconds: float, reply: Reply) -> Entry:
        generations = _drain(self._generations)
        if generations:
            budget = FREE_BYTES + BYTES_A_SECOND * seconds - reply.stream_bytes
            size = max(len(to_json(each)) for each in (generations[0], generations[-1]))
            # Islands that do not lead leave most of the budget to the one that is charted.
            share = budget if reply.leading else budget / self._islands
            generations = spread(generations, max(int(share / size), 0))
        return Entry(
            events.Generations(
                island=self._island,
                seconds=round(seconds, 3),
                leading=reply.leading,
                generations=tuple(generations),
            )
        )


def _drain(waiting: deque[Item]) -> list[Item]:
    """Take what is there now, while another thread may add more."""
    return [waiting.popleft() for _ in range(len(waiting))]


def _figures(result: Result, event: type[events.Event]) -> dict[str, Any]:
    return {name: value for name, value in vars(result).items() if name in event.model_fields}
