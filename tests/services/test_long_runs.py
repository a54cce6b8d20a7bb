"""A night's run, on a simulated clock."""

from itertools import pairwise

from hicats_worker.journal import LONGEST_INTERVAL, Journal
from jsp.model.progress import EmpireState, Generation
from runlog import events, keys
from runlog.lease import Batch, Reply
from tests.services.by_hand import claim, made_up_result, submit

NIGHT = 8 * 3600
EMPIRES = tuple(EmpireState(number, 3, 1234.5678901234567) for number in range(32))  # The most there are.


class Night:
    """One island that finds a better plan at every step."""

    def __init__(self, generations_a_second):
        self.seconds = 0.0
        self.generations = 0
        self._rate = generations_a_second
        self._journal = Journal(0, 1, clock=lambda: self.seconds)
        self._journal.searching(0)

    def batches(self, until, empires):
        reply = Reply()
        while self.seconds < until:
            self.seconds += 0.25 if self.seconds < 10 else LONGEST_INTERVAL / 2
            due = int(self.seconds * self._rate)
            # Of thousands, the last few are enough to use up all the room that there is.
            for number in range(max(self.generations, due - (10_000 if self.seconds < 10 else 8)), due):
                self._journal.generation(Generation(number, self.seconds, 9, 10.5, 6, empires))
            self.generations = due
            self._journal.plan(made_up_result(10**6 - self.seconds, seconds=self.seconds))
            if batch := self._journal.take(reply):
                size = sum(len(event.model_dump_json()) for event, _ in batch.entries)
                reply = Reply(stream_bytes=reply.stream_bytes + size)
                yield batch


def test_eight_hours_at_thousands_of_generations_a_second_stay_under_20_mb_and_open_from_a_sample(store):
    run_id = submit(store, time_limit=NIGHT)
    lease = claim(store)
    entries = [entry for batch in Night(3000).batches(NIGHT, EMPIRES) for entry in batch.entries]
    for first in range(0, len(entries), 500):
        reply = lease.append(Batch(entries[first : first + 500]))
    redis = store.connection.redis
    assert reply.stream_bytes < sum(map(len, store.all_events(run_id))) < 20_000_000
    assert redis.memory_usage(keys.of_run(run_id, "events"), samples=0) < 20_000_000

    run = store.run(run_id)
    redis.config_resetstat()
    history, plans = store.history(store.run(run_id)), store.plans(run)
    assert redis.info("stats")["total_commands_processed"] < 1300 < run.last_event / 5
    assert (history[0].number, plans[-1].id) == (0, run.plan)
    assert 250 < len(history) <= 500
    assert max(later.seconds - earlier.seconds for earlier, later in pairwise(history)) < NIGHT / 100
    assert history[-1].seconds > NIGHT - 60


def test_every_generation_of_a_night_is_recorded_while_there_is_room():
    night = Night(0.5)
    recorded = [
        generation.number
        for batch in night.batches(NIGHT, EMPIRES[:8])
        for event, _ in batch.entries
        if isinstance(event, events.Generations)
        for generation in event.generations
    ]
    assert recorded == list(range(len(recorded)))
    assert len(recorded) >= night.generations - 3
