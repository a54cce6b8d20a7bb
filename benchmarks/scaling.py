"""What seeds, time and threads do to the plans of generated shops: `python -m benchmarks.scaling`."""

from collections.abc import Iterator
from statistics import mean
from typing import Any

import click

import jsp
from benchmarks.generated_factories import generate_factory
from benchmarks.generated_shops import SIZES, generate
from benchmarks.instances import checked_objective
from benchmarks.tables import print_head, print_row
from runlog.settings import RunSettings

HEADINGS = "Operations", "Seconds", "Threads", "By seed", "Mean", "Against the first", "Worst seed", "Bound"


@click.command(help=__doc__)
@click.option("--size", "sizes", type=int, multiple=True, default=SIZES, help="Operations; may be repeated.")
@click.option(
    "--run",
    "runs",
    type=(float, int),
    multiple=True,
    default=((10, 2), (100, 2)),
    metavar="SECONDS THREADS",
    help="May be repeated. Each is compared with the first.  [default: 10 2, 100 2]",
)
@click.option("--seeds", default=3, show_default=True)
@click.option("--shop-seed", default=1, show_default=True)
@click.option("--every-rule", is_flag=True, help="Shops with people, tools and ovens too.")
@click.option("--islands", is_flag=True, help="Each thread is a worker of its own. Needs the test extra.")
@click.option("--objective", type=click.Choice(["tardiness", "balanced"]), default="tardiness")
def main(
    sizes: tuple[int, ...],
    runs: tuple[tuple[float, int], ...],
    seeds: int,
    shop_seed: int,
    every_rule: bool,
    islands: bool,
    objective: str,
) -> None:
    """Print weighted minutes late. The last column is the row's lower bound as a share of its best plan."""
    print_head(*HEADINGS)
    for size in sizes:
        problem, first = (generate_factory if every_rule else generate)(size, shop_seed), None
        for seconds, threads in runs:
            values, bound = [], 0.0
            settings = [
                {"time_limit": seconds, "seed": seed + 1, "objective": objective} for seed in range(seeds)
            ]
            for result in (_on_islands if islands else _on_threads)(problem, threads, settings):
                values.append(checked_objective(problem, result.schedule))
                bound = max(bound, result.lower_bound)
            print_row(
                f"{size:,}",
                f"{seconds:g}",
                threads,
                "; ".join(f"{value:,.0f}" for value in values),
                f"{mean(values):,.0f}",
                f"{_change(mean(values), mean(first)):+.1%}" if first else "",
                f"{max(map(_change, values, first)):+.1%}" if first else "",
                f"{bound / min(values) if min(values) else 1:.1%}",
            )
            first = first or values


def _on_threads(problem: jsp.Problem, threads: int, settings: list[dict[str, Any]]) -> Iterator[jsp.Result]:
    return (jsp.solve(problem, threads=threads, **each) for each in settings)


def _on_islands(problem: jsp.Problem, workers: int, settings: list[dict[str, Any]]) -> Iterator[jsp.Result]:
    # Only this needs the test extra.
    from benchmarks.stack import solve_on, staff
    from tests.services.stack import new_cluster

    with new_cluster() as cluster:
        staff(cluster, workers, threads=1)
        for each in settings:
            yield cluster.store.result(solve_on(cluster, problem, RunSettings(workers=workers, **each)))


def _change(value: float, before: float) -> float:
    return (value - before) / max(before, 1)


if __name__ == "__main__":
    main()
