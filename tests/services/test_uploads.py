"""Files, mappings, the template and the examples through the API."""

import json

import pytest

from tests.services.shops import TINY_OPTIMUM, checked_plan

ROWS = "A,1,Saw,3\nA,2,Mill,2\nB,1,Saw,1\nB,2,Mill,4\n"
COLUMNS = {"Qx": "job", "Qy": "step", "Qz": "machine", "Qw": "duration"}


def upload(stack, path, headings, **fields):
    return stack.post(path, files={"file": ("Woche 3.csv", f"{headings}\n{ROWS}")}, data=fields)


def test_an_uploaded_file_is_solved_with_the_settings_in_the_fields(stack):
    response = upload(stack, "/runs", "job,step,machine,duration", time_limit="2.5", seed="4", target="")
    run = stack.ended(response.json()["id"])
    assert (run["name"], run["seconds_allowed"], run["settings"]["seed"]) == ("Woche 3", 2.5, 4)
    assert checked_plan(stack, run["id"]).makespan == TINY_OPTIMUM


def test_reading_gives_an_account_and_starts_no_run(stack):
    before = stack.get("/runs").json()["total"]
    report = upload(stack, "/readings", "job,step,machine,duration").json()
    assert report["faults"] == []
    assert report["account"]["counts"] == {"jobs": 2, "operations": 4, "machines": 2}
    assert stack.get("/runs").json()["total"] == before


def test_a_mapping_is_remembered_for_its_headings_once_it_is_solved(stack):
    headings, mapping = ",".join(COLUMNS), json.dumps({"columns": COLUMNS})
    assert upload(stack, "/readings", headings, mapping=mapping).json()["faults"] == []
    assert upload(stack, "/runs", headings).status_code == 422
    assert upload(stack, "/runs", headings, mapping=mapping).status_code == 202

    report = upload(stack, "/readings", headings).json()
    assert (report["remembered"], report["faults"], report["mapping"]["columns"]) == (True, [], COLUMNS)
    assert upload(stack, "/runs", headings).status_code == 202
    assert upload(stack, "/readings", headings, mapping="{}").json()["faults"]
    assert not upload(stack, "/readings", "Qx,Qy,Qz,Other").json()["remembered"]


def test_an_empty_mapping_forgets(stack):
    headings = "order,step,work centre,time"
    upload(stack, "/runs", headings, mapping=json.dumps({"time_unit": "hour"}))
    assert upload(stack, "/readings", headings).json()["remembered"]
    upload(stack, "/runs", headings, mapping="{}")
    assert not upload(stack, "/readings", headings).json()["remembered"]


@pytest.mark.parametrize("path", ["/runs", "/readings"])
def test_a_form_without_a_file_is_refused(stack, path):
    response = stack.post(path, files={"name": (None, "Week 2")})
    assert response.status_code == 422
    assert "No file" in response.json()["detail"]


def test_the_template_is_solved_as_it_is(stack):
    files = {"file": ("template.xlsx", stack.get("/template").content)}
    run = stack.ended(stack.post("/runs", files=files, data={"time_limit": 0.3}).json()["id"])
    assert len(checked_plan(stack, run["id"]).schedule) == run["operations"]


def test_every_example_is_solved(stack):
    examples = stack.get("/examples").json()["examples"]
    assert len(examples) >= 2
    for example in examples:
        run = stack.ended(stack.submit(stack.get(f"/examples/{example['id']}").json(), time_limit=0.3))
        assert len(checked_plan(stack, run["id"]).schedule) == example["operations"]
