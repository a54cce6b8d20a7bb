"""The connection to Redis, and the Lua transitions that run there."""

from importlib.resources import files
from typing import Any

from redis import ConnectionPool, Redis

from runlog import keys, ranks
from runlog.pools import pool_options

LEASE_SECONDS = 6
FORGOTTEN_AFTER_SECONDS = 60  # How long a silent worker stays listed.
MOST_LOSSES = 3
PLAN_BYTES = 8_000_000

_LUA_CONSTANTS = {
    **{name: value for module in (keys, ranks) for name, value in vars(module).items() if name.isupper()},
    "LEASE_SECONDS": LEASE_SECONDS,
    "RENEWAL_SECONDS": 1,
    "OUTAGE_SECONDS": LEASE_SECONDS / 2,
    "GRACE_SECONDS": LEASE_SECONDS / 2,
    "IDLE_WORKER_SECONDS": 1,  # How long an idle worker gets to take a run, before a busy one is asked.
    "MOST_LOSSES": MOST_LOSSES,
    "FORGIVEN_AFTER_SECONDS": 600,  # A run that a worker held this long is not one that keeps killing them.
    "FORGOTTEN_AFTER_SECONDS": FORGOTTEN_AFTER_SECONDS,
    "PLAN_BYTES": PLAN_BYTES,
    "REQUEST_SECONDS": 24 * 3600,
}


class Connection:
    """A pool of connections to the server at `url`. Nothing is opened until it is needed."""

    def __init__(self, url: str) -> None:
        self.url = url
        # Typed loosely: redis-py's own annotations mix its blocking and its async replies.
        self.redis: Any = Redis.from_pool(ConnectionPool(**pool_options(url)))
        source = _lua_source()
        self._script = self.redis.register_script(f"#!lua\n{source}")
        self._script_even_if_full = self.redis.register_script(f"#!lua flags=allow-oom\n{source}")

    def transition(self, name: str, *arguments: str | bytes | float, even_if_full: bool = False) -> Any:
        """Run one function of the `lua` folder. A full Redis refuses it whole, unless `even_if_full`."""
        script = self._script_even_if_full if even_if_full else self._script
        return script(args=[name, *arguments])


def _lua_source() -> str:
    constants = " ".join(f"local {name} = {value!r}" for name, value in _LUA_CONSTANTS.items())
    folder = files("runlog") / "lua"
    parts = [
        (folder / f"{name}.lua").read_text("utf-8")
        for name in ("common", "runs", "shops", "leases", "questions", "workers")
    ]
    return "\n".join([constants, *parts, "return transitions[ARGV[1]](unpack(ARGV, 2))"])
