"""The limits on queued runs, search time and open streams."""

import pytest

from tests.services.api.in_process import Api, accepted, faults_of
from tests.services.shops import TINY_SHOP

RUN = {"problem": TINY_SHOP}


def test_a_full_queue_refuses_new_work_but_not_a_retry(redis_url):
    api = Api(redis_url, queued_runs=1)
    ended = api.solved(TINY_SHOP)
    once = {"Idempotency-Key": "monday"}
    waiting = accepted(api.post("/runs", json=RUN, headers=once))["id"]
    for path, body in [("/runs", RUN), (f"/runs/{ended}/resume", {}), (f"/runs/{ended}/replan", {"now": 1})]:
        response = api.post(path, json=body)
        assert "wait" in faults_of(response, 429)
        assert response.headers["Retry-After"]
    assert accepted(api.post("/runs", json=RUN, headers=once))["id"] == waiting
    api.post(f"/runs/{waiting}/stop")
    assert api.submit(TINY_SHOP)


def test_too_much_time_is_refused_wherever_it_is_asked_for(redis_url):
    api = Api(redis_url, time_limit=5)
    ended, settings = api.solved(TINY_SHOP, time_limit=5), {"settings": {"time_limit": 5.5}}
    for path, body in [("/runs", RUN), (f"/runs/{ended}/resume", {}), (f"/runs/{ended}/replan", {"now": 1})]:
        assert "5.5 s is more than this server allows: 5 s" in faults_of(
            api.post(path, json=body | settings), 413
        )
    assert api.get("/runs").json["total"] == 1


@pytest.mark.parametrize("settings", [{}, {"generations": 10**9}, {"preset": "paper"}, {"target": 0}])
def test_a_run_that_names_no_time_is_bounded_too(redis_url, settings):
    api = Api(redis_url, time_limit=5)
    assert api.get(f"/runs/{api.submit(TINY_SHOP, **settings)}").json["seconds_allowed"] == 5


def test_a_stream_too_many_is_refused_until_one_closes(redis_url):
    api = Api(redis_url, streams=1)
    events = f"/runs/{api.solved(TINY_SHOP)}/events"
    api.request("HEAD", events).close()
    with api.get(events) as first:
        assert first.status_code == 200
        assert "limit of 1 live" in faults_of(api.get(events), 429)
    with api.get(events) as again:
        assert "event: finished" in again.text


def test_a_big_body_is_not_parsed_on_the_event_loop(api):
    run_id = api.submit(TINY_SHOP)
    assert "10 kB" in faults_of(api.request("PATCH", f"/runs/{run_id}", json={"name": "x" * 20_000}), 413)
    assert api.site.post("/sign-in", data={"token": "x" * 30_000}).status_code == 413
