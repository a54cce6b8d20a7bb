"""What the commands that run services share."""

import errno
import logging
import os
import socket
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlsplit

import click

from jsp.model.errors import InputError

Command = TypeVar("Command", bound=Callable[..., Any])


def option(flag: str, **details: Any) -> Callable[[Command], Command]:
    """An option that is also read from its HICATS_* variable."""
    variable = "HICATS" + flag.removeprefix("-").replace("-", "_").upper()
    details.setdefault("show_default", True)
    return click.option(flag, envvar=variable, show_envvar=True, **details)


def _require_redis_url(ctx: click.Context, parameter: click.Parameter, url: str) -> str:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("redis", "rediss", "unix") and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise click.BadParameter("give redis://HOST:PORT/DB, rediss://HOST:PORT/DB or unix:///PATH")
    return url


host_option = option("--host", default="127.0.0.1", help="Address to listen on.")
port_option = option("--port", type=click.IntRange(0, 65535), default=8000, help="Port; 0 takes a free one.")
redis_option = option(
    "--redis-url", required=True, callback=_require_redis_url, help="Redis or Valkey to use."
)


def listen(host: str, port: int) -> socket.socket:
    """A listening socket, or an `InputError` that says why there can't be one."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is taken. Stop what uses it, or choose another with --port."
            ) from error
        raise InputError(f"Can't listen on {host}, port {port}: {error.strerror}") from error


def prepare_service() -> None:
    """Refuse a system that the services can't run on, and log our own news and others' warnings."""
    if os.name != "posix":
        raise InputError("The services need Linux or macOS. On Windows, use WSL or Docker.")
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S", level=logging.WARNING)
    for package in ("hicats_api", "hicats_cli", "hicats_worker", "runlog"):
        logging.getLogger(package).setLevel(logging.INFO)
