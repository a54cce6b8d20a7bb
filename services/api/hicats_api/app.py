"""The Flask application: the one place where its parts are put together."""

from collections.abc import Callable
from typing import cast

from flask import Flask

from hicats_api import errors
from hicats_api.access import guards, proxies
from hicats_api.context import API_PREFIX, Services
from hicats_api.live.coalescing import View, coalesced
from hicats_api.live.event_stream import Streams
from hicats_api.metrics import Metrics
from hicats_api.offload.pool import ProcessPool
from hicats_api.pages import (
    answers,
    assets,
    compare,
    floor,
    home,
    plan,
    run,
    run_list,
    shop,
    shop_editor,
    shop_floor,
    shop_setup,
    sign_in,
    workers,
)
from hicats_api.policy import Policy
from hicats_api.routes import docs, files, monitoring, plans, publishing, questions, reports, runs, shops
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.connection import Connection
from runlog.overview import Overview
from runlog.queue import RunQueue
from runlog.shops.store import ShopStore
from runlog.store import RunStore

FORM_BYTES = 500_000  # Room for the fields and the mapping, beside the files.
PAGES = (
    home,
    assets,
    run,
    plan,
    answers,
    run_list,
    compare,
    floor,
    workers,
    shop,
    shop_editor,
    shop_floor,
    shop_setup,
)
COALESCED_VIEWS = ("run_page.view_status", "run_page.view_snapshot", "plan_view.view_plan")


def create_app(
    redis_url: str,
    policy: Policy | None = None,
    *,
    pool: ProcessPool | None = None,
    serving: Callable[[], bool] = lambda: True,
) -> Flask:
    """The API and the pages, on the Redis at `redis_url`."""
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES + FORM_BYTES, MAX_FORM_MEMORY_SIZE=FORM_BYTES)
    policy = policy or Policy()
    connection = Connection(redis_url)
    store, overview = RunStore(connection), Overview(connection)
    streams = Streams(serving)
    metrics = Metrics(overview, streams)
    app.extensions["hicats"] = Services(
        policy, store, ShopStore(connection), RunQueue(connection), overview, streams, metrics, pool
    )
    metrics.instrument(app)
    proxies.register(app, policy.trusted_proxies)
    guards.register(app)
    errors.register(app)
    for routes in (runs, plans, questions, shops, publishing, reports, files, docs):
        app.register_blueprint(routes.blueprint, url_prefix=API_PREFIX)
    for routes in (monitoring, sign_in, *PAGES):
        app.register_blueprint(routes.blueprint)
    for endpoint in COALESCED_VIEWS:
        app.view_functions[endpoint] = coalesced(cast(View, app.view_functions[endpoint]))
    return app
