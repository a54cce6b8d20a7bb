"""Watch one run from many live streams, while other requests go on, all on this machine.

python -m benchmarks.viewers --viewers 500 --seconds 20
"""

import asyncio
import re
import resource
import time
from bisect import bisect_left
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from itertools import accumulate, cycle
from statistics import quantiles
from urllib.parse import urlsplit

import click
import requests

from benchmarks.generated_shops import generate
from benchmarks.stack import hicats_up
from benchmarks.tables import print_head, print_row

OTHER_REQUESTS = (
    "/healthz",
    "/api/v1/runs",
    "/api/v1/runs/ID",
    "/api/v1/runs/ID/schedule",
    "/runs/ID",
)
PAUSE_SECONDS = 0.04
_EVENT = re.compile(rb'id: (\d+)\nevent: (\w+)\ndata: [^\n]*?"at":"([^"]+)"[^\n]*\n\n')


def request_for(path: str) -> bytes:
    """A GET, after whose answer the server hangs up."""
    headers = "Host: localhost\r\nAccept-Encoding: gzip\r\nConnection: close"
    return f"GET {path} HTTP/1.1\r\n{headers}\r\n\r\n".encode()


class Viewer(asyncio.Protocol):
    """Only notes what comes and when, so that watching takes little from the server's cores."""

    def __init__(self, path: str) -> None:
        self._path, self._times, self._chunks = path, [], []
        self.improved, self.done = asyncio.Event(), asyncio.Event()

    def connection_made(self, transport: asyncio.Transport) -> None:
        self._joined = time.time()
        transport.write(request_for(self._path))

    def data_received(self, data: bytes) -> None:
        self._times.append(time.time())
        self._chunks.append(data)
        if b"event: improved" in data:
            self.improved.set()

    def connection_lost(self, error: Exception | None) -> None:
        self.done.set()

    def delays(self) -> list[float]:
        """From the worker's making of each live event to its arrival. None may be missing or doubled."""
        events, ends = list(_EVENT.finditer(b"".join(self._chunks))), list(accumulate(map(len, self._chunks)))
        ids = [int(event[1]) for event in events]
        if not events or ids != list(range(1, len(ids) + 1)) or events[-1][2] != b"finished":
            raise click.ClickException("A viewer did not get every event once.")
        made = [datetime.fromisoformat(event[3].decode()).timestamp() for event in events]
        arrived = [self._times[bisect_left(ends, event.end())] for event in events]
        return [arrival - at for at, arrival in zip(made, arrived, strict=True) if at > self._joined]


async def fetch(url: str, path: str) -> bytes:
    """The body of an answer."""
    address = urlsplit(url)
    reader, writer = await asyncio.open_connection(address.hostname, address.port)
    writer.write(request_for(path))
    answer = await reader.read()
    writer.close()
    if not answer.startswith(b"HTTP/1.1 200"):
        raise click.ClickException(f"{path}: {answer[:40]!r}")
    return answer.partition(b"\r\n\r\n")[2]


async def refresh_like_a_page(url: str, run_id: str, viewer: Viewer, taken: list[float]) -> None:
    """After a better plan, ask for the status and then the plan, with the run page's pauses."""
    while not viewer.done.is_set():
        await viewer.improved.wait()
        viewer.improved.clear()
        began = time.monotonic()
        await fetch(url, f"/runs/{run_id}/view/status")
        rest = min(max(0.4, 10 * (time.monotonic() - began)), 2)
        await fetch(url, f"/runs/{run_id}/view/plan")
        taken.append(time.monotonic() - began)
        await asyncio.sleep(rest)


async def watch(
    url: str, run_id: str, count: int, patience: float, pages: bool
) -> tuple[list[float], list[float]]:
    """Every live event's delay at every viewer, and each refresh's time. They all connect at once."""
    address, loop, refreshes = urlsplit(url), asyncio.get_running_loop(), []
    viewers = [Viewer(f"/api/v1/runs/{run_id}/events") for _ in range(count)]
    async with asyncio.timeout(patience), asyncio.TaskGroup() as group:
        tasks = [
            group.create_task(refresh_like_a_page(url, run_id, each, refreshes)) for each in viewers if pages
        ]
        await asyncio.gather(
            *(loop.create_connection(lambda v=v: v, address.hostname, address.port) for v in viewers)
        )
        await asyncio.gather(*(viewer.done.wait() for viewer in viewers))
        for task in tasks:
            task.cancel()
    return [delay for viewer in viewers for delay in viewer.delays()], refreshes


def ask_around(url: str, run_id: str, seconds: float) -> dict[str, list[float]]:
    """How long other requests take, each on a new connection."""
    taken, until = defaultdict(list), time.monotonic() + seconds
    for path in cycle(OTHER_REQUESTS):
        began = time.monotonic()
        if began > until:
            break
        response = requests.get(url + path.replace("ID", run_id), timeout=10)
        if response.status_code != 404:  # No plan yet.
            response.raise_for_status()
            taken[path].append(time.monotonic() - began)
        time.sleep(PAUSE_SECONDS)
    return taken


def print_times(what: str, seconds: list[float]) -> None:
    """The count, the median, the 95th percentile and the longest."""
    cuts = quantiles(seconds, n=20, method="inclusive")
    print_row(
        what, f"{len(seconds):,}", *(f"{1000 * each:.0f}" for each in (cuts[9], cuts[18], max(seconds)))
    )


@click.command()
@click.option("--viewers", type=click.IntRange(1, 1000), default=500, show_default=True)
@click.option("--seconds", type=click.IntRange(5, 120), default=20, show_default=True)
@click.option("--operations", default=200, show_default=True)
@click.option("--pages", is_flag=True, help="Each viewer also fetches better plans, as the run page does.")
def main(viewers: int, seconds: int, operations: int, pages: bool) -> None:
    """Print how late events arrive, and how long other requests take. The search has every core."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * viewers + 100), hard))
    problem = generate(operations, seed=1).model_dump(mode="json", exclude_defaults=True)
    with hicats_up() as url, ProcessPoolExecutor(1) as other_client:
        body = {"problem": problem, "settings": {"time_limit": seconds, "seed": 1}}
        run_id = requests.post(f"{url}/api/v1/runs", json=body, timeout=60).json()["id"]
        asking = other_client.submit(ask_around, url, run_id, seconds)
        delays, refreshes = asyncio.run(watch(url, run_id, viewers, seconds + 60, pages))
        taken = asking.result()
    print_head(f"With {viewers} viewers", "Count", "Median, ms", "95th percentile, ms", "Longest, ms")
    print_times("An event's delay", delays)
    if pages:
        print_times("A page's refresh", refreshes)
    print_times("Other requests", [each for times in taken.values() for each in times])
    for path in OTHER_REQUESTS:
        print_times(f"`{path}`", taken[path])


if __name__ == "__main__":
    main()
