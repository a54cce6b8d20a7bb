"""Reading shops."""

from collections.abc import Iterator
from contextlib import suppress

from redis.exceptions import OutOfMemoryError

from jsp.model.problem import Problem, Shop
from jsp.model.result import Result
from runlog import codec, keys, streams
from runlog.connection import Connection
from runlog.envelope import Event, parse_as
from runlog.errors import UnknownPublicationError, UnknownShopError
from runlog.reader import RunReader
from runlog.shops.events import SHOP_EVENT_SCHEMA
from runlog.shops.state import ShopState, apply
from runlog.state import Run


class ShopReader:
    """The shops in one Redis. Methods that take an id raise `UnknownShopError` if there is no such shop."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._redis = connection.redis

    def shop(self, shop_id: str) -> ShopState:
        """The shop's state: its snapshot, with the events since then folded in."""
        shop = streams.snapshot(self._redis, keys.of_shop(shop_id, "snapshot"), ShopState) or ShopState(
            id=shop_id
        )
        known = shop.last_event
        for event_id, event in self.history(shop_id, known):
            shop = apply(shop, event_id, event)
        if not shop.revision:
            raise UnknownShopError(shop_id)
        if shop.last_event - known >= streams.SNAPSHOT_AFTER_EVENTS:
            with suppress(OutOfMemoryError):
                self.connection.transition("snapshot_shop", shop_id, shop.model_dump_json())
        return shop

    def shops(self) -> list[ShopState]:
        """Every shop, by name."""
        found = []
        for shop_id in self._redis.smembers(keys.SHOPS):
            with suppress(UnknownShopError):
                found.append(self.shop(shop_id.decode()))
        return sorted(found, key=lambda shop: (shop.name.casefold(), shop.id))

    def last_event(self, shop_id: str) -> int:
        """The id of the shop's latest event, at less cost than its state."""
        for entry_id, _ in self._redis.xrevrange(keys.of_shop(shop_id, "events"), count=1):
            return streams.number(entry_id)
        raise UnknownShopError(shop_id)

    def events(self, shop_id: str, after: int, wait_ms: int | None = None) -> streams.Page:
        """The next page of events, each as its id and its JSON. Waits up to `wait_ms` for the first."""
        return streams.page(self._redis, keys.of_shop(shop_id, "events"), after, wait_ms)

    def history(self, shop_id: str, after: int = 0) -> Iterator[tuple[int, Event]]:
        """Every event that is kept after this id, with its id."""
        for event_id, text in streams.entries(self._redis, keys.of_shop(shop_id, "events"), after):
            yield event_id, parse_as(SHOP_EVENT_SCHEMA, text)

    def definition(self, shop: ShopState) -> Shop:
        """The shop's name, hours and machines, as of this state."""
        if (found := self.revision(shop.id, shop.revision)) is None:
            raise UnknownShopError(shop.id)
        return found

    def revision(self, shop_id: str, revision: int | None) -> Shop | None:
        """An earlier definition, if it is still kept."""
        stored = revision and self._redis.hget(keys.of_shop(shop_id, "definitions"), revision)
        return Shop.model_validate_json(codec.unpack(stored)) if stored else None

    def plan(self, shop_id: str, publication: int) -> tuple[Problem, Result]:
        """A published plan and its problem, or an `UnknownPublicationError`."""
        return self.problem(shop_id, publication), codec.unpack_result(
            self._published(shop_id, "plans", publication)
        )

    def problem(self, shop_id: str, publication: int) -> Problem:
        """The problem of a published plan, or an `UnknownPublicationError`."""
        return codec.unpack_problem(self._published(shop_id, "problems", publication))

    def trials(self, shop_id: str, offset: int, limit: int) -> tuple[list[Run], int]:
        """One page of the runs that were made with the shop, newest first, and how many there are in all."""
        self.last_event(shop_id)
        return RunReader(self.connection).runs(offset, limit, keys.of_shop(shop_id, "runs"))

    def _published(self, shop_id: str, part: keys.ShopPart, publication: int) -> bytes:
        stored: bytes | None = self._redis.hget(keys.of_shop(shop_id, part), publication)
        if stored is None:
            raise UnknownPublicationError(publication)
        return stored
