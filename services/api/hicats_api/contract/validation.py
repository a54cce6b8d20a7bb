"""Checking what a request sends, and naming every fault."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from flask import abort, request
from pydantic import BaseModel, ValidationError

from jsp.model.errors import InputError
from jsp.model.wording import did_you_mean, sentence
from jsp.readers import load_json

MOST_FAULTS = 50
MOST_SMALL_BODY_BYTES = 10_000

Model = TypeVar("Model", bound=BaseModel)


def json_body(*, also_files: bool = False) -> dict[str, Any]:
    """The JSON object that this request sends."""
    if not request.is_json:
        abort(415, "Send application/json" + (", or files as multipart/form-data." if also_files else "."))
    return json_object(request.get_data(), "The request")


def small_json() -> dict[str, Any]:
    """The optional body of a request that has only a few keys, where a big one would hold up others."""
    size = len(request.get_data())
    if size > MOST_SMALL_BODY_BYTES:
        abort(413, f"This request may send at most {MOST_SMALL_BODY_BYTES // 1000} kB.")
    return json_body() if size else {}


def json_object(text: bytes, name: str) -> dict[str, Any]:
    """The JSON object in this text."""
    try:
        document = load_json(text, name)
    except InputError as error:
        abort(400, str(error))
    if not isinstance(document, dict):
        raise InputError(f"{name} must be an object: {{...}}.")
    return document


def validate(model: type[Model], fields: Mapping[str, Any], *, strict: bool = False) -> Model:
    """The model with these fields, or an `InputError` with every fault."""
    try:
        return model.model_validate(fields, strict=strict)
    except ValidationError as error:
        faults = []
        for fault in error.errors()[:MOST_FAULTS]:
            name = ".".join(map(str, fault["loc"]))
            if fault["type"] == "extra_forbidden":
                faults.append(unknown_key(name, model.model_fields))
            elif not name:
                faults.append(sentence(fault["msg"].removeprefix("Value error, ")))
            else:
                faults.append(f"{name}: {fault['msg']}.")
        raise InputError(*faults) from None


def unknown_key(key: str, known: Iterable[str]) -> str:
    """The fault of a key that is none of these."""
    return f'Unknown key "{key[:100]}"{did_you_mean(key, known)}.'


@contextmanager
def collecting(faults: list[str]) -> Iterator[None]:
    """Add the faults of an `InputError` to the list, and go on."""
    try:
        yield
    except InputError as error:
        faults += error.faults
