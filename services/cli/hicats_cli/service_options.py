"""What the commands that run services share."""

import errno
import os
import socket
from collections.abc import Callable
from typing import Any, TypeVar

import click

from hicats_api.policy import HOW_TO_MAKE_A_TOKEN, Limits, Policy, is_loopback, parse_proxies, parse_tokens
from hicats_cli.redis_url import require_redis_url
from jsp.model.errors import InputError
from runlog.logs import set_up_logging

Command = TypeVar("Command", bound=Callable[..., Any])

_POSITIVE = click.IntRange(1, 10**9)


def option(flag: str, **details: Any) -> Callable[[Command], Command]:
    """An option that is also read from its HICATS_* variable."""
    details.setdefault("show_default", True)
    return click.option(flag, envvar=_variable(flag), show_envvar=True, **details)


def _variable(name: str) -> str:
    return "HICATS_" + name.removeprefix("--").replace("-", "_").upper()


host_option = option(
    "--host", default="127.0.0.1", help="Address to listen on. Any but loopback needs tokens."
)
port_option = option("--port", type=click.IntRange(0, 65535), default=8000, help="Port; 0 takes a free one.")
redis_option = option(
    "--redis-url", required=True, callback=require_redis_url, help="Redis or Valkey to use."
)
_API_OPTIONS = (
    option("--planner-tokens", default="", show_default=False, help="Tokens that may write, with commas."),
    option("--viewer-tokens", default="", show_default=False, help="Tokens that may only read, with commas."),
    option(
        "--floor-tokens", default="", show_default=False, help="Tokens that may read and report, with commas."
    ),
    option("--max-queued-runs", type=_POSITIVE, default=Limits.queued_runs, help="Runs that may wait."),
    option("--max-time-limit", type=_POSITIVE, default=Limits.time_limit, help="Longest search, in seconds."),
    option("--max-streams", type=_POSITIVE, default=Limits.streams, help="Event streams open at once."),
    option(
        "--trusted-proxies",
        default="",
        show_default=False,
        help="Proxies whose X-Forwarded-For counts: addresses or networks, with commas.",
    ),
    option(
        "--delete-after-days",
        type=click.IntRange(1, 36500),
        show_default="never",
        help="Delete each run this many days after it ended.",
    ),
)


def api_options(command: Command) -> Command:
    """Add the options for the API's tokens and limits."""
    for add in reversed(_API_OPTIONS):
        command = add(command)
    return command


def api_policy(host: str, options: dict[str, Any]) -> Policy:
    """What the values of `api_options` stand for, or an `InputError` if they would leave `host` open."""
    tokens = parse_tokens(options["planner_tokens"], options["viewer_tokens"], options["floor_tokens"])
    if not tokens and not is_loopback(host):
        raise InputError(
            f"Other machines could reach {host or 'every address'}, so it needs a token.\n"
            f"{HOW_TO_MAKE_A_TOKEN}\n"
            "Put it in HICATS_PLANNER_TOKENS, and another in HICATS_VIEWER_TOKENS for those who only look."
        )
    limits = Limits(options["max_queued_runs"], options["max_time_limit"], options["max_streams"])
    return Policy(tokens, limits, parse_proxies(options["trusted_proxies"]), options["delete_after_days"])


def api_environment(host: str, options: dict[str, Any]) -> dict[str, str]:
    """The same values, checked, for a child process. Other users could read its command line."""
    api_policy(host, options)
    return {_variable(name): str(value) for name, value in options.items() if value is not None}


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
    """Refuse a system that the services can't run on, and set up logging."""
    if os.name != "posix":
        raise InputError("The services need Linux or macOS. On Windows, use WSL or Docker.")
    set_up_logging()
