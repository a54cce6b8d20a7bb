"""Making, editing and deleting shops, publishing their plans and taking their reports."""

import json
import secrets
from collections.abc import Callable
from hashlib import sha256
from typing import get_args

from jsp.model.errors import InputError
from jsp.model.problem import Problem, Shop
from jsp.model.reports import Report
from jsp.model.result import Result
from runlog import codec, keys
from runlog.errors import (
    KeyReusedError,
    ShopConflictError,
    StaleShopError,
    UnknownReportError,
    UnknownShopError,
)
from runlog.events import Event
from runlog.shops import events, limits
from runlog.shops.reader import ShopReader
from runlog.shops.state import Publication, ShopState, apply


class ShopStore(ShopReader):
    """The shops in one Redis, to read and to change.

    Each change is decided on a state, and appended only if the stream still ends there. If not, it is
    decided again.
    """

    def create(self, definition: Shop, idempotency_key: str | None = None) -> ShopState:
        """Make a shop, or return the one that this key made before."""
        shop_id = _digest(idempotency_key)[:16] if idempotency_key else secrets.token_hex(8)
        event = events.Revised(revision=1, name=definition.name)
        is_new = self._append(ShopState(id=shop_id), event, definitions=_packed(definition))
        if not is_new and self.revision(shop_id, 1) not in (None, definition):
            raise KeyReusedError
        return self.shop(shop_id)

    def revise(
        self, shop_id: str, edit: Shop | Callable[[Shop], Shop], revision: int | None = None
    ) -> ShopState:
        """Replace the definition, or edit the latest. Raises `StaleShopError` if it is not at `revision`."""
        while True:
            shop = self.shop(shop_id)
            if revision not in (None, shop.revision):
                raise StaleShopError
            old = self.definition(shop)
            if (new := edit if isinstance(edit, Shop) else edit(old)) == old:
                return shop
            event = events.Revised(revision=shop.revision + 1, name=new.name)
            if revised := self._append(shop, event, definitions=_packed(new)):
                return revised

    def publish(
        self, shop_id: str, problem: Problem, result: Result, decide: Callable[[ShopState], events.Published]
    ) -> Publication:
        """Make this plan the floor's. Publishing the floor's own plan again changes nothing."""
        stored = {"problems": codec.pack_problem(problem), "plans": codec.pack_result(result)}
        while True:
            shop = self.shop(shop_id)
            event = decide(shop)
            if shop.published and (shop.published.run, shop.published.plan) == (event.run, event.plan):
                return shop.published
            if len(event.reports) >= limits.MOST_REPORTS:
                raise ShopConflictError(
                    f"{len(event.reports):,} reports have come since this plan was made. Make a new one."
                )
            if changed := self._append(shop, event, **stored):
                return changed.publications[-1]

    def report(
        self,
        shop_id: str,
        decide: Callable[[ShopState], Report],
        fingerprint: str,
        idempotency_key: str | None = None,
    ) -> Report:
        """Take a report, or return the one that this key and this request made before."""
        request = _digest(idempotency_key or secrets.token_hex())[:32]
        while True:
            shop = self.shop(shop_id)
            if earlier := self._requested(shop_id, request):
                if earlier.fingerprint != fingerprint:
                    raise KeyReusedError
                return earlier.report
            if shop.received >= limits.MOST_REPORTS:
                raise ShopConflictError(
                    f"This plan has had its limit of {limits.MOST_REPORTS:,} reports. Replan, and publish."
                )
            report = decide(shop).model_copy(update={"id": shop.last_event + 1})
            if self._append(shop, events.Reported(report=report, request=request, fingerprint=fingerprint)):
                return report

    def undo(self, shop_id: str, report_id: int) -> None:
        """Take a report back, unless the published plan has taken it in. Doing so twice changes nothing."""
        while True:
            shop = self.shop(shop_id)
            if all(report.id != report_id for report in shop.reports):
                return self._require_undone(shop_id, report_id)
            if self._append(shop, events.Undone(report=report_id)):
                return None

    def delete(self, shop_id: str) -> None:
        """Remove all that is kept of a shop. Its runs stay."""
        parts = (keys.of_shop(shop_id, part) for part in get_args(keys.ShopPart))
        if not self.connection.transition("delete_shop", shop_id, *parts, even_if_full=True):
            raise UnknownShopError(shop_id)

    def _requested(self, shop_id: str, request: str) -> events.Reported | None:
        event_id = self._redis.zscore(keys.of_shop(shop_id, "requests"), request)
        found = event_id and next(self.history(shop_id, int(event_id) - 1), (0, None))[1]
        return found if isinstance(found, events.Reported) and found.request == request else None

    def _require_undone(self, shop_id: str, report_id: int) -> None:
        is_known = False
        for event_id, event in self.history(shop_id, report_id - 1):
            if isinstance(event, events.Undone) and event.report == report_id:
                return
            if not (is_known := is_known or (event_id == report_id and isinstance(event, events.Reported))):
                break
        if not is_known:
            raise UnknownReportError(report_id)
        raise ShopConflictError(
            "The published plan has taken this report in. A planner can correct it in a replan."
        )

    def _append(self, shop: ShopState, event: Event, **beside: bytes) -> ShopState | None:
        """The state after the event, or None if the stream has moved on. `beside` is by part of the shop."""
        after = apply(shop, shop.last_event + 1, event)
        field = after.revision if isinstance(event, events.Revised) else after.last_event
        answer = self.connection.transition(
            "append_to_shop",
            shop.id,
            shop.last_event,
            codec.pack_event(event),
            event.request if isinstance(event, events.Reported) else "",
            json.dumps(_needed(after)) if beside else "",
            limits.MOST_SHOPS,
            *(each for part, value in beside.items() for each in (part, field, value)),
        )
        if answer == b"full":
            raise ShopConflictError(
                f"This server has its limit of {limits.MOST_SHOPS} shops. Delete one first."
            )
        return after if answer == b"appended" else None


def _needed(shop: ShopState) -> dict[str, object]:
    """What can't be dropped: the events from `since` on, the latest revision's, and these stored values."""
    recent = range(max(1, shop.revision - limits.MOST_REVISIONS + 1), shop.revision + 1)
    plans = {str(each.id): True for each in shop.publications}
    revisions = [*recent, *(each.revision for each in shop.publications)]
    return {
        "since": shop.publications[0].id if shop.publications else shop.revised,
        "revised": shop.revised,
        "fields": {
            "definitions": dict.fromkeys(map(str, revisions), True),
            "plans": plans,
            "problems": plans,
        },
    }


def _packed(definition: Shop) -> bytes:
    text = definition.model_dump_json(exclude_unset=True).encode()
    if len(text) > limits.MOST_DEFINITION_BYTES:
        raise InputError(
            f"This shop is too large. The limit is {limits.MOST_DEFINITION_BYTES // 10**6} MB of JSON."
        )
    return codec.pack(text)


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()
