"""Mean gap against time."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

# A run's (seconds, gap in percent) at each improvement.
Trace = list[tuple[float, float]]


def plot_gaps(series: dict[str, tuple[list[Trace], float]], path: Path) -> None:
    """A line for each name's traces up to its seconds, from the moment that all of them have a plan."""
    figure = Figure(figsize=(7, 3.6), dpi=110, layout="constrained")
    axes = figure.subplots()
    for name, (traces, seconds) in series.items():
        moments = np.geomspace(0.1, seconds * 1.01, 300)
        gaps = [
            np.mean(
                [min((gap for since, gap in trace if since <= moment), default=np.nan) for trace in traces]
            )
            for moment in moments
        ]
        axes.plot(moments, gaps, label=name, drawstyle="steps-post")
    axes.set(xscale="log", yscale="log", xlabel="Seconds", ylabel="Mean gap to the best known, %")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FormatStrFormatter("%g"))
    axes.grid(which="both", alpha=0.2)
    axes.legend()
    figure.savefig(path)
