"""Serving the application with gunicorn and gevent."""

import socket
from collections.abc import Callable
from ipaddress import ip_address
from typing import Any

from gunicorn.app.base import BaseApplication

MOST_CLIENTS = 1500
GRACE_SECONDS = 3


class Server(BaseApplication):  # type: ignore[misc]
    """One gevent process on an open socket, which gunicorn replaces if it dies.

    `on_ready` is called once, just before the first request is answered.
    """

    def __init__(self, listener: socket.socket, redis_url: str, on_ready: Callable[[], None]) -> None:
        self._redis_url, self._on_ready = redis_url, on_ready
        self._loopback = ip_address(listener.getsockname()[0]).is_loopback
        self._descriptor = listener.detach()
        self._worker: Any = None
        self._close_helpers: Callable[[], None] = lambda: None
        super().__init__()

    def load_config(self) -> None:
        """Set gunicorn's options."""
        options = {
            "bind": f"fd://{self._descriptor}",
            "worker_class": "gevent",
            "workers": 1,
            "worker_connections": MOST_CLIENTS,
            "graceful_timeout": GRACE_SECONDS,
            "control_socket_disable": True,
            "loglevel": "warning",
            "post_fork": lambda _, worker: setattr(self, "_worker", worker),
            "worker_exit": lambda _, worker: self._close_helpers(),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        """Make the application. Its modules are imported only now, after gevent has patched the process."""
        import gevent

        from hicats_api.app import create_app
        from hicats_api.helper_pool import HelperPool

        helpers = HelperPool(self._redis_url)
        self._close_helpers = helpers.close
        app = create_app(
            self._redis_url, loopback=self._loopback, helpers=helpers, serving=lambda: self._worker.alive
        )
        helpers.warm_up()
        gevent.spawn(app.extensions["hicats"].queue.sweep_for_ever)
        if self._worker.age == 1:
            self._on_ready()
        return app
