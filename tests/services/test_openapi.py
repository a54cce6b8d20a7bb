"""The API's description."""

import re

from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

from tests.services.shops import hard_shop


def test_the_document_is_valid_and_describes_real_answers(stack):
    document = stack.get("/openapi.json").json()
    validate(document)
    run_id = stack.submit(hard_shop(), time_limit=0.3)

    def conforms(answer, path, media_type="application/json"):
        schema = document["paths"][f"/api/v1{path}"]["get"]["responses"]["200"]["content"][media_type][
            "schema"
        ]
        return Draft202012Validator(schema | {"components": document["components"]}).is_valid(answer)

    assert all(
        conforms(event, "/runs/{run_id}/events", "text/event-stream") for _, event in stack.events(run_id)
    )
    for path in ("/runs", "/runs/{run_id}", "/runs/{run_id}/schedule", "/runs/{run_id}/problem", "/examples"):
        assert conforms(stack.get(path.format(run_id=run_id)).json(), path)
        assert not conforms({}, path)


def test_the_docs_page_loads_everything_from_this_server(stack):
    links = re.findall(r'(?:src|href)="([^"]+)"', stack.get("/docs").text)
    assert len(links) == 4
    assert all(stack.get(f"/{link}").status_code == 200 for link in links)
