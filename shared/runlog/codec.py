"""How events, problems and plans are laid down in Redis: JSON, deflated where it is bulky."""

import json
import zlib
from dataclasses import replace
from functools import lru_cache

from pydantic_core import to_json

from jsp.model.bulk import collector_paused
from jsp.model.problem import Problem
from jsp.model.result import Result, ScheduledOperation
from runlog.events import Event

BULKY_BYTES = 512
FASTEST = 1


def pack(text: bytes) -> bytes:
    """The stored form of a JSON object."""
    return text if len(text) < BULKY_BYTES else zlib.compress(text, FASTEST)


def unpack(stored: bytes) -> bytes:
    """The inverse of `pack`. No zlib stream begins with a brace."""
    return stored if stored.startswith(b"{") else zlib.decompress(stored)


def pack_event(event: Event) -> bytes:
    """The stored form of an event."""
    return pack(event.model_dump_json().encode())


def pack_problem(problem: Problem) -> bytes:
    """The stored form of a problem."""
    return pack(problem.model_dump_json(exclude_defaults=True).encode())


@lru_cache(maxsize=2)
def unpack_problem(stored: bytes) -> Problem:
    """The inverse of `pack_problem`. Cached, because a live page asks for one problem again and again."""
    with collector_paused():
        return Problem.model_validate_json(unpack(stored))


def pack_result(result: Result) -> bytes:
    """The stored form of a plan: the result JSON, with each operation as a row of values, its holds last."""
    rows = [(*row, row.resources) if row.resources else row for row in result.schedule]
    return pack(to_json(replace(result, schedule=()).to_dict() | {"operations": rows}))


def unpack_result(stored: bytes) -> Result:
    """The inverse of `pack_result`."""
    document = json.loads(unpack(stored))
    schedule = tuple(ScheduledOperation(*row) for row in document["operations"])
    return replace(Result.from_dict(document | {"operations": []}), schedule=schedule)
