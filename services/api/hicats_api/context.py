"""What a view can reach."""

from collections.abc import Callable
from dataclasses import dataclass

from flask import current_app

from hicats_api.helper_pool import HelperPool
from runlog.queue import RunQueue
from runlog.store import RunStore

API_PREFIX = "/api/v1"


@dataclass(frozen=True)
class Services:
    """One application's parts.

    Attributes
    ----------
    helpers
        Where heavy views run. None inside a helper, which runs them itself.
    serving
        False once the server is shutting down.
    """

    store: RunStore
    queue: RunQueue
    helpers: HelperPool | None
    serving: Callable[[], bool]


def services() -> Services:
    """The parts of the application that is handling this request."""
    found: Services = current_app.extensions["hicats"]
    return found


def store() -> RunStore:
    """The runs of the application that is handling this request."""
    return services().store
