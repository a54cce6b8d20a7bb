"""The OpenAPI document, made from what each route declares with `documented`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any, TypeVar

from flask import Flask
from pydantic import BaseModel

from hicats_api.context import API_PREFIX
from hicats_api.contract.schemas import ErrorDocument
from hicats_api.contract.shapes import FILE, TEXT, Components, Json, Shape

View = TypeVar("View", bound=Callable[..., Any])

_TOKEN = {
    "type": "http",
    "scheme": "bearer",
    "description": (
        "Needed if the server has tokens. A planner's may do everything, a viewer's only GET, "
        "and the floor's GET and report."
    ),
}


@dataclass(frozen=True)
class documented:  # noqa: N801 - it is used as a decorator
    """Put a view in the document, with its docstring as the summary.

    This only describes. The view reads its own request, so that a big one is parsed off the event loop
    and every fault is named.

    Parameters
    ----------
    returns, media
        The shape of a JSON answer, and of answers by other media types.
    empty
        Other statuses, which have no body, and what they mean.
    body, form
        The shape of a JSON request, and of the fields beside uploaded files. A route may take either.
    """

    returns: Shape | None = None
    status: int = 200
    media: Mapping[str, Shape] = field(default_factory=dict)
    empty: Mapping[int, str] = field(default_factory=dict)
    body: Shape | None = None
    body_required: bool = True
    form: Shape | None = None
    query: type[BaseModel] | None = None
    headers: tuple[str, ...] = ()
    needs_token: bool = True

    def __call__(self, view: View) -> View:
        view.__dict__["documented"] = self
        return view


def describe(app: Flask, url_prefix: str) -> Json:
    """The document for every documented route, as served under this prefix."""
    components, paths = Components(), dict[str, Json]()
    error = _content({"application/problem+json": components.schema(ErrorDocument)})
    for rule in app.url_map.iter_rules():
        view = app.view_functions[rule.endpoint]
        if (declared := getattr(view, "documented", None)) is None:
            continue
        group, _, name = rule.endpoint.partition(".")
        (method,) = set(rule.methods or ()) - {"HEAD", "OPTIONS"}
        path = paths.setdefault(rule.rule.replace("<", "{").replace(">", "}"), {})
        path[method.lower()] = _request(declared, components) | {
            "operationId": name,
            "tags": [group],
            "summary": view.__doc__,
            "parameters": _parameters(declared, sorted(rule.arguments)),
            "responses": _responses(declared, components)
            | {"default": {"description": "An error", "content": error}},
        }
    info = {"title": "HICATS", "version": version("hicats"), "description": f"The routes under {API_PREFIX}."}
    return {
        "openapi": "3.1.0",
        "info": info,
        "servers": [{"url": url_prefix or "/"}],
        "security": [{"token": []}, {}],
        "paths": paths,
        "components": {"schemas": components.schemas, "securitySchemes": {"token": _TOKEN}},
    }


def _request(declared: documented, components: Components) -> Json:
    bodies = {"application/json": components.schema(declared.body)} if declared.body else {}
    if declared.form:
        fields = components.inline(declared.form)
        bodies["multipart/form-data"] = {
            "type": "object",
            "required": ["file", *fields.get("required", [])],
            "properties": {"file": {"type": "array", "items": FILE}} | fields["properties"],
        }
    found: Json = {} if declared.needs_token else {"security": []}
    if bodies:
        found["requestBody"] = {"required": declared.body_required, "content": _content(bodies)}
    return found


def _responses(declared: documented, components: Components) -> Json:
    shapes = {**declared.media, **({"application/json": declared.returns} if declared.returns else {})}
    content = _content({media_type: components.schema(shape) for media_type, shape in shapes.items()})
    empty = {str(status): {"description": meaning} for status, meaning in declared.empty.items()}
    return {str(declared.status): {"description": "Success", "content": content}, **empty}


def _parameters(declared: documented, in_path: list[str]) -> list[Json]:
    query = declared.query.model_json_schema() if declared.query else {"properties": {}}
    return [
        *({"name": name, "in": "path", "required": True, "schema": TEXT} for name in in_path),
        *(
            # An address has no null: a parameter that may be None is simply left out.
            {"name": name, "in": "query", "required": name in query.get("required", [])}
            | {"description": schema.get("description", ""), "schema": schema.get("anyOf", [schema])[0]}
            for name, schema in query["properties"].items()
        ),
        *({"name": name, "in": "header", "schema": TEXT} for name in declared.headers),
    ]


def _content(by_media_type: Json) -> Json:
    return {media_type: {"schema": schema} for media_type, schema in by_media_type.items()}
