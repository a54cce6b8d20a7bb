"""What a view can reach."""

from dataclasses import dataclass, field

from flask import current_app

from hicats_api.access.rate_limit import SignInLimit
from hicats_api.live.event_stream import Streams
from hicats_api.metrics import Metrics
from hicats_api.offload.pool import ProcessPool
from hicats_api.policy import Policy
from runlog.overview import Overview
from runlog.queue import RunQueue
from runlog.shops.store import ShopStore
from runlog.store import RunStore

API_PREFIX = "/api/v1"


@dataclass(frozen=True)
class Services:
    """One application's parts. `pool` runs its heavy views; a subprocess has none, and runs them itself."""

    policy: Policy
    store: RunStore
    shops: ShopStore
    queue: RunQueue
    overview: Overview
    streams: Streams
    metrics: Metrics
    pool: ProcessPool | None
    sign_in_limit: SignInLimit = field(default_factory=SignInLimit)


def services() -> Services:
    """The parts of the application that is handling this request."""
    found: Services = current_app.extensions["hicats"]
    return found


def store() -> RunStore:
    """The runs of the application that is handling this request."""
    return services().store


def shops() -> ShopStore:
    """The shops of the application that is handling this request."""
    return services().shops
