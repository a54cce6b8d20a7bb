"""Shops as streams: their fold, what is dropped with age, kills, backups and rebuilds."""

import json
import signal
from datetime import UTC, datetime, timedelta
from functools import reduce
from random import Random

import pytest

import jsp
from jsp.model.problem import Shop
from jsp.model.reports import Report
from runlog import backups, codec, events, keys
from runlog.rebuilding import rebuild
from runlog.retention import Retention
from runlog.shops import limits, state
from runlog.shops.events import Published
from runlog.shops.store import ShopStore
from tests.services.api.factory import ORDERS, SHOP, Factory
from tests.services.api.in_process import Api, accepted
from tests.services.by_hand import claim, made_up_result, plan_batch
from tests.services.shops import TINY_SHOP

PROJECTIONS = (b"hicats:shops", b":snapshot", b":requests", b":runs")


def publish(shops, shop_id, run):
    def event(shop):
        figures = {"minimised": "makespan", "objective": 9, "makespan": 9, "weighted_tardiness": 0}
        origin = {"run": run, "name": run, "plan": 1, "revision": shop.revision, "taken_in": 0}
        return Published(**origin, **figures, reports=shop.reports[-1:], standing=())

    return shops.publish(shop_id, jsp.Problem.model_validate(TINY_SHOP), made_up_result(9), event)


def report(shops, shop_id, key=None):
    return shops.report(shop_id, lambda _: Report(id=0, state="down", machine="Saw", at=0), "same", key)


def folded(shop_id, history):
    return reduce(lambda shop, entry: state.apply(shop, *entry), history, state.ShopState(id=shop_id))


def test_the_state_is_the_fold_of_all_events_though_old_ones_are_dropped(each_store, monkeypatch):
    monkeypatch.setattr(state, "MOST_PUBLICATIONS", 3)
    monkeypatch.setattr(limits, "MOST_REVISIONS", 2)
    shops, random, redis = ShopStore(each_store.connection), Random(1), each_store.connection.redis
    shop, everything = shops.create(Shop(name="Hall")), {}
    actions = [
        lambda turn: shops.revise(shop.id, Shop(name=f"Hall {turn}")),
        lambda turn: publish(shops, shop.id, f"run {turn}"),
        lambda _: shop.reports and shops.undo(shop.id, random.choice(shop.reports).id),
        *[lambda _: report(shops, shop.id)] * 3,
    ]
    for turn in range(120):
        everything |= shops.history(shop.id)
        shop = shops.shop(shop.id)
        assert shop == folded(shop.id, everything.items()) == folded(shop.id, shops.history(shop.id))
        assert all(shops.revision(shop.id, each.revision) for each in shop.publications)
        random.choice(actions)(turn)
    assert redis.xlen(keys.of_shop(shop.id, "events")) < len(everything) / 3
    assert redis.zcard(keys.of_shop(shop.id, "requests")) < 25
    assert [redis.hlen(keys.of_shop(shop.id, part)) for part in ("plans", "problems")] == [3, 3]
    assert redis.hlen(keys.of_shop(shop.id, "definitions")) <= 5


def test_an_append_that_is_sent_again_is_taken_once_and_an_unknown_event_is_skipped(store):
    shops = ShopStore(store.connection)
    shop = shops.create(Shop(name="Hall"))
    later, other = (codec.pack_event(events.Event(type=name)) for name in ("from_a_later_release", "other"))
    answers = [
        store.connection.transition("append_to_shop", shop.id, 1, each, "", "", 1)
        for each in (later, later, other)
    ]
    assert answers == [b"appended", b"appended", b"stale"]
    assert shops.shop(shop.id) == shop.model_copy(update={"last_event": 2})


@pytest.fixture
def factory(redis_url):
    """With a published plan, a report and a trial. Its first run ended long ago."""
    factory = Factory(Api(redis_url))
    api, long_ago = factory.api, datetime.now(UTC) - timedelta(days=40)
    for _ in range(2):
        factory.run = accepted(api.post("/runs", json={"shop": factory.id, "problem": ORDERS}))["id"]
        lease = claim(api.store)
        lease.append(plan_batch(9))
        lease.release(events.Finished(ended_by="time_limit", at=long_ago))
    factory.publish(factory.run)
    factory.edit(name="Sünde")
    report(ShopStore(api.store.connection), factory.id, "key")
    return factory


def all_of(factory):
    parts = ("", "/plan", "/publications", "/runs")
    return [factory.api.get(path).json for path in ("/shops", *(factory.path + part for part in parts))]


def test_a_shop_is_whole_after_a_rebuild_and_after_a_restore(factory, store, tmp_path):
    redis, shops, before = store.connection.redis, ShopStore(store.connection), all_of(factory)
    redis.delete(*(key for key in redis.scan_iter() if key.endswith(PROJECTIONS)))
    redis.sadd(keys.SHOPS, "stray")
    rebuild(store)
    report(shops, factory.id, "key")
    assert (all_of(factory), redis.scard(keys.SHOPS)) == (before, 1)

    redis.config_set("maxmemory", 1)
    with (tmp_path / "backup").open("wb") as file:
        backups.back_up(store, file)
    assert (
        factory.api.post(f"{factory.path}/reports", json={"machine": "Saw", "state": "up"}).status_code == 503
    )
    assert all_of(factory) == before
    redis.config_set("maxmemory", 0)
    redis.flushall()
    assert [backups.restore(store, tmp_path / "backup") for _ in range(2)] == [(2, 0), (0, 2)]
    report(shops, factory.id, "key")
    assert all_of(factory) == before


def test_a_published_run_is_not_deleted_by_age_until_its_shop_is_gone(factory, store):
    for run_id in store.connection.redis.zrange(keys.RUNS, 0, -1):
        store.connection.redis.zadd(keys.RUNS, {run_id: 0})
    publish(ShopStore(store.connection), factory.id, "a newer run")
    Retention(store, days=30).sweep()
    assert [run.id for run in store.runs(0, 9)[0]] == [factory.run]
    factory.api.request("DELETE", factory.path)
    Retention(store, days=30).sweep()
    assert store.runs(0, 9) == ([], 0)


def test_what_was_answered_outlives_a_kill_of_valkey_and_the_api(cluster):
    api = cluster.start_api()
    shop_id = cluster.post("/shops", json=SHOP).json()["id"]
    publish(ShopStore(cluster.store.connection), shop_id, "run")
    path, request = (
        f"/shops/{shop_id}",
        {"json": {"machine": "Saw", "state": "down"}, "headers": {"Idempotency-Key": "k"}},
    )
    with cluster.get(f"{path}/events", stream=True) as stream:
        sent = cluster.post(f"{path}/reports", **request).json()
        data = next(line for line in stream.iter_lines(1) if line.startswith(b"data: "))
    assert json.loads(data[6:])["report"] == sent
    before = [cluster.get(path + part).json() for part in ("", "/plan")]
    for process in (api, cluster.redis):
        process.signal_family(signal.SIGKILL)
        process.kill()
    cluster.start_redis()
    restarted = Api(cluster.redis_url)
    assert restarted.post(f"{path}/reports", **request).json == sent
    assert [restarted.get(path + part).json for part in ("", "/plan")] == before
