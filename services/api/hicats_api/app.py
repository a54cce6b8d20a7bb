"""The Flask application: the one place where its parts are put together."""

from collections.abc import Callable

from flask import Flask

from hicats_api import docs_routes, errors, file_routes, guards, health_routes, pages, run_routes
from hicats_api.context import API_PREFIX, Services
from hicats_api.helper_pool import HelperPool
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.connection import Connection
from runlog.queue import RunQueue
from runlog.store import RunStore

FORM_BYTES = 500_000  # Room for the fields and the mapping, beside the files.


def create_app(
    redis_url: str,
    *,
    loopback: bool = False,
    helpers: HelperPool | None = None,
    serving: Callable[[], bool] = lambda: True,
) -> Flask:
    """The API and the pages, on the Redis at `redis_url`. With `loopback`, for this machine only."""
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES + FORM_BYTES, MAX_FORM_MEMORY_SIZE=FORM_BYTES)
    connection = Connection(redis_url)
    app.extensions["hicats"] = Services(RunStore(connection), RunQueue(connection), helpers, serving)
    guards.register(app, loopback=loopback)
    errors.register(app)
    for routes in (run_routes, file_routes, docs_routes):
        app.register_blueprint(routes.blueprint, url_prefix=API_PREFIX)
    app.register_blueprint(health_routes.blueprint)
    app.register_blueprint(pages.blueprint)
    return app
