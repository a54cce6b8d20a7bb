"""Files, mappings, the template and the examples through the API."""

import json
from io import BytesIO

import pytest

from tests.services.shops import TINY_OPTIMUM

ROWS = "A,1,Saw,3\nA,2,Mill,2\nB,1,Saw,1\nB,2,Mill,4\n"
COLUMNS = {"Qx": "job", "Qy": "step", "Qz": "machine", "Qw": "duration"}


def upload(api, path, headings, **fields):
    return api.post(path, data=fields | {"file": (BytesIO(f"{headings}\n{ROWS}".encode()), "Woche 3.csv")})


def test_an_uploaded_file_is_solved_with_the_settings_in_the_fields(api):
    fields = {"time_limit": "2.5", "seed": "4", "target": "", "workers": "2"}
    run = api.solve(upload(api, "/runs", "job,step,machine,duration", **fields))
    assert (run["name"], run["seconds_allowed"], run["settings"]["seed"]) == ("Woche 3", 2.5, 4)
    assert (run["settings"]["workers"], run["makespan"]) == (2, TINY_OPTIMUM)


def test_reading_gives_an_account_and_starts_no_run(api):
    before = api.get("/runs").json["total"]
    report = upload(api, "/readings", "job,step,machine,duration").json
    assert report["faults"] == []
    assert report["account"]["counts"] == {"jobs": 2, "operations": 4, "machines": 2}
    assert api.get("/runs").json["total"] == before


def test_a_mapping_is_remembered_for_its_headings_once_it_is_solved(api):
    headings, mapping = ",".join(COLUMNS), json.dumps({"columns": COLUMNS})
    assert upload(api, "/readings", headings, mapping=mapping).json["faults"] == []
    assert upload(api, "/runs", headings).status_code == 422
    assert upload(api, "/runs", headings, mapping=mapping).status_code == 202

    report = upload(api, "/readings", headings).json
    assert (report["remembered"], report["faults"], report["mapping"]["columns"]) == (True, [], COLUMNS)
    assert upload(api, "/runs", headings).status_code == 202
    assert upload(api, "/readings", headings, mapping="{}").json["faults"]
    assert not upload(api, "/readings", "Qx,Qy,Qz,Other").json["remembered"]


def test_an_empty_mapping_forgets(api):
    headings = "order,step,work centre,time"
    upload(api, "/runs", headings, mapping=json.dumps({"time_unit": "hour"}))
    assert upload(api, "/readings", headings).json["remembered"]
    upload(api, "/runs", headings, mapping="{}")
    assert not upload(api, "/readings", headings).json["remembered"]


@pytest.mark.parametrize("path", ["/runs", "/readings"])
def test_a_form_without_a_file_is_refused(api, path):
    response = api.post(path, data={"name": "Week 2"}, content_type="multipart/form-data")
    assert response.status_code == 422
    assert "No file" in response.json["detail"]


def test_the_template_is_solved_as_it_is(api):
    form = {"file": (BytesIO(api.get("/template").data), "template.xlsx"), "generations": "0"}
    run = api.solve(api.post("/runs", data=form))
    assert len(api.get(f"/runs/{run['id']}/schedule").json["operations"]) == run["operations"]


def test_every_example_is_solved(api):
    examples = api.get("/examples").json["examples"]
    assert len(examples) >= 2
    for example in examples:
        run_id = api.solved(api.get(f"/examples/{example['id']}").json, time_limit=0.2)
        assert len(api.get(f"/runs/{run_id}/schedule").json["operations"]) == example["operations"]
