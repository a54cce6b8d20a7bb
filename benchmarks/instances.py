"""Public instances in a folder of the user's, and their best known values."""

import csv
from pathlib import Path
from typing import NamedTuple

import click

import jsp
from benchmarks import public_shops
from jsp.analysis.figures import summarise
from jsp.model.result import Schedule

SETS = {
    "paper": "ft10 la02 la19 la21 la24 la25 la27 la29 la36 la37 la38 la39 la40",
    "hard": "ta21 ta31 ta41 ta45 swv07 yn1 dmu17 dmu41 dmu55 dmu71",
    "taillard": "ta41 ta43 ta45 ta47 ta49",
    "two-stage": "dmu61 dmu71 dmu79",
    "flexible": "mk01 mk05 mk07 mk09 mk13 mk15 dpp07a dpp13a dpp15a seti5xx",
    "large": "tai_100_100_1 dct-long-100-10000-1 dct-short-100-10000-1",
    "huge": "tai_1000_100_1 dct-short-100-100000-1",
    "due-dates": " ".join(f"la{number}+wt1.3" for number in (11, 15, 21, 23, 27, 29, 31, 33, 37, 39)),
    "operators": "ft10-7opers la21-8opers orb03-7opers swv01-7opers swv03-8opers swv05-7opers "
    "swv07-10opers swv09-8opers",
    "workers": "Behnke46 BrandimarteMk7 ChambersBarnes10 DPpaulli1 DPpaulli9 DPpaulli15 Fattahi20 "
    "Hurinkrdata28 Hurinksdata40 Hurinkvdata30",
    "ovens": " ".join(f"random{number:02}" for number in range(1, 16, 2)),
}

folder_argument = click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))


class Instance(NamedTuple):
    """A file, and the best value that anyone has published: weighted tardiness if it has due dates."""

    name: str
    path: Path
    best_known: int

    def problem(self) -> jsp.Problem:
        """The shop. Its default objective is the one that `best_known` speaks of."""
        return public_shops.read(self.name, self.path)

    def gap(self, value: float) -> float:
        """How far a value is above the best known, in percent of it, or of 1 where it is 0."""
        return 100 * (value - self.best_known) / max(self.best_known, 1)


def find(folder: Path, names: str) -> list[Instance]:
    """Sets from SETS, or instances by name, from anywhere below a folder that has their best values."""
    best_known = _best_known(folder)
    paths = files(folder)
    present = {name: paths[shop] for name in best_known if (shop := public_shops.shop_of(name)) in paths}
    asked = present if names == "all" else names.replace(",", " ").split()
    chosen = [name for word in asked for name in SETS.get(word, word).split()]
    if missing := [name for name in chosen if name not in present]:
        raise click.UsageError(f"{folder} lacks a file or a bound for {', '.join(missing)}.")
    return [Instance(name, present[name], best_known[name]) for name in chosen]


def files(folder: Path) -> dict[str, Path]:
    """Every file below a folder, by its name without suffixes."""
    return {path.name.partition(".")[0]: path for path in sorted(folder.rglob("*")) if path.is_file()}


def _best_known(folder: Path) -> dict[str, int]:
    values = {}
    for path in sorted(folder.rglob("*.csv")):
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = csv.DictReader(file)
            if {"name", "upper"} <= set(rows.fieldnames or ()):
                values |= {row["name"]: int(row["upper"]) for row in rows if row["upper"]}
    return values


def checked_objective(problem: jsp.Problem, schedule: Schedule) -> float:
    """The default objective's value as the rows themselves show it, once the checker has passed them."""
    if problem.default_objective == "makespan":
        return checked_makespan(problem, schedule)
    jsp.check(problem, schedule)
    return summarise(problem, schedule).weighted_tardiness


def checked_makespan(problem: jsp.Problem, schedule: Schedule) -> float:
    """The makespan that the rows themselves show, once the checker has passed them."""
    jsp.check(problem, schedule)
    return max(row.end for row in schedule)
