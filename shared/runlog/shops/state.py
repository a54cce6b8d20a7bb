"""A shop's state: a pure fold of its events."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, ConfigDict

from jsp.model.reports import Report
from runlog.envelope import Event
from runlog.purpose import Basis
from runlog.shops import events
from runlog.shops.limits import MOST_PUBLICATIONS


class Publication(events.PlanFacts):
    """A plan that is, or was, the floor's. `id` is that of its `published` event."""

    id: int
    at: datetime


class ShopState(BaseModel):
    """Where a shop stands after the event `last_event`.

    Attributes
    ----------
    revised
        The id of the latest `revised` event.
    reports, standing
        What the published plan has not taken in; and what it has, of things still down or running.
    received
        How many reports the published plan has had, those that were undone among them.
    """

    model_config = ConfigDict(frozen=True)

    id: str
    name: str = ""
    revision: int = 0
    revised: int = 0
    publications: tuple[Publication, ...] = ()
    reports: tuple[Report, ...] = ()
    standing: tuple[Report, ...] = ()
    received: int = 0
    last_event: int = 0

    @property
    def published(self) -> Publication | None:
        """The plan that the floor works to."""
        return self.publications[-1] if self.publications else None

    @property
    def in_force(self) -> tuple[Report, ...]:
        """Every report that counts."""
        return self.standing + self.reports

    @property
    def basis(self) -> Basis:
        """What a run that is made now knows of the shop."""
        return Basis(shop=self.id, revision=self.revision, event=self.last_event)


def apply(shop: ShopState, event_id: int, event: Event) -> ShopState:
    """The shop after its next event. Ids have gaps, where events that no longer count were dropped."""
    return shop.model_copy(update=_changes(shop, event_id, event) | {"last_event": event_id})


def _changes(shop: ShopState, event_id: int, event: Event) -> dict[str, Any]:
    match event:
        case events.Revised():
            return {"name": event.name, "revision": event.revision, "revised": event_id}
        case events.Published():
            publications = (*shop.publications, Publication(id=event_id, **dict(event)))
            reports = {"reports": event.reports, "standing": event.standing, "received": len(event.reports)}
            return reports | {"publications": publications[-MOST_PUBLICATIONS:]}
        case events.Reported():
            return {"reports": (*shop.reports, event.report), "received": shop.received + 1}
        case events.Undone():
            return {"reports": tuple(report for report in shop.reports if report.id != event.report)}
    return {}
