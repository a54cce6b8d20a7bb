"""What an idle worker and a run cost the embedded Valkey, and what single requests do.

python -m benchmarks.redis_cost FILE...
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from redis import Redis

import jsp
from benchmarks.stack import solve_on, staff
from benchmarks.tables import print_head, print_row
from runlog import events, keys
from runlog.lease import Batch, Entry
from runlog.settings import RunSettings
from tests.services.by_hand import claim, submit
from tests.services.stack import new_cluster

REPEATS = 2000


def meters(redis: Redis) -> tuple[float, float, int, int]:
    """The time, and the server's CPU seconds, requests and bytes logged so far."""
    info = redis.info()
    cpu = info["used_cpu_sys"] + info["used_cpu_user"]
    return time.monotonic(), cpu, info["total_reads_processed"], info["aof_current_size"]


@contextmanager
def metered(redis: Redis, name: str) -> Iterator[None]:
    """Print a row of what the server did meanwhile, and of the memory of the runs that it then holds."""
    before = meters(redis)
    yield
    seconds, cpu, requests, logged = (now - then for now, then in zip(meters(redis), before, strict=True))
    kept = sum(redis.memory_usage(key, samples=0) for key in redis.scan_iter(f"{keys.RUN_PREFIX}*"))
    rates = f"{cpu / seconds:.2%}", f"{requests / seconds:.0f}", f"{logged / seconds / 1000:.1f}"
    print_row(name, *rates, f"{kept / 1000:.0f}")


def time_request(redis: Redis, name: str, request: Callable[[], object]) -> None:
    """Print a row for a request that is sent back to back."""
    before = meters(redis)
    for _ in range(REPEATS):
        request()
    seconds, cpu, *_ = (
        1000 * (now - then) / REPEATS for now, then in zip(meters(redis), before, strict=True)
    )
    print_row(name, f"{cpu:.3f}", f"{seconds:.3f}")


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--time-limit", default=10.0, show_default=True)
def main(paths: tuple[Path, ...], time_limit: float) -> None:
    """Print a row for the server alone, for an idle worker, and for a run of each file."""
    print_head("Load", "Share of a core", "Requests a second", "Disk, kB a second", "Kept in memory, kB")
    with new_cluster() as cluster:
        redis = cluster.store.connection.redis
        with metered(redis, "Nothing"):
            time.sleep(time_limit / 3)
        staff(cluster, workers=1, threads=1)
        with metered(redis, "An idle worker"):
            time.sleep(time_limit / 2)
        for path in paths:
            problem = jsp.read(path)
            with metered(redis, f"A run of {sum(len(job.operations) for job in problem.jobs):,} operations"):
                run = solve_on(cluster, problem, RunSettings(time_limit=time_limit, seed=1))
            cluster.store.delete(run.id)
    print()
    print_head("Request", "Server's CPU, ms", "Round trip, ms")
    with new_cluster() as cluster:
        store, run_id = cluster.store, submit(cluster.store)
        lease, batch = claim(store), Batch([Entry(events.Generations(seconds=1, generations=()))])
        time_request(store.connection.redis, "Read a run's state", lambda: store.run(run_id))
        time_request(store.connection.redis, "Renew a lease", lambda: lease.renew("to_all"))
        time_request(store.connection.redis, "Append, and sync", lambda: lease.append(batch, "to_all"))


if __name__ == "__main__":
    main()
