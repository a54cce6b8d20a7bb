"""How long a short request waits behind long runs, and how long a run is without a worker after a signal.

python -m benchmarks.waits FILE
"""

import time
from pathlib import Path

import click

import jsp
from benchmarks.tables import print_head, print_row
from runlog.queue import RunQueue
from runlog.settings import RunSettings
from runlog.state import Run
from tests.services.stack import Cluster, eventually, new_cluster

NIGHT = RunSettings(time_limit=8 * 3600)


def seconds_until_searching(cluster: Cluster, run: Run, since: float) -> float:
    """The wait for the run's next attempt to search."""
    eventually(
        lambda: (now := cluster.store.run(run.id)).attempts > run.attempts and now.phase == "searching"
    )
    return time.monotonic() - since


@click.command()
@click.argument("path", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--queued", default=500, show_default=True, help="Eight-hour runs ahead of the request.")
@click.option("--repeats", default=3, show_default=True, help="Short requests to send.")
def main(path: Path, queued: int, repeats: int) -> None:
    """Print the seconds from each cause until the run is searching."""
    problem = jsp.read(path)
    print_head("From", "Seconds")
    with new_cluster() as cluster:
        store, queue = cluster.store, RunQueue(cluster.store.connection)
        workers = {str(worker.popen.pid): worker for worker in [cluster.start_worker() for _ in range(3)]}
        eventually(lambda: queue.count_workers() == len(workers))
        run = store.submit(problem, NIGHT, "Long")
        seconds_until_searching(cluster, run, 0)
        for name, end in (("SIGKILL", "kill"), ("SIGTERM", "terminate")):
            time.sleep(1)
            run, since = store.run(run.id), time.monotonic()
            getattr(workers[run.islands[0].worker.rpartition("-")[2]].popen, end)()
            print_row(f"{name} to its worker", f"{seconds_until_searching(cluster, run, since):.1f}")
        for _ in range(queued):
            store.submit(problem, NIGHT, "Long")
        for _ in range(repeats):
            since = time.monotonic()
            short = store.submit(problem, RunSettings(time_limit=10), "Short")
            waited = seconds_until_searching(cluster, short, since)
            print_row(f"A 10 s request, with {queued} long runs on one worker", f"{waited:.1f}")
            store.stop(short.id)
            eventually(lambda short=short: store.run(short.id).ended)
            time.sleep(0.1)  # The worst moment: a long run's turn has just begun.


if __name__ == "__main__":
    main()
