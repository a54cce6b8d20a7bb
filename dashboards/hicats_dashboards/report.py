"""A plan as one HTML file that needs no server: figures, charts, orders and lists."""

import base64
from collections.abc import Sequence
from dataclasses import asdict

from hicats_dashboards.assets import PLOTLY, asset_files, asset_text
from hicats_dashboards.lists import work_lists
from hicats_dashboards.plan_view import plan_view
from hicats_dashboards.rendering import render
from jsp.model.problem import Problem
from jsp.model.progress import Generation
from jsp.model.result import Result

_MOST_GENERATIONS = 500
# Longer lists would make the file slow to open.
_MOST_STEPS_LISTED = 5_000


def html_report(problem: Problem, result: Result, generations: Sequence[Generation] = ()) -> str:
    """The report. It embeds the result JSON, so `hicats check` accepts it as a schedule.

    Parameters
    ----------
    generations
        The course of the search. With it, the report charts convergence and the empires too.
    """
    view = plan_view(problem, result)
    thinned = [*generations[: -1 : len(generations) // _MOST_GENERATIONS + 1], *generations[-1:]]
    course = {
        "generations": [asdict(generation) for generation in thinned],
        "plans": [],
        "seconds": result.seconds,
    }
    if thinned:
        course["plans"] = [{"seconds": result.seconds, "best": result.objective}]
    return render(
        "report.html",
        problem=problem,
        result=result,
        markup=view["markup"],
        view=view | {"markup": {}, "course": course},
        lists=work_lists(problem, result) if len(result.schedule) <= _MOST_STEPS_LISTED else None,
        styles="".join(asset_text(f"css/{name}.css") for name in ("base", "controls", "plan")),
        plotly=asset_text(PLOTLY),
        modules={name: _inline(name) for name in asset_files() if name.startswith("js/")},
    )


def _inline(module: str) -> str:
    """A module as a data URL. There it has no neighbours, and finds them through the import map."""
    source = asset_text(module).replace('from "./', 'from "js/')
    return "data:text/javascript;base64," + base64.b64encode(source.encode()).decode()
