"""Tabu moves a second, and how promptly huge shops answer: `python -m benchmarks.speed FOLDER`."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import click

import jsp
from benchmarks.instances import Instance, find, folder_argument
from benchmarks.tables import print_head, print_row
from jsp.solver import warm_up


def moves_a_second(problem: jsp.Problem, seconds: float, threads: int, seed: int) -> float:
    """Over a whole run, with all that it does besides tabu search."""
    result = jsp.solve(problem, time_limit=seconds, threads=threads, seed=seed)
    return result.moves / result.seconds


def huge_shop(instance: Instance, seconds: float, seed: int) -> tuple[float, ...]:
    """Seconds to read, to the first plan and in all; the gap; peak megabytes; seconds to obey Stop."""
    warm_up()
    began = time.monotonic()
    problem = jsp.read(instance.path)
    read, plans = time.monotonic(), []
    result = jsp.solve(
        problem,
        time_limit=seconds,
        threads=2,
        seed=seed,
        on_improvement=lambda _: plans.append(time.monotonic()),
    )
    ended = time.monotonic()
    stop_at = ended + (plans[0] - read) + 0.7 * seed
    jsp.solve(
        problem, time_limit=seconds, threads=2, seed=seed, should_stop=lambda: time.monotonic() > stop_at
    )
    stopping = max(0, time.monotonic() - stop_at)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return read - began, plans[0] - read, ended - read, instance.gap(result.makespan), megabytes, stopping


@click.command(help=__doc__)
@folder_argument
@click.option("--seeds", default=3, show_default=True)
@click.option("--seconds", default=5.0, show_default=True, help="Of each run that counts moves.")
@click.option("--huge-seconds", default=20.0, show_default=True)
def main(folder: Path, seeds: int, seconds: float, huge_seconds: float) -> None:
    """Print the median over the seeds for moves, and the worst for huge shops."""
    problem = jsp.read(find(folder, "ta41")[0].path)
    rates = [[moves_a_second(problem, seconds, threads, seed) for threads in (1, 2)] for seed in range(seeds)]
    one, two = map(median, zip(*rates, strict=True))
    print(f"ta41: {one:,.0f} moves a second on one thread, and {two / one:.2f} times that on two.\n")
    print_head("Instance", "Reading, s", "First plan, s", "Run, s", "Gap, %", "Memory, MB", "Stop, s")
    for instance in find(folder, "huge"):
        # A process for each run, so that its peak memory is its own.
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            runs = [
                pool.submit(huge_shop, instance, huge_seconds, seed + 1).result() for seed in range(seeds)
            ]
        print_row(instance.name, *(f"{max(column):.2f}" for column in zip(*runs, strict=True)))


if __name__ == "__main__":
    main()
