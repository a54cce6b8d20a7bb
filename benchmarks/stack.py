"""Real services for a benchmark, in a temporary folder."""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import requests

import jsp
from runlog.queue import RunQueue
from runlog.settings import RunSettings
from runlog.state import Run
from tests.services.stack import Cluster, eventually


@contextmanager
def hicats_up() -> Iterator[str]:
    """The address of a new stack whose worker is ready."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "hicats_cli", "up", "--port", "0", "--data-dir", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                url = next(found[0] for line in process.stdout if (found := re.search(r"http://\S+", line)))
                while not requests.get(f"{url}/healthz").json().get("workers"):
                    time.sleep(0.1)
                yield url
            finally:
                process.terminate()


def staff(cluster: Cluster, workers: int, threads: int) -> None:
    """Start workers, and wait until they are ready."""
    for _ in range(workers):
        cluster.start_worker(threads=threads)
    queue = RunQueue(cluster.store.connection)
    eventually(lambda: queue.count_workers() == workers)


def solve_on(cluster: Cluster, problem: jsp.Problem, settings: RunSettings) -> Run:
    """Queue a run and wait for it, asking nothing of Redis until its time is up."""
    run = cluster.store.submit(problem, settings, "Benchmark")
    RunQueue(cluster.store.connection).wake_worker()
    time.sleep(settings.time_limit)
    eventually(lambda: cluster.store.run(run.id).ended)
    return cluster.store.run(run.id)
