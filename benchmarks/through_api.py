"""Solve one file through a `hicats up` of its own, live in Chromium, and with the library alone.

python -m benchmarks.through_api la38.txt --time-limit 10 --seeds 3
"""

import shutil
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import click
import psutil
import requests
from playwright.sync_api import Page, sync_playwright

import jsp
from benchmarks.stack import hicats_up
from benchmarks.tables import print_head, print_row
from jsp.solver import warm_up

# The first word that a process's command line has names its part.
PARTS = {"chromium": "Chromium", "playwright": "Playwright", "valkey-server": "Valkey", " worker": "worker"}


class Outcome(NamedTuple):
    """What one run gave. The first plan's seconds count from sending the file."""

    result: jsp.Result
    first_plan_seconds: float | None
    cpu_seconds: Counter


def cpu_seconds() -> Counter:
    """The CPU time so far of each part of what this benchmark started."""
    used = Counter()
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            command = " ".join(process.cmdline())
            part = next((name for word, name in PARTS.items() if word in command), "API")
            used[part] += sum(process.cpu_times()[:4])
    return used


def through_api(url: str, page: Page | None, path: Path, time_limit: float, seed: int) -> Outcome:
    """Upload the file, and go from the first page to the run's, as a planner's browser does."""
    if page:
        page.goto(url, wait_until="networkidle")
    time.sleep(2)  # A planner is choosing the file.
    before, began, first_plan = cpu_seconds(), time.monotonic(), None
    fields = {"time_limit": time_limit, "seed": seed}
    response = requests.post(
        f"{url}/api/v1/runs", files={"file": (path.name, path.read_bytes())}, data=fields
    )
    if not response.ok:
        raise click.ClickException(response.json()["detail"])
    run_url = url + response.headers["Location"]
    if page:
        page.goto(f"{url}/runs/{response.json()['id']}", wait_until="commit")
        page.wait_for_function("() => document.querySelector('#gantt .main-svg')", polling=20)
        first_plan = time.monotonic() - began
    time.sleep(max(0, began + time_limit - time.monotonic()))
    used = cpu_seconds() - before
    while not requests.get(run_url).json()["ended_at"]:
        time.sleep(0.2)
    result = jsp.Result.from_dict(requests.get(f"{run_url}/schedule").json())
    jsp.check(jsp.read(path), result.schedule)
    if page:
        page.goto("about:blank")
    time.sleep(1)  # So that the library then has the machine alone.
    return Outcome(result, first_plan, used)


@click.command()
@click.argument("path", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--time-limit", default=10.0, show_default=True)
@click.option("--seeds", default=3, show_default=True)
@click.option("--browser/--no-browser", default=True, show_default=True)
def main(path: Path, time_limit: float, seeds: int, browser: bool) -> None:
    """Print a row for each seed, the stack's share of the library's moves, and who used the CPU."""
    warm_up()
    print_head("Seed", "Objective", "Library alone", "First plan drawn, s", "Moves")
    moves, moves_alone, used = 0, 0, Counter()
    with hicats_up() as url, sync_playwright() as playwright:
        page = (
            playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            if browser
            else None
        )
        for seed in range(1, seeds + 1):
            served, first_plan, cpu = through_api(url, page, path, time_limit, seed)
            began = time.process_time()
            alone = jsp.solve(jsp.read(path), time_limit=time_limit, seed=seed)
            cpu["the library alone"] = time.process_time() - began
            moves, moves_alone, used = moves + served.moves, moves_alone + alone.moves, used + cpu
            drawn = f"{first_plan:.2f}" if first_plan else ""
            print_row(seed, served.objective, alone.objective, drawn, f"{served.moves / alone.moves:.1%}")
    print(f"\nMoves against the library alone, all seeds: {moves / moves_alone:.1%}")
    print("CPU seconds a run:", ", ".join(f"{part} {each / seeds:.2f}" for part, each in used.most_common()))


if __name__ == "__main__":
    main()
