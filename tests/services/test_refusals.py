"""What the API refuses, and how it says so."""

from http.client import HTTPConnection

import pytest
import requests

from jsp.readers.limits import MAX_UPLOAD_BYTES
from tests.services.shops import TINY_SHOP

JSON = {"Content-Type": "application/json"}


def faults_of(response, status):
    assert response.status_code == status, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    document = response.json()
    assert (document["status"], document["detail"]) == (status, "\n".join(document["faults"]))
    return document["detail"]


def test_impossible_input_is_refused_with_every_fault_and_never_queued(stack):
    step = [{"machine": "Saw", "duration": 1}]
    problem = {
        "machines": [{"id": "Saw", "calendar": "nights"}],
        "jobs": [
            {"id": "Frame", "after": ["Lid"], "operations": step},
            {"id": "Lid", "after": ["Frame"], "operations": step},
        ],
    }
    before = stack.get("/runs").json()["total"]
    response = stack.post("/runs", json={"problem": problem, "settings": {"timelimit": 5, "seed": -1}})
    faults = faults_of(response, 422)
    for cause in ("nights", "Frame", "Lid", 'did you mean "time_limit"', "seed"):
        assert cause in faults
    assert stack.get("/runs").json()["total"] == before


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
        ('{"problem": {}, "settings": {"\\ud800": 1}}', 400, ""),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_body_is_refused_by_cause(stack, body, status, cause):
    response = stack.post("/runs", data=body, headers=JSON)
    assert cause in faults_of(response, status)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/runs/unknown", 404),
        ("GET", "/runs/unknown/events", 404),
        ("GET", "/runs/unknown/schedule", 404),
        ("GET", "/runs/unknown/problem", 404),
        ("POST", "/runs/unknown/stop", 404),
        ("GET", "/examples/unknown", 404),
        ("GET", "/unknown", 404),
        ("PUT", "/runs", 405),
        ("POST", "/runs", 415),
        ("GET", "/runs?limit=0", 422),
        ("GET", f"/runs?offset={10**30}", 422),
        ("GET", "/runs/unknown/events?after=first", 422),
    ],
)
def test_errors_are_problem_documents(stack, method, path, status):
    assert faults_of(stack.request(method, path), status)


def test_a_browser_gets_an_error_as_a_page(stack):
    response = requests.get(f"{stack.url}/runs/unknown", timeout=30)
    assert (response.status_code, response.headers["Content-Type"]) == (404, "text/html; charset=utf-8")


def test_an_oversized_upload_is_refused_before_it_is_sent(stack):
    connection = HTTPConnection(stack.url.removeprefix("http://"), timeout=30)
    connection.request("POST", "/api/v1/runs", headers=JSON | {"Content-Length": str(2 * MAX_UPLOAD_BYTES)})
    with connection.getresponse() as response:
        assert response.status == 413
        assert b"50 MB" in response.read()
    connection.close()


def test_an_oversized_upload_of_unstated_length_is_refused(stack):
    chunks = (b" " * 1_000_000 for _ in range(MAX_UPLOAD_BYTES // 1_000_000 + 1))
    assert "50 MB" in faults_of(stack.post("/runs", data=chunks, headers=JSON), 413)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "shop.example"},
        {"Host": "127.0.0.1.shop.example"},
        {"Origin": "https://shop.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_other_sites_are_refused(stack, headers):
    assert faults_of(stack.post("/runs", json={"problem": TINY_SHOP}, headers=headers), 403)
    assert faults_of(stack.get("/runs", headers=headers), 403)


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1:8000", "[::1]:8000"])
def test_its_own_pages_are_let_in_under_a_content_security_policy(stack, host):
    response = stack.post(
        "/runs", json={"problem": TINY_SHOP}, headers={"Host": host, "Origin": f"http://{host}"}
    )
    assert response.status_code == 202
    assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")
