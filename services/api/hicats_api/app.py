"""The Flask application: the one place where its parts are put together."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from flask import Flask

from hicats_api import (
    docs_routes,
    errors,
    file_routes,
    guards,
    monitor_routes,
    plan_routes,
    run_routes,
    sign_in_routes,
)
from hicats_api.context import API_PREFIX, Services
from hicats_api.event_stream import Streams
from hicats_api.helper_pool import HelperPool
from hicats_api.metrics import Metrics
from hicats_api.policy import Policy
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.connection import Connection
from runlog.overview import Overview
from runlog.queue import RunQueue
from runlog.store import RunStore

FORM_BYTES = 500_000  # Room for the fields and the mapping, beside the files.


def create_app(
    redis_url: str,
    policy: Policy | None = None,
    *,
    helpers: HelperPool | None = None,
    serving: Callable[[], bool] = lambda: True,
) -> Flask:
    """The API and the pages, on the Redis at `redis_url`."""
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES + FORM_BYTES, MAX_FORM_MEMORY_SIZE=FORM_BYTES)
    connection = Connection(redis_url)
    store, overview = RunStore(connection), Overview(connection)
    streams = Streams(store, serving)
    metrics = Metrics(overview, streams)
    app.extensions["hicats"] = Services(
        policy or Policy(), store, RunQueue(connection), overview, streams, metrics, helpers
    )
    metrics.watch(app)
    guards.register(app)
    errors.register(app)
    for routes in (run_routes, plan_routes, file_routes, docs_routes):
        app.register_blueprint(routes.blueprint, url_prefix=API_PREFIX)
    for routes in (monitor_routes, sign_in_routes):
        app.register_blueprint(routes.blueprint)
    for module in iter_modules([str(Path(__file__).parent)]):
        if module.name.endswith(("page", "pages", "view")) and (
            blueprint := getattr(import_module(f"hicats_api.{module.name}"), "blueprint", None)
        ):
            app.register_blueprint(blueprint)
    return app
