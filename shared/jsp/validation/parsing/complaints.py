"""Pydantic's errors in a planner's words."""

import json
from typing import Any, get_args

from pydantic_core import ErrorDetails

from jsp.model.problem import Asset, Calendar, Downtime, Part, Problem, Shop
from jsp.model.wording import nearest

# What one of the parts under a key is called, where that is not the key itself.
_NOUNS = {
    "add_jobs": "job",
    "calendars": "calendar",
    "jobs": "job",
    "machines": "machine",
    "needs": "need",
    "operations": "step",
    "options": "option",
    "pins": "pin",
    "resources": "resource",
    "setups": "changeover",
    "shifts": "shift",
}
_DEMANDS = {
    "bool_type": "must be true or false",
    "greater_than_equal": "must be {ge} or more",
    "int_type": "must be a whole number",
    "literal_error": "must be {expected}",
    "model_type": "must be an object with keys, in curly brackets",
    "string_too_long": "must have at most {max_length} characters",
    "string_too_short": "must not be blank",
    "string_type": "must be text",
    "string_unicode": "must be valid Unicode text",
    "too_long": "must list at most {max_length}",
    "too_short": "must not be empty",
    "tuple_type": "must be a list, in square brackets",
    "value_error": "{error}",
}
_SPANS = {
    "downtime": '[from, to] pairs, or of objects with "from", "to" and a "unit"',
    "overtime": "[from, to] pairs",
}
# Pydantic's path to an error names the form that a value with several forms was taken for.
_FORMS = "<pair>", "<object>", "<list>"
_LONGEST_QUOTE = 60


def complaint(document: dict[str, Any], error: ErrorDetails, root: type[Part] = Problem) -> str:
    """One error of validation: where it is, by job, step or machine, and what is wrong there."""
    place, model, rest = _locate(document, error, root)
    kind = error["type"]
    if kind in ("extra_forbidden", "invalid_key"):
        key, known = str(error["loc"][-1]), model.json_keys()
        match = nearest(key, known)
        hint = f'did you mean "{match}"?' if match else f"it may have {', '.join(known)}"
        return f"{place} has an unknown key {_quote(key)}; {hint}"
    misshapen = kind == "tuple_type" or (len(rest) > 1 and kind != "value_error")
    if rest and issubclass(model, Asset | Calendar) and rest[0] in _SPANS and misshapen:
        return f'{place}: "{rest[0]}" must be a list of {_SPANS[str(rest[0])]}'
    if kind == "missing":
        return f'{place} has no "{rest[0]}"'
    demand = (
        _DEMANDS[kind].format(**error.get("ctx", {})) if kind in _DEMANDS else f"is wrong: {error['msg']}"
    )
    if not rest:
        return f"{place} {demand}"
    found = "" if isinstance(error["input"], dict | list | tuple) else f"; it is {_quote(error['input'])}"
    return f'{place}: "{rest[0]}" {demand}{found}'


def _locate(
    document: dict[str, Any], error: ErrorDetails, model: type[Part]
) -> tuple[str, type[Part], list[int | str]]:
    """The name and model of the innermost part that holds the error, and the way on from there."""
    names: list[str] = []
    whole = {Problem: "the problem", Shop: "the shop"}.get(model, "the request")
    part: Any = document
    rest = [key for key in error["loc"] if key not in _FORMS] or list(error["loc"])
    while len(rest) > 1 and (inner := _part_under(model, rest[0])):
        if inner is Downtime and "<object>" not in error["loc"]:
            break
        key, model = str(rest.pop(0)), inner
        noun = _NOUNS.get(key, key)
        part = part.get(key) if isinstance(part, dict) else None
        if isinstance(rest[0], int) and isinstance(part, list | tuple):
            index = int(rest.pop(0))
            part = part[index]
            noun = f"{noun} {_label(part, model, index)}"
        names.append(noun)
    return " ".join(names) or whole, model, rest


def _part_under(model: type[Part], key: int | str) -> type[Part] | None:
    field = model.model_fields.get(str(key))
    kinds = list(get_args(field.annotation) if field else ())
    for kind in kinds:
        if isinstance(kind, type) and issubclass(kind, Part):
            return kind
        kinds += get_args(kind)
    return None


def _label(part: object, model: type[Part], index: int) -> str:
    if "id" not in model.json_keys():
        return str(index + 1)
    name = part.get("id") if isinstance(part, dict) else None
    if type(name) in (str, int) and str(name).strip():
        return _printable(str(name).strip())
    return f"number {index + 1}"


def _quote(value: object) -> str:
    return _printable(json.dumps(value, ensure_ascii=False, default=str))


def _printable(text: str) -> str:
    text = text.encode(errors="replace").decode()
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
