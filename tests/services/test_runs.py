"""Runs through the API, Redis and a real worker."""

import json
from datetime import datetime
from io import BytesIO
from itertools import islice, pairwise

import openpyxl
import pytest

from tests.services.shops import TINY_OPTIMUM, TINY_SHOP, checked_plan, hard_shop


def test_a_run_ends_with_a_checked_optimal_plan(stack):
    response = stack.post("/runs", json={"problem": TINY_SHOP})
    assert response.status_code == 202
    assert response.headers["Location"] == f"/api/v1/runs/{response.json()['id']}"
    run = stack.ended(response.json()["id"])
    expected = {
        "name": "Two orders",
        "state": "finished",
        "objective": TINY_OPTIMUM,
        "lower_bound": TINY_OPTIMUM,
    }
    assert run.items() >= expected.items()
    plan = checked_plan(stack, run["id"])
    assert (plan.objective, plan.status, plan.ended_by) == (TINY_OPTIMUM, "optimal", "bound")
    assert stack.get(f"/runs/{run['id']}/problem").json() == TINY_SHOP


def test_fast_generations_are_all_recorded_in_few_events(stack):
    run_id = stack.submit(hard_shop(6, 6), time_limit=1)
    ids, events = zip(*stack.events(run_id), strict=True)
    run = stack.run(run_id)
    assert ids == tuple(range(1, run["last_event"] + 1))
    assert [event["type"] for event in (*events[:3], events[-1])] == [
        "submitted",
        "started",
        "searching",
        "finished",
    ]
    numbers = [each["number"] for event in events for each in event.get("generations", [])]
    assert numbers == list(range(run["generation"] + 1))
    lasted = datetime.fromisoformat(events[-1]["at"]) - datetime.fromisoformat(events[2]["at"])
    assert len(events) <= 10 * lasted.total_seconds() + 10
    objectives = [event["objective"] for event in events if event["type"] == "improved"]
    assert all(later <= earlier for earlier, later in pairwise(objectives))
    assert objectives[-1] == run["objective"]


def test_a_stream_resumes_without_gap_or_repeat(stack):
    run_id = stack.submit(hard_shop(), time_limit=0.5)
    first = list(islice(stack.events(run_id), 4))
    rest = list(stack.events(run_id, headers={"Last-Event-ID": "4"}, params={"after": 1}))
    assert first + rest == list(stack.events(run_id))
    assert rest == list(stack.events(run_id, params={"after": 4}))
    assert stack.get(f"/runs/{run_id}/events", params={"after": rest[-1][0]}).status_code == 204


def test_stop_while_searching_keeps_the_best_plan(stack):
    run_id = stack.submit(hard_shop(), time_limit=600)
    stack.wait(run_id, lambda run: run["plan"])
    during = checked_plan(stack, run_id)
    assert during.ended_by is None
    assert stack.post(f"/runs/{run_id}/stop").json()["stop_requested"]
    run = stack.ended(run_id)
    assert (run["state"], run["ended_by"]) == ("stopped", "stop")
    assert checked_plan(stack, run_id).objective == run["objective"] <= during.objective
    assert stack.post(f"/runs/{run_id}/stop").json() == run


def test_stop_while_queued_ends_the_run_at_once(stack):
    stack.submit(hard_shop(), time_limit=600)
    run_id = stack.submit(TINY_SHOP, time_limit=600)
    assert stack.post(f"/runs/{run_id}/stop").json()["state"] == "stopped"
    assert [event["type"] for _, event in stack.events(run_id)] == ["submitted", "stop_requested", "finished"]
    assert stack.get(f"/runs/{run_id}/schedule").json()["detail"] == "This run ended without a plan."


def test_deleting_a_run_ends_its_stream_and_frees_its_worker(stack):
    run_id = stack.submit(hard_shop(), time_limit=600)
    stream = stack.events(run_id)
    next(event for _, event in stream if event["type"] == "improved")
    assert stack.request("DELETE", f"/runs/{run_id}").status_code == 204
    assert "finished" not in [event["type"] for _, event in stream]
    assert stack.request("DELETE", f"/runs/{run_id}").status_code == 404
    assert stack.ended(stack.submit(TINY_SHOP))["state"] == "finished"


def test_a_retried_request_makes_one_run(stack):
    def post(problem):
        return stack.post("/runs", json={"problem": problem}, headers={"Idempotency-Key": "order 17"})

    before = stack.get("/runs").json()["total"]
    assert post(TINY_SHOP).json()["id"] == post(TINY_SHOP).json()["id"]
    assert post(hard_shop()).status_code == 422
    assert stack.get("/runs").json()["total"] == before + 1


def test_the_list_is_paged_newest_first(stack):
    ids = [stack.submit(TINY_SHOP) for _ in range(3)]
    first = stack.get("/runs", params={"limit": 2}).json()
    second = stack.get(first["next"].removeprefix("/api/v1")).json()
    assert [run["id"] for run in first["runs"] + second["runs"]][:3] == ids[::-1]
    assert stack.get("/runs", params={"offset": first["total"] - 1}).json()["next"] is None


@pytest.mark.parametrize(
    ("extension", "has_the_plan"),
    [
        ("json", lambda content: json.loads(content)["makespan"] == TINY_OPTIMUM),
        ("csv", lambda content: content.count(b"Mill") == 2),
        (
            "xlsx",
            lambda content: any(
                "Saw" in name for name in openpyxl.load_workbook(BytesIO(content)).sheetnames
            ),
        ),
        ("html", lambda content: b'id="hicats-result"' in content),
    ],
)
def test_a_plan_downloads_under_a_safe_name(stack, extension, has_the_plan):
    run_id = stack.post("/runs", json={"problem": TINY_SHOP, "name": '../"Week"\r\n2'}).json()["id"]
    stack.ended(run_id)
    response = stack.get(f"/runs/{run_id}/schedule", params={"format": extension, "download": "true"})
    assert response.headers["Content-Disposition"] == f"attachment; filename=Week-2.{extension}"
    assert has_the_plan(response.content)
