"""The OpenAPI document, made from the routes' docstrings and the models that they use."""

from dataclasses import fields
from importlib.metadata import version
from typing import Any, get_type_hints

from flask import Flask
from pydantic import BaseModel, TypeAdapter, create_model

from hicats_api import schemas
from hicats_api.context import API_PREFIX
from hicats_api.downloads import MEDIA_TYPES
from jsp.model.problem import Problem
from jsp.model.result import Result, ScheduledOperation
from jsp.model.settings import Settings
from runlog.events import EVENT_SCHEMA
from runlog.state import Run

Json = dict[str, Any]

_REFERENCE = "#/components/schemas/{model}"
_TEXT = {"type": "string"}
_FILE = {"type": "string", "format": "binary"}


def describe(app: Flask) -> Json:
    """The document for every route of the API."""
    components: Json = {}

    def schema(shape: type[BaseModel] | TypeAdapter[Any]) -> Json:
        adapter = shape if isinstance(shape, TypeAdapter) else TypeAdapter(shape)
        found = adapter.json_schema(ref_template=_REFERENCE)
        components.update(found.pop("$defs", {}))
        if isinstance(shape, TypeAdapter):
            return found
        components[shape.__name__] = found
        return {"$ref": _REFERENCE.format(model=shape.__name__)}

    def as_json(model: type[BaseModel]) -> Json:
        return {"application/json": schema(model)}

    upload = schemas.UploadFields.model_json_schema()["properties"]
    submission = schemas.Submission.model_json_schema()
    submission["properties"] |= {"problem": schema(Problem), "settings": schema(Settings)}
    exports = dict.fromkeys(MEDIA_TYPES.values(), _FILE) | as_json(_result_model())
    operations = {
        "submit_run": _answers(202, as_json(Run))
        | _takes({"application/json": submission} | _form(upload))
        | {"parameters": [_header("Idempotency-Key")]},
        "list_runs": _answers(200, as_json(schemas.RunPage)) | {"parameters": _query(schemas.PageQuery)},
        "get_run": _answers(200, as_json(Run)),
        "delete_run": _answers(204, {}),
        "stop_run": _answers(202, as_json(Run)),
        "get_events": _answers(200, {"text/event-stream": schema(EVENT_SCHEMA)})
        | {"parameters": [*_query(schemas.EventsQuery), _header("Last-Event-ID")]},
        "get_schedule": _answers(200, exports) | {"parameters": _query(schemas.ScheduleQuery)},
        "get_problem": _answers(200, as_json(Problem)),
        "read_files": _answers(200, as_json(schemas.ReadingReport)) | _takes(_form({"mapping": _TEXT})),
        "get_template": _answers(200, {MEDIA_TYPES["xlsx"]: _FILE}),
        "list_examples": _answers(200, as_json(schemas.ExampleList)),
        "get_example": _answers(200, as_json(Problem)),
        "get_health": _answers(200, as_json(schemas.Health)),
    }
    operations["get_events"]["responses"]["204"] = {"description": "The run has ended, and no event is left"}
    error = {
        "description": "An error",
        "content": _content({"application/problem+json": schema(schemas.ErrorDocument)}),
    }
    for operation in operations.values():
        operation["responses"]["default"] = error
    info = {"title": "HICATS", "version": version("hicats"), "description": f"The routes under {API_PREFIX}."}
    return {
        "openapi": "3.1.0",
        "info": info,
        "paths": _paths(app, operations),
        "components": {"schemas": components},
    }


def _paths(app: Flask, operations: dict[str, Json]) -> Json:
    paths: Json = {}
    for rule in app.url_map.iter_rules():
        group, _, name = rule.endpoint.partition(".")
        if group not in ("runs", "files", "health"):
            continue
        parameters = [
            {"name": part, "in": "path", "required": True, "schema": _TEXT} for part in rule.arguments
        ]
        (method,) = set(rule.methods or ()) - {"HEAD", "OPTIONS"}
        paths.setdefault(rule.rule.replace("<", "{").replace(">", "}"), {})[method.lower()] = operations[
            name
        ] | {
            "operationId": name,
            "tags": [group],
            "summary": app.view_functions[rule.endpoint].__doc__,
            "parameters": parameters + operations[name].get("parameters", []),
        }
    return paths


def _result_model() -> type[BaseModel]:
    """The shape of `Result.to_dict`."""
    defaults = ScheduledOperation._field_defaults
    row: Json = {
        name: (hint, defaults.get(name, ...)) for name, hint in get_type_hints(ScheduledOperation).items()
    }
    operation: Any = create_model("ScheduledOperation", **row)
    figures: Json = {field.name: field.type for field in fields(Result) if field.name != "schedule"}
    return create_model("Result", **figures, operations=list[operation])


def _content(by_media_type: Json) -> Json:
    return {media_type: {"schema": schema} for media_type, schema in by_media_type.items()}


def _answers(status: int, by_media_type: Json) -> Json:
    return {"responses": {str(status): {"description": "Success", "content": _content(by_media_type)}}}


def _takes(by_media_type: Json) -> Json:
    return {"requestBody": {"required": True, "content": _content(by_media_type)}}


def _form(other_fields: Json) -> Json:
    properties = {"file": {"type": "array", "items": _FILE}} | other_fields
    return {"multipart/form-data": {"type": "object", "required": ["file"], "properties": properties}}


def _query(model: type[BaseModel]) -> list[Json]:
    properties = model.model_json_schema()["properties"]
    return [{"name": name, "in": "query", "schema": schema} for name, schema in properties.items()]


def _header(name: str) -> Json:
    return {"name": name, "in": "header", "schema": _TEXT}
