"""Public instances in a folder of the user's, and the tables that report on them."""

import csv
from pathlib import Path
from typing import NamedTuple

import click

import jsp
from jsp.model.result import Schedule

SETS = {
    "paper": "ft10 la02 la19 la21 la24 la25 la27 la29 la36 la37 la38 la39 la40",
    "hard": "ta21 ta31 ta41 ta45 swv07 yn1 dmu17 dmu41 dmu55 dmu71",
    "taillard": "ta41 ta43 ta45 ta47 ta49",
    "two-stage": "dmu61 dmu71 dmu79",
    "flexible": "mk01 mk05 mk07 mk09 mk13 mk15 dpp07a dpp13a dpp15a seti5xx",
    "large": "tai_100_100_1 dct-long-100-10000-1 dct-short-100-10000-1",
    "huge": "tai_1000_100_1 dct-short-100-100000-1",
}

folder_argument = click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))


class Instance(NamedTuple):
    """A file, and the best makespan that anyone has published for it."""

    name: str
    path: Path
    best_known: int

    def gap(self, makespan: float) -> float:
        """How far a makespan is above the best known, in percent."""
        return 100 * (makespan / self.best_known - 1)


def find(folder: Path, names: str) -> list[Instance]:
    """A set from SETS, or instances by name, from anywhere below a folder that holds `bounds.csv`."""
    with (folder / "bounds.csv").open(newline="") as file:
        best_known = {row["name"]: row["upper"] for row in csv.DictReader(file)}
    paths = {path.stem: path for path in sorted(folder.rglob("*")) if path.stem in best_known}
    chosen = list(paths) if names == "all" else SETS.get(names, names).replace(",", " ").split()
    if missing := [name for name in chosen if name not in paths]:
        raise click.UsageError(f"{folder} lacks a file or a bound for {', '.join(missing)}.")
    return [Instance(name, paths[name], int(best_known[name])) for name in chosen]


def checked_makespan(problem: jsp.Problem, schedule: Schedule) -> float:
    """The makespan that the rows themselves show, once the checker has passed them."""
    jsp.check(problem, schedule)
    return max(row.end for row in schedule)
