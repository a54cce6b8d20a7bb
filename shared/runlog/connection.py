"""The connection to Redis, and the Lua transitions that run there."""

from importlib.resources import files
from typing import Any

from redis import Redis
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError as RedisConnectionError
from redis.retry import Retry

from runlog import keys

LEASE_SECONDS = 6
MOST_LOSSES = 3
PLAN_BYTES = 8_000_000
REQUEST_SECONDS = 24 * 3600
TIMEOUT_SECONDS = 3
MOST_CONNECTIONS = 2000  # Each live stream holds one.

_LUA_CONSTANTS = {
    "RUNS": keys.RUNS,
    "QUEUED": keys.QUEUED,
    "LEASES": keys.LEASES,
    "WORKERS": keys.WORKERS,
    "RUN_PREFIX": keys.RUN_PREFIX,
    "LEASE_SECONDS": LEASE_SECONDS,
    "MOST_LOSSES": MOST_LOSSES,
    "PLAN_BYTES": PLAN_BYTES,
    "REQUEST_SECONDS": REQUEST_SECONDS,
}


class Connection:
    """A pool of connections to the server at `url`. Nothing is opened until it is needed."""

    def __init__(self, url: str) -> None:
        self.url = url
        # Typed loosely: redis-py's own annotations mix its blocking and its async replies.
        self.redis: Any = Redis.from_url(
            url,
            protocol=2,
            socket_timeout=TIMEOUT_SECONDS,
            socket_connect_timeout=TIMEOUT_SECONDS,
            max_connections=MOST_CONNECTIONS,
            # One retry replaces a connection that a restart broke. Transitions are safe to repeat.
            retry=Retry(NoBackoff(), 1, supported_errors=(RedisConnectionError,)),
        )
        constants = "".join(f"local {name} = {value!r} " for name, value in _LUA_CONSTANTS.items())
        source = files("runlog").joinpath("transitions.lua").read_text(encoding="utf-8")
        self._script = self.redis.register_script(constants + source)

    def transition(self, name: str, *arguments: str | bytes | int) -> Any:
        """Run one function of `transitions.lua`."""
        return self._script(args=[name, *arguments])
