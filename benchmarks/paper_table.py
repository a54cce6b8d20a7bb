"""The table of the HICATS paper, for both presets: `python -m benchmarks.paper_table FOLDER`."""

from pathlib import Path
from statistics import mean

import click

import jsp
from benchmarks.instances import checked_makespan, find, folder_argument
from benchmarks.tables import print_head, print_row

# Best of 20 runs, from Yang, Kang, Liu and Sun (2017), in the order of the "paper" set.
PUBLISHED = (930, 655, 842, 1052, 941, 984, 1255, 1176, 1281, 1425, 1214, 1249, 1242)


@click.command(help=__doc__)
@folder_argument
@click.option("--runs", default=20, show_default=True, help="Of the paper's preset.")
@click.option("--cap", default=1.0, show_default=True, help="Seconds for each of those runs.")
@click.option("--seconds", default=10.0, show_default=True, help="For the default's one run.")
@click.option("--threads", default=2, show_default=True)
def main(folder: Path, runs: int, cap: float, seconds: float, threads: int) -> None:
    """As in the paper, a run ends when it reaches the known optimum."""
    print_head("Instance", "Optimum", "Published", f"`paper`, best of {runs}", "`paper`, mean", "Default")
    gaps = []
    for instance, published in zip(find(folder, "paper"), PUBLISHED, strict=True):
        problem = jsp.read(instance.path)
        settings = [{"preset": "paper", "time_limit": cap, "seed": seed} for seed in range(1, runs + 1)]
        *paper, default = (
            checked_makespan(
                problem, jsp.solve(problem, threads=threads, target=instance.best_known, **own).schedule
            )
            for own in [*settings, {"time_limit": seconds, "seed": 1}]
        )
        makespans = published, min(paper), mean(paper), default
        print_row(instance.name, instance.best_known, *(f"{makespan:.0f}" for makespan in makespans))
        gaps.append([instance.gap(makespan) for makespan in makespans])
    print_row("Mean gap", "", *(f"{mean(column):.2f}%" for column in zip(*gaps, strict=True)))


if __name__ == "__main__":
    main()
