"""The streams of runs and shops as Server-Sent Events. All who watch a stream share one reader of Redis."""

import re
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from threading import Event, Thread
from typing import NamedTuple

from redis.exceptions import RedisError

from runlog.errors import UnknownRunError, UnknownShopError
from runlog.streams import Page

WAIT_MS = 1000
KEEP_ALIVE_SECONDS = 2
RECENT_EVENTS = 200

# `type` is every event's first field, which saves parsing each event.
_TYPE = re.compile(rb'"type":"(\w+)"')
_LAST_TYPES = (b"finished", b"failed")


class Source(NamedTuple):
    """A stream. `events` takes an id and a wait; `position` gives its last id, and whether it has ended."""

    name: str
    events: Callable[[int, int | None], Page]
    position: Callable[[], tuple[int, bool]]


class _Feed:
    """The frames of a stream's latest events, up to the id `last`. `changed` is set, then replaced."""

    def __init__(self, last: int, over: bool) -> None:
        self.last, self.over = last, over
        self.recent: deque[bytes] = deque(maxlen=RECENT_EVENTS)
        self.changed = Event()
        self.viewers = 0

    def notify_viewers(self) -> None:
        changed, self.changed = self.changed, Event()
        changed.set()


class Streams:
    """The event streams of one process, whose threads are greenlets: they switch only where they wait."""

    def __init__(self, serving: Callable[[], bool]) -> None:
        self.open = 0
        self._serving = serving
        self._feeds: dict[str, _Feed] = {}

    def follow(
        self, source: Source, position: tuple[int, bool], after: int
    ) -> tuple[Iterator[bytes], Callable[[], None]]:
        """The frames of every event after this id until the stream ends, and what to call on leaving.

        They also end if it is deleted, Redis goes away or the server shuts down. The client then
        reconnects with the last id that it saw, and either goes on or is told why it can't.
        """
        feed = self._feeds.get(source.name) or _Feed(*position)
        feed.viewers += 1
        self.open += 1
        if not feed.over and source.name not in self._feeds:
            self._feeds[source.name] = feed
            Thread(target=self._read, args=(source, feed), daemon=True).start()

        def leave() -> None:
            feed.viewers -= 1
            self.open -= 1

        return self._frames(source, feed, after), leave

    def _frames(self, source: Source, feed: _Feed, after: int) -> Iterator[bytes]:
        yield b"retry: 1000\n\n"
        with suppress(RedisError):
            while self._serving():
                behind = feed.last - after
                if behind > len(feed.recent):  # A newcomer or a slow viewer catches up by itself.
                    if not (page := source.events(after, None)):
                        return
                    after = page[-1][0]
                    yield b"".join(_frame(*event) for event in page)
                elif behind > 0:
                    after = feed.last
                    yield b"".join([feed.recent[index] for index in range(-behind, 0)])
                elif feed.over:
                    return
                else:
                    feed.changed.wait()
                    if feed.last <= after and not feed.over:
                        yield b": waiting\n\n"  # Only a write finds out that the viewer has left.

    def _read(self, source: Source, feed: _Feed) -> None:
        woken = time.monotonic()
        try:
            with suppress(RedisError, UnknownRunError, UnknownShopError):
                while feed.viewers and self._serving():
                    page = source.events(feed.last, WAIT_MS)
                    if page:
                        feed.recent.extend(_frame(*event) for event in page)
                        feed.last = page[-1][0]
                    if page or time.monotonic() - woken >= KEEP_ALIVE_SECONDS:
                        feed.notify_viewers()
                        woken = time.monotonic()
                    if not page or any(_type(text) in _LAST_TYPES for _, text in page):
                        last, ended = source.position()
                        if ended and feed.last >= last:
                            return
        finally:
            del self._feeds[source.name]
            feed.over = True
            feed.notify_viewers()


def _frame(event_id: int, event: bytes) -> bytes:
    return b"id: %d\nevent: %s\ndata: %s\n\n" % (event_id, _type(event), event)


def _type(event: bytes) -> bytes:
    found = _TYPE.search(event)
    return found[1] if found else b"message"
