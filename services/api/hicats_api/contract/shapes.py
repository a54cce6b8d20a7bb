"""Shapes, which routes declare, and the JSON schemas that they become once the document is asked for."""

import json
from collections.abc import Callable
from types import GenericAlias
from typing import Any

from pydantic import BaseModel, TypeAdapter

from hicats_api.contract.records import model_of
from jsp.model.result import Result

Json = dict[str, Any]
# A model, dataclass or named tuple; a type adapter; a schema as it is; or a function that makes one.
Shape = type | TypeAdapter[Any] | Json | Callable[["Components"], Json]

TEXT = {"type": "string"}
FILE = {"type": "string", "format": "binary"}

_REFERENCE = "#/components/schemas/{model}"


class Components:
    """The named schemas, collected as they are referred to."""

    def __init__(self) -> None:
        self.schemas: Json = {}

    def schema(self, shape: Shape) -> Json:
        """The schema of a shape. A class's is a reference to its name."""
        if not isinstance(shape, type):
            return self.inline(shape)
        # Pydantic names a class only where it is part of something else.
        listed: Any = GenericAlias(list, _model(shape))
        reference: Json = self.inline(TypeAdapter(listed))["items"]
        return reference

    def inline(self, shape: Shape) -> Json:
        """The schema of a shape, written out."""
        if isinstance(shape, dict):
            return shape
        if isinstance(shape, type):
            shape = TypeAdapter(_model(shape))
        if not isinstance(shape, TypeAdapter):
            return shape(self)
        found: Json = {"$defs": {}} | shape.json_schema(ref_template=_REFERENCE)
        while taken := [
            name for name, part in found["$defs"].items() if self.schemas.get(name, part) != part
        ]:
            found = _renamed(found, taken[0])
        self.schemas.update(found.pop("$defs"))
        return found


def _model(record: type) -> type[BaseModel]:
    return record if hasattr(record, "model_fields") else model_of(record)


def _renamed(schema: Json, name: str) -> Json:
    """Classes of two modules may share a name. The later one gets another here."""
    old, new = (json.dumps(_REFERENCE.format(model=each)) for each in (name, f"{name}_"))
    renamed: Json = json.loads(json.dumps(schema).replace(old, new))
    renamed["$defs"][f"{name}_"] = renamed["$defs"].pop(name)
    return renamed


def extended(base: type, *others: type, **properties: Shape) -> Shape:
    """An object with the keys of `base`, the optional keys of `others`, and these in place of their own."""

    def make(components: Components) -> Json:
        whole = components.inline(base)
        for other in others:
            whole["properties"] |= components.inline(other)["properties"]
        whole["properties"] |= {name: components.schema(shape) for name, shape in properties.items()}
        return whole

    return make


def one_of(*shapes: Shape) -> Shape:
    """Exactly one of these."""
    return lambda components: {"oneOf": [components.schema(shape) for shape in shapes]}


def result_json(components: Components) -> Json:
    """The shape of a result as it is written, which has another name for the schedule."""
    if Result.__name__ not in components.schemas:
        components.schema(Result)
        result = components.schemas[Result.__name__]
        result["properties"]["operations"] = result["properties"].pop("schedule") | {"title": "Operations"}
        result["required"] = list(result["properties"])
    return {"$ref": _REFERENCE.format(model=Result.__name__)}
