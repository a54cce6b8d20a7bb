"""What each part of the default search earns: `python -m benchmarks.parts FOLDER`."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from statistics import mean, stdev
from typing import Any
from unittest.mock import patch

import click

import jsp
from benchmarks import public_shops
from benchmarks.generated_shops import generate
from benchmarks.instances import checked_objective, files, find, folder_argument
from benchmarks.tables import print_head, print_row
from jsp.search.default.lines import LinePreset
from jsp.search.default.population import PopulationPreset
from jsp.search.default.sizing import Sizing, size_search
from jsp.search.running import run
from jsp.search.shop.tables import NEVER

Variant = AbstractContextManager[object]


def resized(change: Callable[[Sizing], dict[str, Any]]) -> Variant:
    """The default with other settings."""

    def size(*arguments: Any) -> Sizing:
        own = size_search(*arguments)
        return own._replace(**change(own))

    return patch.object(run, "size_search", size)


def restarts() -> Variant:
    """Every child is a new founder, so nothing is inherited."""
    return patch.object(
        PopulationPreset, "_child", lambda self, *arguments: self._founding.founder(*arguments[-2:])
    )


@contextmanager
def by_lot() -> Iterator[None]:
    """One empire, in which each child draws its method."""

    def drawn(self: PopulationPreset, _: object, methods: tuple[object, ...]) -> object:
        return methods[self._rng.integers(len(methods))]

    with resized(lambda _: {"empires": 1}), patch.object(PopulationPreset, "_method", drawn):
        yield


def never_returning(own: Sizing) -> dict[str, Any]:
    """A tabu search that goes on from where it is, however long it stalls."""
    search = own.local_search._replace(patience=NEVER)
    return {"local_search": search, "methods": (search,)}


PAPER = "The paper's preset"
NO_ROUGH_CUT = {"No rough-cut plans": resized(lambda _: {"pricing": 0})}
NO_RIVALS = {
    "One empire, which anneals": resized(lambda own: {"empires": 1, "methods": own.methods[:1]}),
    "One empire, which reinserts": resized(lambda own: {"empires": 1, "methods": own.methods[1:]}),
}
VARIANTS = {
    "makespan": {
        PAPER: nullcontext(),
        "Restarts, with no empires or assimilation": restarts(),
        "One empire from the start": resized(lambda _: {"empires": 1}),
        "No spacing between countries": resized(lambda _: {"spacing": 1e-9}),
        "Random founders": resized(lambda _: {"random_share": 1.0}),
        "No return to the best plan": resized(never_returning),
    },
    "population": {
        **NO_RIVALS,
        "Closures not eased": resized(lambda own: {"breeding": own.breeding._replace(eases=False)}),
        **NO_ROUGH_CUT,
    },
    "flexible": {**NO_RIVALS, "One empire, with methods by lot": by_lot()},
    "lines": {"Lines that never compete": patch.object(LinePreset, "compete"), **NO_ROUGH_CUT},
    "regions": {"A line for each thread": resized(lambda _: {"regions": 1})},
}
# The operations and the number of the generated shops on which those variants are tried.
GENERATED = {"population": (200, 4), "lines": (2000, 2), "regions": (10_000, 4)}
# Public shops with a choice of machines, which get due dates. We have no best known values for these.
FLEXIBLE = "dpp01a", "dpp07a", "mk09", "mk13", "mk15", "seti5xx"


@click.command(help=__doc__)
@folder_argument
@click.option("--search", type=click.Choice(list(VARIANTS)), default="makespan", show_default=True)
@click.option("--set", "names", default="hard", show_default=True, help="For makespan.")
@click.option("--seconds", default=2.0, show_default=True)
@click.option("--seeds", default=3, show_default=True)
@click.option("--threads", default=2, show_default=True)
def main(folder: Path, search: str, names: str, seconds: float, seeds: int, threads: int) -> None:
    """Print each variant's mean gap, and the standard error that the seeds leave in it.

    With due dates, the gap is to the best plan of all these runs.
    """
    if search in GENERATED:
        operations, count = GENERATED[search]
        problems, best = [generate(operations, number + 1) for number in range(count)], []
    elif search == "flexible":
        problems, best = [public_shops.read(f"{name}+wt1.3", files(folder)[name]) for name in FLEXIBLE], []
    else:
        instances = find(folder, names)
        problems, best = [each.problem() for each in instances], [each.best_known for each in instances]
    values = {}
    for name, variant in ({"The default": nullcontext()} | VARIANTS[search]).items():
        settings = {
            "time_limit": seconds,
            "threads": threads,
            "preset": "paper" if name == PAPER else "default",
        }
        with variant:
            values[name] = [_values(problem, seeds, settings) for problem in problems]
    best = best or [min(map(min, rows)) for rows in zip(*values.values(), strict=True)]
    print_head("Search", "Mean gap", "Standard error")
    for name, rows in values.items():
        gaps = [[100 * (value / least - 1) for value in row] for row, least in zip(rows, best, strict=True)]
        error = (mean(stdev(row) ** 2 for row in gaps) / (seeds * len(gaps))) ** 0.5
        print_row(name, f"{mean(map(mean, gaps)):.2f}%", f"{error:.2f}")


def _values(problem: jsp.Problem, seeds: int, settings: dict[str, Any]) -> list[float]:
    results = (jsp.solve(problem, seed=seed + 1, **settings) for seed in range(seeds))
    return [checked_objective(problem, result.schedule) for result in results]


if __name__ == "__main__":
    main()
