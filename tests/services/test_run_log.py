"""The store and the leases, on a real server with no other process."""

import os
from dataclasses import replace

import pytest
from pydantic import ValidationError

from jsp import Generation, Problem, Result, ScheduledOperation
from jsp.model.settings import Settings
from runlog import codec, events, keys
from runlog.connection import MOST_LOSSES, PLAN_BYTES, Connection
from runlog.lease import Entry, Lease
from runlog.queue import RunQueue
from runlog.store import RunStore, UnknownRunError
from tests.services.shops import TINY_SHOP

RESULT = Result(
    status="feasible",
    minimised="makespan",
    objective=9,
    makespan=9,
    lower_bound=6,
    weighted_tardiness=0,
    generations=0,
    seconds=0.5,
    schedule=(ScheduledOperation("A", 1, "Saw", 1, 0, 0.1), ScheduledOperation("Ü", 2, "Mill", 2, 3, 9, 1)),
)
IMPROVED = events.Improved(
    seconds=0.5, objective=9, makespan=9, weighted_tardiness=0, lower_bound=6, status="feasible"
)


@pytest.fixture
def store(cluster):
    connection = Connection(cluster.redis_url)
    yield RunStore(connection)
    connection.redis.close()


def submit(store):
    return store.submit(Problem.model_validate(TINY_SHOP), Settings(), "Tiny").id


def claim(store):
    return Lease.claim(store.connection, "worker")


def expire(store, run_id):
    store.connection.redis.zadd(keys.LEASES, {run_id: 0})
    RunQueue(store.connection).sweep()


def types(store, run_id):
    return [events.parse_event(text).type for _, text in store.events(run_id, 0)]


def batch(first, count):
    generations = [Generation(number, number, 9, 10, 6, ()) for number in range(first, first + count)]
    return Entry(events.Generations(seconds=first, generations=generations))


def test_runs_are_claimed_once_and_oldest_first(store):
    first, second = submit(store), submit(store)
    assert [claim(store).run_id, claim(store).run_id, claim(store)] == [first, second, None]


def test_a_run_that_is_handed_over_keeps_its_place(store):
    first, _ = submit(store), submit(store)
    claim(store).release(events.HandedOver(reason="shutdown"))
    assert store.run(first).state == "queued"
    assert claim(store).run_id == first


def test_a_repeated_batch_is_added_once(store):
    run_id = submit(store)
    lease = claim(store)
    same_lease_before_the_reply = Lease(store.connection, run_id, lease._token)
    lease.append([Entry(events.Searching())])
    assert same_lease_before_the_reply.append([Entry(events.Searching())]) == "held"
    assert types(store, run_id) == ["submitted", "started", "searching"]


def test_a_superseded_worker_can_neither_write_nor_finish(store):
    run_id = submit(store)
    old = claim(store)
    expire(store, run_id)
    claim(store)
    assert old.append([Entry(IMPROVED, codec.pack_result(RESULT))]) == "lost"
    old.release(events.Finished(ended_by="time_limit"))
    old.release(events.HandedOver(reason="shutdown"))
    assert types(store, run_id) == ["submitted", "started", "handed_over", "started"]


def test_a_run_that_keeps_losing_workers_fails(store):
    run_id = submit(store)
    for _ in range(MOST_LOSSES):
        claim(store)
        expire(store, run_id)
    assert store.run(run_id).state == "failed"
    assert "3 workers died" in store.run(run_id).faults[0]
    assert claim(store) is None


def test_a_stopped_run_whose_worker_dies_ends_with_its_plan(store):
    run_id = submit(store)
    claim(store).append([Entry(IMPROVED, codec.pack_result(RESULT))])
    store.stop(run_id)
    expire(store, run_id)
    run = store.stop(run_id)
    assert run.state == "stopped"
    assert store.result(run) == replace(RESULT, ended_by="stop")
    assert types(store, run_id)[-2:] == ["stop_requested", "finished"]


def test_the_sweep_sends_one_wake_up_for_a_lost_message(store):
    submit(store)
    for _ in range(3):
        RunQueue(store.connection).sweep()
    assert store.connection.redis.llen(keys.WAKE_UPS) == 1


def test_the_state_is_the_same_without_its_snapshot(store):
    run_id = submit(store)
    lease = claim(store)
    for first in range(0, 500, 2):
        lease.append([batch(first, 2)])
        run = store.run(run_id)
    assert run.generation == 499
    assert store.connection.redis.delete(keys.of_run(run_id, "snapshot")) == 1
    assert store.run(run_id) == run


def test_history_is_thinned_evenly_from_first_to_last(store):
    run_id = submit(store)
    claim(store).append([batch(first, 3) for first in range(0, 3000, 3)])
    numbers = [generation.number for generation in store.history(store.run(run_id), limit=100)]
    assert (len(numbers), numbers[0], numbers[-1]) == (100, 0, 2999)
    assert numbers == sorted(set(numbers))
    assert 1300 < numbers[50] < 1700


def test_plans_are_all_kept_until_they_outgrow_their_budget(store):
    run_id = submit(store)
    lease, plan = claim(store), os.urandom(PLAN_BYTES // 10)

    def kept_after(count):
        for _ in range(count):
            lease.append([Entry(IMPROVED, plan)])
        return sorted(map(int, store.connection.redis.hkeys(keys.of_run(run_id, "plans"))))

    assert kept_after(10) == list(range(3, 13))
    kept = kept_after(30)
    assert len(kept) <= 10
    assert (kept[0], kept[-1]) == (3, store.run(run_id).plan)


def test_deleting_leaves_no_key_of_the_run_and_ends_its_lease(store):
    run_id = submit(store)
    lease = claim(store)
    lease.append([Entry(IMPROVED, codec.pack_result(RESULT)), *[batch(0, 1)] * 20])
    store.run(run_id)
    store.delete(run_id)
    assert lease.append([batch(1, 1)]) == "lost"
    assert all(key.decode().startswith(keys.REQUEST_PREFIX) for key in store.connection.redis.scan_iter())
    with pytest.raises(UnknownRunError):
        store.run(run_id)


def test_events_of_a_later_release_are_skipped_unless_their_version_differs(store):
    run_id = submit(store)
    claim(store).append([Entry(events.Event(type="checkpointed")), batch(0, 1)])
    assert (store.run(run_id).generation, store.run(run_id).last_event) == (0, 4)
    assert events.parse_event(b'{"type": "searching", "new_field": 1}').type == "searching"
    with pytest.raises(ValidationError):
        events.parse_event(b'{"type": "searching", "version": 2}')
