"""What the API refuses, and how it says so."""

import pytest

from tests.services.api.in_process import faults_of

JSON = {"Content-Type": "application/json"}


def test_impossible_input_is_refused_with_every_fault_and_never_queued(api):
    step = [{"machine": "Saw", "duration": 1}]
    problem = {
        "machines": [{"id": "Saw", "calendar": "nights"}],
        "jobs": [
            {"id": "Frame", "after": ["Lid"], "operations": step},
            {"id": "Lid", "after": ["Frame"], "operations": step},
        ],
    }
    before = api.get("/runs").json["total"]
    response = api.post("/runs", json={"problem": problem, "settings": {"timelimit": 5, "seed": -1}})
    faults = faults_of(response, 422)
    for cause in ("nights", "Frame", "Lid", 'did you mean "time_limit"', "seed"):
        assert cause in faults
    assert api.get("/runs").json["total"] == before


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        ("", 400, "JSON"),
        ('{"problem": ', 400, "JSON"),
        ("[" * 100_000, 400, "32"),
        ("[]", 422, "must be an object"),
        ('{"jobs": []}', 422, "problem"),
        ('{"problem": {}, "name": 7}', 422, "name"),
        ('{"problem": {}, "settings": {"time_limit": true}}', 422, "time_limit"),
        ('{"problem": {}, "settings": {"workers": 0}}', 422, "workers"),
        ('{"problem": {}, "settings": {"\\ud800": 1}}', 400, ""),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_body_is_refused_by_cause(api, body, status, cause):
    response = api.post("/runs", data=body, headers=JSON)
    assert cause in faults_of(response, status)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/runs/unknown", 404),
        ("GET", "/runs/unknown/events", 404),
        ("GET", "/runs/unknown/schedule", 404),
        ("GET", "/runs/unknown/problem", 404),
        ("POST", "/runs/unknown/stop", 404),
        ("POST", "/runs/unknown/resume", 404),
        ("POST", "/runs/unknown/replan", 404),
        ("GET", "/runs/unknown/plans", 404),
        ("GET", "/runs/unknown/explanation", 404),
        ("GET", "/runs/unknown/comparison?with=other", 404),
        ("GET", "/runs/unknown/comparison", 422),
        ("GET", "/runs/unknown/schedule?plan=0", 422),
        ("GET", "/examples/unknown", 404),
        ("GET", "/unknown", 404),
        ("PUT", "/runs", 405),
        ("POST", "/runs", 415),
        ("GET", "/runs?limit=0", 422),
        ("GET", f"/runs?offset={10**30}", 422),
        ("GET", "/runs/unknown/events?after=first", 422),
    ],
)
def test_errors_are_problem_documents(api, method, path, status):
    assert faults_of(api.request(method, path), status)


def test_a_browser_gets_an_error_as_a_page(api):
    response = api.site.get("/runs/unknown")
    assert (response.status_code, response.headers["Content-Type"]) == (404, "text/html; charset=utf-8")
