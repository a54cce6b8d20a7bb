"""Processes that die, freeze or go away."""

import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from tests.services.shops import TINY_OPTIMUM, TINY_SHOP, checked_plan, hard_shop
from tests.services.stack import eventually, living


def types(cluster, run_id):
    return [event["type"] for _, event in cluster.events(run_id)]


@pytest.mark.parametrize(("how", "reason"), [("kill", "lost"), ("stop", "shutdown")])
def test_another_worker_goes_on_with_the_remaining_time_and_no_worse_plan(cluster, how, reason):
    cluster.start_api()
    worker = cluster.start_worker()
    run_id = cluster.submit(hard_shop(), time_limit=4, seed=1)
    cluster.wait(run_id, lambda run: run["seconds"] > 2 and run["plan"])
    getattr(worker, how)()
    cluster.start_worker()

    events = [event for _, event in cluster.events(run_id)]
    run = cluster.run(run_id)
    assert (run["state"], run["attempts"]) == ("finished", 2)
    assert 3.9 <= run["seconds"] < 6
    assert [event["reason"] for event in events if event["type"] == "handed_over"] == [reason]
    generations = [each for event in events for each in event.get("generations", [])]
    assert [each["number"] for each in generations] == list(range(run["generation"] + 1))
    objectives = [event["objective"] for event in events if event["type"] == "improved"]
    assert all(later <= earlier for earlier, later in pairwise(objectives))
    assert checked_plan(cluster, run_id).objective == objectives[-1]


def test_a_frozen_worker_that_wakes_adds_nothing_and_takes_new_work(cluster):
    cluster.start_api()
    worker = cluster.start_worker()
    run_id = cluster.submit(hard_shop(), time_limit=600)
    cluster.wait(run_id, lambda run: run["plan"])
    worker.signal_family(signal.SIGSTOP)
    cluster.wait(run_id, lambda run: run["state"] == "queued")
    stopped = cluster.post(f"/runs/{run_id}/stop").json()
    worker.signal_family(signal.SIGCONT)
    assert cluster.ended(cluster.submit(TINY_SHOP))["objective"] == TINY_OPTIMUM
    assert cluster.run(run_id) == stopped
    assert checked_plan(cluster, run_id).objective == stopped["objective"]


def test_a_run_outlives_redis_and_the_api_which_answers_503_meanwhile(cluster):
    api = cluster.start_api()
    cluster.start_worker()
    run_id = cluster.submit(hard_shop(), time_limit=3)
    cluster.wait(run_id, lambda run: run["plan"])
    cluster.redis.kill()
    for response in (
        cluster.health(),
        cluster.get("/runs"),
        cluster.post("/runs", json={"problem": TINY_SHOP}),
    ):
        assert (response.status_code, response.headers["Retry-After"]) == (503, "2")
    cluster.start_redis()
    api.kill()
    cluster.start_api()
    assert types(cluster, run_id).count("finished") == 1
    assert checked_plan(cluster, run_id).ended_by == "time_limit"
    assert cluster.ended(cluster.submit(TINY_SHOP))["state"] == "finished"


def test_a_run_says_that_it_waits_for_compilation_and_can_be_stopped_meanwhile(cluster):
    cluster.start_api()
    worker = cluster.start_worker({"NUMBA_CACHE_DIR": str(cluster.folder / "empty")})
    run_id = cluster.submit(TINY_SHOP)
    cluster.wait(run_id, lambda run: run["phase"] == "compiling")
    cluster.post(f"/runs/{run_id}/stop")
    assert types(cluster, run_id) == ["submitted", "started", "compiling", "stop_requested", "finished"]
    assert cluster.run(run_id)["seconds"] == 0
    assert "Compiling" in worker.output
    assert cluster.health().json()["workers"] == 0


def test_a_reader_that_hangs_or_crashes_harms_only_its_own_request(cluster):
    api = cluster.start_api()
    run_id = cluster.submit(TINY_SHOP)
    stream = cluster.events(run_id)
    next(stream)
    helpers = [process for process in api.family() if "hicats_api.helper_process" in process.cmdline()]
    for helper in helpers:
        helper.suspend()
    with ThreadPoolExecutor() as pool:
        stuck = pool.submit(cluster.post, "/readings", files={"file": ("shop.csv", "a,b\n" * 50_000)})
        # Taking the last idle helper makes the pool start a spare, which shows that all are taken.
        also_stuck = [pool.submit(cluster.get, "/template") for _ in helpers[1:]]
        eventually(lambda: len(api.family()) > len(helpers) + 2)

        cluster.post(f"/runs/{run_id}/stop")
        assert [event["type"] for _, event in stream] == ["stop_requested", "finished"]
        assert cluster.submit(TINY_SHOP)

        for helper in helpers:
            helper.kill()
        assert stuck.result().status_code == 422
        assert "crashed" in stuck.result().json()["detail"]
        assert {request.result().status_code for request in also_stuck} == {500}
    assert cluster.get("/template").status_code == 200


def test_the_api_never_loads_numba_and_ends_its_streams_and_helpers(cluster):
    api = cluster.start_api()
    stream = cluster.events(cluster.submit(TINY_SHOP))
    next(stream)
    family = api.family()
    assert not any("llvmlite" in region.path for process in family for region in process.memory_maps())
    assert api.stop() == 0
    assert list(stream) == []
    eventually(lambda: not living(family))
