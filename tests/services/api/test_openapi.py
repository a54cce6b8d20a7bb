"""The API's description, and Schemathesis's requests from it.

HICATS_FUZZ_EXAMPLES=300 makes the short run a long one, with every phase.
"""

import json
import os
import re
import subprocess
import sys

from jsonschema import Draft202012Validator
from openapi_spec_validator import validate
from pydantic import create_model

from hicats_api.contract.shapes import Components
from tests.services.api.factory import Factory
from tests.services.api.in_process import Api
from tests.services.shops import TINY_SHOP

# Schemathesis can't guess ids, so it is given some. Resuming and deleting have runs of their own.
CONFIGURATION = """
seed = 1
max-stream-events = 1
request-timeout = 120
[generation]
database = "none"
[dictionaries]
runs = {{ values = {runs} }}
names = {{ values = ["A", "B", "Saw", "Mill"] }}
[generation.dictionaries]
string = {{ dictionary = "names", probability = 0.3 }}
[parameters]
run_id = {{ dictionary = "runs", probability = 0.9 }}
with = {{ dictionary = "runs", probability = 0.9 }}
[[operations]]
include-operation-id = "delete_run"
parameters = {{ run_id = "{spare}" }}
[[operations]]
include-operation-id = "get_shop_events"  # By default it sends only what is to come, which here is nothing.
parameters = {{ Last-Event-ID = "0" }}
request-timeout = 10
[[operations]]
include-path-regex = "/runs/.*/events$"  # A silent stream is read until the time is up.
request-timeout = 10
[[operations]]
include-operation-id = ["promise_date", "try_remedies"]  # This server has no worker.
checks.not_a_server_error.expected-statuses = ["2xx", "4xx", "503"]
"""


def test_the_document_is_valid_and_describes_real_answers(api):
    document = api.get("/openapi.json").json
    validate(document)
    run_id = api.solved(api.get("/examples/machine_shop").json, time_limit=0.2)
    child = api.solve(api.post(f"/runs/{run_id}/replan", json={"now": 60, "settings": {"time_limit": 0.1}}))
    job = api.get(f"/runs/{run_id}/problem").json["jobs"][0]["id"]
    api.submit(TINY_SHOP)

    def conforms(answer, path, media_type="application/json"):
        content = document["paths"][f"/api/v1{path}"]["get"]["responses"]["200"]["content"]
        schema = content[media_type]["schema"] | {"components": document["components"]}
        return Draft202012Validator(schema).is_valid(answer)

    with api.get(f"/runs/{run_id}/events") as stream:
        events = [json.loads(data) for data in re.findall("^data: (.+)", stream.text, re.MULTILINE)]
    assert all(conforms(event, "/runs/{run_id}/events", "text/event-stream") for event in events)
    assert events[-1]["type"] == "finished"
    parts = ("", "/schedule", "/problem", "/plans", "/explanation", "/comparison")
    for path in ("/runs", "/examples", "/workers", *(f"/runs/{{run_id}}{part}" for part in parts)):
        for query in ({"with": child["id"]}, {"with": run_id, "job": job}):
            assert conforms(api.get(path.format(run_id=run_id), query_string=query).json, path), path
        assert not conforms({}, path)
    factory = Factory(api)
    factory.publish(run_id)
    factory.report("started", job, 1)
    for part in ("", "/plan", "/publications", "/runs"):
        assert conforms(api.get(factory.path + part).json, f"/shops/{{shop_id}}{part}"), part


def test_every_public_route_is_in_the_document(api):
    paths = api.get("/openapi.json").json["paths"]
    served = {
        (re.sub(r"<(\w+)>", r"{\1}", rule.rule), method.lower())
        for rule in api.site.application.url_map.iter_rules()
        if rule.rule.startswith(("/api/", "/healthz", "/metrics")) and not rule.endpoint.startswith("docs.")
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    assert {(path, method) for path in paths for method in paths[path]} == served


def test_classes_of_one_name_keep_their_own_schemas():
    components = Components()
    holders = [create_model("Holder", part=create_model("Part", value=kind)) for kind in (int, str)]
    references = [components.schema(holder) for holder in holders]
    for reference, fits in zip(references, ([True, False], [False, True]), strict=True):
        validator = Draft202012Validator(reference | {"components": {"schemas": components.schemas}})
        assert [validator.is_valid({"part": {"value": value}}) for value in (1, "a")] == fits
    assert [components.schema(holder) for holder in holders] == references


def test_the_docs_page_loads_everything_from_this_server(api):
    with api.get("/docs") as page:
        links = re.findall(r'(?:src|href)="([^"]+)"', page.text)
    assert len(links) == 4
    for link in links:
        with api.get(f"/{link}") as response:
            assert response.status_code == 200


def test_schemathesis_finds_no_server_error(server, tmp_path):
    api = Api(server.redis_url)
    runs = [
        api.solved(shop) for shop in (TINY_SHOP, TINY_SHOP | {"start": "2027-01-08", "time_unit": "hour"})
    ]
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION.format(runs=runs, spare=api.submit(TINY_SHOP)))
    examples = os.environ.get("HICATS_FUZZ_EXAMPLES")
    effort = ["--max-examples", examples] if examples else ["--max-examples", "8", "--phases", "fuzzing"]
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.api}/openapi.json", *effort]
    options = ["--checks", "not_a_server_error", "--suppress-health-check", "all"]
    done = subprocess.run([*command, *options], cwd=tmp_path, capture_output=True, text=True)
    print(done.stdout)
    assert done.returncode == 0, done.stderr + server.process.output
    assert int(re.search(r"(\d+) generated", done.stdout)[1]) > 100
    assert "Traceback" not in server.process.output
