"""A worker's exclusive right to write to a run."""

import secrets
from collections.abc import Sequence
from typing import Literal, NamedTuple, Self

from runlog import codec, events
from runlog.connection import Connection

Standing = Literal["held", "stop", "lost"]


class Entry(NamedTuple):
    """An event, and the packed plan that it names, if any."""

    event: events.Event
    plan: bytes = b""


class Lease:
    """One attempt at a run. Once the run is swept, ended or deleted, this token's writes are refused.

    A call that raised may or may not have reached Redis. Repeat it unchanged: it takes effect once.
    """

    def __init__(self, connection: Connection, run_id: str, token: str) -> None:
        self.run_id = run_id
        self._connection = connection
        self._token = token
        self._sequence = 1

    @classmethod
    def claim(cls, connection: Connection, worker: str) -> Self | None:
        """Take the run that has waited longest, if any waits."""
        token = secrets.token_hex(16)
        run_id = connection.transition("claim", token, codec.pack_event(events.Started(worker=worker)))
        return cls(connection, run_id.decode(), token) if run_id else None

    def append(self, entries: Sequence[Entry]) -> Standing:
        """Add these events, renew the lease, and learn whether to go on."""
        batch = [part for event, plan in entries for part in (codec.pack_event(event), plan)]
        reply = self._connection.transition("append", self.run_id, self._token, self._sequence, *batch)
        self._sequence += 1
        standing: Standing = reply.decode()
        return standing

    def release(self, event: events.Outcome) -> None:
        """End the attempt with this event. A run handed over is queued again, unless it is to stop."""
        arguments = (self.run_id, self._token, codec.pack_event(event))
        if isinstance(event, events.HandedOver):
            stopped = codec.pack_event(events.Finished(ended_by="stop"))
            self._connection.transition("hand_over", *arguments, stopped)
        else:
            self._connection.transition("finish", *arguments)
