"""Making every projection anew from the streams: snapshots, the indexes, the queue and control data."""

import json
from collections.abc import Iterator
from itertools import chain

from runlog import codec, events, keys, ranks, state, streams
from runlog.reader import RunReader
from runlog.shops import state as shop_state
from runlog.shops.events import Reported
from runlog.shops.reader import ShopReader
from runlog.store import index_entry

_REQUESTS_A_CALL = 1000  # Lua unpacks 8,000 arguments at most.


def rebuild(reader: RunReader) -> int:
    """Rebuild all shops and runs, and say how many runs there are. Safe while the services are going."""
    redis = reader.connection.redis
    for shop_id in redis.smembers(keys.SHOPS):
        if not redis.exists(keys.of_shop(shop_id.decode(), "events")):
            redis.srem(keys.SHOPS, shop_id)
    shop_ids = stored_shops(reader)
    for shop_id in shop_ids:
        rebuild_shop(reader, shop_id)
    for index in (
        keys.RUNS,
        keys.QUESTIONS,
        keys.QUEUED,
        keys.LEASES,
        *(keys.of_shop(each, "runs") for each in shop_ids),
    ):
        for member in redis.zrange(index, 0, -1):
            if not redis.exists(keys.of_run(member.decode().split(":")[0], "events")):
                redis.zrem(index, member)
    redis.delete(keys.YIELDING)
    run_ids = stored_runs(reader)
    for run_id in run_ids:
        rebuild_run(reader, run_id)
    return len(run_ids)


def stored_runs(reader: RunReader) -> list[str]:
    """The id of every stream, oldest first, found without any index."""
    submitted = {}
    for run_id in streams.owners(reader.connection.redis, keys.of_run("*", "events")):
        for _, fields in reader.connection.redis.xrange(keys.of_run(run_id, "events"), count=1):
            submitted[run_id] = events.parse_event(codec.unpack(fields[b"event"])).at
    return sorted(submitted, key=submitted.__getitem__)


def stored_shops(reader: RunReader) -> list[str]:
    """The id of every shop's stream."""
    return streams.owners(reader.connection.redis, keys.of_shop("*", "events"))


def rebuild_shop(reader: RunReader, shop_id: str) -> None:
    """Rebuild one shop, but for the index of its runs. Events that come meanwhile index themselves."""
    shop, requests = shop_state.ShopState(id=shop_id), list[tuple[str, str]]()
    for event_id, event in ShopReader(reader.connection).history(shop_id):
        shop = shop_state.apply(shop, event_id, event)
        if isinstance(event, Reported):
            requests.append((str(event_id), event.request))
    reader.connection.transition("snapshot_shop", shop_id, shop.model_dump_json())
    for first in range(0, len(requests) + 1, _REQUESTS_A_CALL):
        reader.connection.transition(
            "index_shop", shop_id, *chain(*requests[first : first + _REQUESTS_A_CALL])
        )


def rebuild_run(reader: RunReader, run_id: str) -> None:
    """Rebuild one run, catching up with its stream for as long as that moves on."""
    texts = reader.all_events(run_id)
    first = next(texts, None)
    if first is None:
        return
    fold = _Fold(state.begin(run_id, events.Submitted.model_validate_json(first)))
    fold.take(texts)
    while not reader.connection.transition("rebuild", run_id, *fold.arguments()):
        if not fold.take(reader.all_events(run_id, fold.run.last_event)):
            return  # Deleted meanwhile.


class _Fold:
    """A run's state, and what the transitions keep beside it."""

    def __init__(self, run: state.Run) -> None:
        self.run = run
        self._seconds_asked = run.seconds_allowed
        self._control: dict[str, object] = {}
        self._stream_bytes = 0

    def take(self, texts: Iterator[bytes]) -> bool:
        """Fold these events in, and say whether there were any."""
        before = self.run.last_event
        for text in texts:
            event = events.parse_event(text)
            self.run = state.apply(self.run, event)
            if isinstance(event, events.Improved):
                self._control |= zip(("objective", "makespan", "plan_rank"), event.quality(), strict=True)
                self._control["best_island"] = event.island
            if isinstance(event, events.Resumed):
                self._seconds_asked = event.seconds_allowed - self.run.seconds
            if isinstance(event, events.IslandEvent) and event.type not in ("started", "handed_over"):
                self._stream_bytes += len(text)
                self._control["stream_bytes"] = self._stream_bytes
        return self.run.last_event > before

    def arguments(self) -> tuple[str | bytes | float, ...]:
        """Those of the transition `rebuild`, after the id."""
        run = self.run
        ranks_by_pause = {None: ranks.first_rank(self._seconds_asked), "slice": ranks.ROTATING}
        facts = {
            "last_event": run.last_event,
            "ended": run.ended,
            "islands": [island.number for island in run.islands],
            "rank": ranks_by_pause.get(run.paused_by, ranks.INTERRUPTED),
            "control": [str(part) for pair in self._control.items() for part in pair],
        }
        stopped = codec.pack_event(events.Finished(ended_by="stop")) if run.stop_requested else b""
        return run.model_dump_json(), json.dumps(facts), stopped, *index_entry(run, self._seconds_asked)
