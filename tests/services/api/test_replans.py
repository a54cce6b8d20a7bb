"""Going on from a run: replanning, resuming and renaming."""

import json
from io import BytesIO

import pytest

import jsp
from tests.services.api.in_process import accepted, faults_of
from tests.services.shops import TINY_SHOP, hard_shop

# The best plan: B is sawn from 0 to 1 and milled until 5; A is sawn from 1 to 4 and milled from 5 to 7.
BREAKDOWN = {"now": 2, "downtime": [{"machine": "Mill", "from": 3, "to": 13}]}
EXPORT = b"job,step,machine,duration\nA,1,Saw,3\nA,2,Mill,2\nB,1,Saw,1\nB,2,Mill,4\nC,1,Saw,5\n"


@pytest.fixture
def parent(api):
    return api.solved(TINY_SHOP)


def replan(api, run_id, changes, **options):
    return api.post(f"/runs/{run_id}/replan", json=changes | {"settings": {"generations": 0}}, **options)


def form(changes, export=EXPORT):
    return {"file": (BytesIO(export), "today.csv"), "changes": json.dumps(changes)}


def times(api, run_id):
    """Each step's start and end, once the checker has passed the plan."""
    result = jsp.Result.from_dict(api.get(f"/runs/{run_id}/schedule").json)
    jsp.check(jsp.Problem.model_validate(api.get(f"/runs/{run_id}/problem").json), result.schedule)
    return {f"{row.job}{row.step}": (row.start, row.end) for row in result.schedule}


def test_a_replan_keeps_the_past_and_outlives_its_parent(api, parent):
    answer = replan(api, parent, BREAKDOWN)
    api.request("DELETE", f"/runs/{parent}")
    child = api.solve(answer)
    assert (child["parent"], child["name"]) == (parent, "Two orders, replan 1")
    assert "Mill" in " ".join(child["notes"])
    assert times(api, child["id"]) == {"B1": (0, 1), "A1": (1, 4), "B2": (1, 15), "A2": (15, 17)}

    pin = {"job": "A", "step": 2, "machine": "Mill", "start": 20}
    pinned = api.solve(replan(api, child["id"], {"now": 3, "pins": [pin]}))
    assert (pinned["name"], times(api, pinned["id"])["A2"]) == ("Two orders, replan 2", (20, 22))
    freed = api.solve(
        replan(api, pinned["id"], {"now": 3, "unpin": [{"job": "A", "step": 2}], "name": "Free"})
    )
    assert (freed["name"], freed["makespan"]) == ("Free", 17)


def test_a_replan_inherits_objective_and_preset_but_not_a_long_search(api):
    def settings(run_id, **given):
        found = accepted(api.post(f"/runs/{run_id}/replan", json={"now": 0, "settings": given}))["settings"]
        return found["objective"], found["preset"], found["time_limit"], found["target"]

    long = api.solved(TINY_SHOP, generations=None, objective="makespan", time_limit=8 * 3600, target=100)
    short = api.solved(TINY_SHOP, generations=None, time_limit=3)
    paper = api.solved(TINY_SHOP, preset="paper")
    assert settings(long) == ("makespan", "default", 60, None)
    assert settings(long, objective="tardiness", time_limit=600) == ("tardiness", "default", 600, None)
    assert settings(short) == (None, "default", 3, None)
    assert settings(paper)[:2] == (None, "paper")
    assert settings(paper)[2] <= 60


def test_todays_export_comes_as_files(api, parent):
    changes = {"now": 2, "settings": {"generations": 0}}
    child = api.solve(api.post(f"/runs/{parent}/replan", data=form(changes)))
    assert times(api, child["id"]) == {"B1": (0, 1), "A1": (1, 4), "B2": (1, 5), "C1": (4, 9), "A2": (5, 7)}
    both = form({"now": 2, "problem": TINY_SHOP})
    assert "not as both" in faults_of(api.post(f"/runs/{parent}/replan", data=both), 422)
    faults = faults_of(api.post(f"/runs/{parent}/replan", data=form({}, b"")), 422)
    assert "now" in faults
    assert "today.csv is empty" in faults


@pytest.mark.parametrize(
    "request_of", [lambda changes: {"json": changes}, lambda changes: {"data": form(changes)}]
)
def test_a_retried_replan_makes_one_run_whatever_became_of_its_parent(api, parent, request_of):
    def send(now):
        return api.post(
            f"/runs/{parent}/replan", headers={"Idempotency-Key": "k"}, **request_of({"now": now})
        )

    first = accepted(send(2))["id"]
    assert "different request" in faults_of(send(3), 422)
    api.request("PATCH", f"/runs/{parent}", json={"name": "Renamed meanwhile"})
    assert accepted(send(2))["id"] == first
    api.request("DELETE", f"/runs/{parent}")
    assert accepted(send(2))["id"] == first
    assert api.get("/runs").json["total"] == 1


@pytest.mark.parametrize(
    ("changes", "status", "causes"),
    [
        ({"settings": {"seed": -1}, "pin": []}, 422, ["seed", "now", "pins"]),
        ({"now": 2, "setings": {}}, 422, ['did you mean "settings"']),
        ({"now": 2, "remove_jobs": ["Z"]}, 422, ["Z"]),
        ({"now": 2, "pins": [{"job": "A", "step": 2, "machine": "Mill", "start": 3}]}, 422, ["A"]),
        ({"now": 2, "plan": 1}, 404, ["no plan 1"]),
    ],
)
def test_a_replan_that_cannot_be_says_why_and_queues_nothing(api, parent, changes, status, causes):
    faults = faults_of(api.post(f"/runs/{parent}/replan", json=changes), status)
    assert [cause for cause in causes if cause not in faults] == []
    assert api.get("/runs").json["total"] == 1


def test_a_replan_can_start_from_an_earlier_plan(api):
    run_id = api.solved(hard_shop(6, 6))
    first, *_, best = api.get(f"/runs/{run_id}/plans").json["plans"]
    child = api.solve(replan(api, run_id, {"now": first["makespan"], "plan": first["id"]}))
    assert child["makespan"] == first["makespan"] > best["makespan"]


def test_a_run_that_waits_can_be_neither_replanned_nor_resumed(api):
    run_id = api.submit(TINY_SHOP)
    assert "no plan" in faults_of(replan(api, run_id, {"now": 0}), 409)
    assert faults_of(api.post(f"/runs/{run_id}/resume"), 409)


@pytest.mark.parametrize(
    ("settings", "body", "more"),
    [
        ({"time_limit": 30}, None, 30),
        ({"time_limit": 30}, {"time_limit": 4}, 4),
        ({"time_limit": 30}, {"settings": {"time_limit": 4}}, 4),
        ({"generations": 5}, {}, 10),
    ],
)
def test_resuming_adds_the_time_asked_for_or_as_long_again(api, settings, body, more):
    run_id = api.submit(TINY_SHOP, **settings)
    api.post(f"/runs/{run_id}/stop")
    run = accepted(api.post(f"/runs/{run_id}/resume", json=body))
    assert (run["state"], run["seconds_allowed"]) == ("queued", more)


@pytest.mark.parametrize(
    "body", [{"time_limit": 0}, {"seconds": 4}, {"time_limit": 1, "settings": {"time_limit": 2}}]
)
def test_an_unclear_time_resumes_nothing(api, parent, body):
    assert faults_of(api.post(f"/runs/{parent}/resume", json=body), 422)
    assert api.get(f"/runs/{parent}").json["state"] == "finished"


def test_a_run_is_renamed_and_its_stream_still_ends(api, parent):
    assert api.request("PATCH", f"/runs/{parent}", json={"name": " <Säge> "}).json["name"] == "<Säge>"
    for name in ("  ", "x" * 201, None):
        assert "name" in faults_of(api.request("PATCH", f"/runs/{parent}", json={"name": name}), 422)
    with api.get(f"/runs/{parent}/events") as stream:
        assert stream.text.split("\n\n")[-2].split("\n")[1] == "event: renamed"
