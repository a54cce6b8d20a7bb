"""Solve one file through a `hicats up` of its own, and with the library alone, and compare.

python benchmarks/through_api.py la38.txt --time-limit 6 --seeds 3
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import click
import requests

import jsp
from jsp.solver import warm_up


class Outcome(NamedTuple):
    """What one run through the API gave. Seconds count from sending the request."""

    objective: float
    moves: int
    events: int
    first_plan_seconds: float
    last_event_seconds: float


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


def through_api(url: str, path: Path, time_limit: float, seed: int) -> Outcome:
    """Upload the file and follow the run, fetching each better plan."""
    began, plan_times, events = time.monotonic(), [], 0
    fields = {"time_limit": time_limit, "seed": seed}
    response = requests.post(
        f"{url}/api/v1/runs", files={"file": (path.name, path.read_bytes())}, data=fields
    )
    if not response.ok:
        raise click.ClickException(response.json()["detail"])
    run_url = url + response.headers["Location"]
    for line in requests.get(f"{run_url}/events", stream=True).iter_lines(chunk_size=None):
        if line.startswith(b"data: "):
            events += 1
            if json.loads(line[6:])["type"] == "improved":
                requests.get(f"{run_url}/schedule").raise_for_status()
                plan_times.append(time.monotonic() - began)
    ended = time.monotonic() - began
    result = jsp.Result.from_dict(requests.get(f"{run_url}/schedule").json())
    jsp.check(jsp.read(path), result.schedule)
    return Outcome(result.objective, result.moves, events, plan_times[0], ended)


@click.command()
@click.argument("path", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--time-limit", default=6.0, show_default=True)
@click.option("--seeds", default=3, show_default=True)
def main(path: Path, time_limit: float, seeds: int) -> None:
    """Print a row for each seed, and the share of the library's moves that the whole stack makes."""
    warm_up()
    print("| Seed | Objective | Library alone | First plan, s | Last event, s | Events a second | Moves |")
    print("|---|---|---|---|---|---|---|")
    moves = moves_alone = 0
    for seed in range(1, seeds + 1):
        with hicats_up() as url:
            served = through_api(url, path, time_limit, seed)
        alone = jsp.solve(jsp.read(path), time_limit=time_limit, seed=seed)
        moves, moves_alone = moves + served.moves, moves_alone + alone.moves
        print(
            f"| {seed} | {served.objective} | {alone.objective} | {served.first_plan_seconds:.2f} "
            f"| {served.last_event_seconds:.2f} | {served.events / served.last_event_seconds:.1f} "
            f"| {served.moves / max(alone.moves, 1):.1%} |"
        )
    print(f"\nMoves against the library alone, all seeds: {moves / max(moves_alone, 1):.1%}")


if __name__ == "__main__":
    main()
