"""Reading a stream of events, a run's or a shop's. The entry `0-N` holds the event with the id N."""

from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from runlog import codec

PAGE_OF_EVENTS = 100
SNAPSHOT_AFTER_EVENTS = 10

# Events, each as its id and its JSON.
Page = list[tuple[int, bytes]]
State = TypeVar("State", bound=BaseModel)


def number(entry_id: bytes) -> int:
    """The id of the event in this entry."""
    return int(entry_id[2:])


def page(redis: Any, key: str, after: int, wait_ms: int | None = None) -> Page:
    """The next events after this id. Waits up to `wait_ms` for the first."""
    streams = redis.xread({key: f"0-{after}"}, PAGE_OF_EVENTS, wait_ms)
    return [
        (number(entry_id), codec.unpack(fields[b"event"]))
        for entry_id, fields in (streams[0][1] if streams else [])
    ]


def entries(redis: Any, key: str, after: int = 0) -> Iterator[tuple[int, bytes]]:
    """Every event after this id."""
    while found := page(redis, key, after):
        yield from found
        if len(found) < PAGE_OF_EVENTS:
            return
        after = found[-1][0]


def snapshot(redis: Any, key: str, state: type[State]) -> State | None:
    """A stored fold. One that can't be read, such as another release's, is as good as none."""
    try:
        return state.model_validate_json(redis.get(key) or "")
    except ValidationError:
        return None


def owners(redis: Any, pattern: str) -> list[str]:
    """The id of each run or shop whose stream's key fits the pattern, found without any index."""
    return sorted({key.decode().split(":")[-2] for key in redis.scan_iter(pattern, count=1000)})
