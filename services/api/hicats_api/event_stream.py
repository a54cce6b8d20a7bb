"""A run's stream as Server-Sent Events."""

import re
import time
from collections.abc import Iterator
from contextlib import suppress

from redis.exceptions import RedisError

from hicats_api.context import Services
from runlog.store import UnknownRunError

WAIT_MS = 1000
KEEP_ALIVE_SECONDS = 10

# `type` is every event's first field, which saves parsing each event for each viewer.
_TYPE = re.compile(rb'"type":"(\w+)"')
_LAST_TYPES = (b"finished", b"failed")


def follow(services: Services, run_id: str, after: int) -> Iterator[bytes]:
    """The frames of every event after this id, until the run ends.

    Also ends if the run is deleted, Redis goes away or the server shuts down. The client then
    reconnects with the last id that it saw, and either goes on or is told why it can't.
    """
    yield b"retry: 1000\n\n"
    last_sent = time.monotonic()
    with suppress(RedisError, UnknownRunError):
        while services.serving():
            page = services.store.events(run_id, after, WAIT_MS)
            if page:
                yield b"".join(
                    b"id: %d\nevent: %s\ndata: %s\n\n" % (id_, _type(text), text) for id_, text in page
                )
                after, last_sent = page[-1][0], time.monotonic()
            elif time.monotonic() - last_sent > KEEP_ALIVE_SECONDS:
                yield b": waiting\n\n"  # Only a write finds out that the viewer has left.
                last_sent = time.monotonic()
            if not page or _type(page[-1][1]) in _LAST_TYPES:
                run = services.store.run(run_id)
                if run.ended and after >= run.last_event:
                    return


def _type(event: bytes) -> bytes:
    found = _TYPE.search(event)
    return found[1] if found else b"message"
