"""The parts of a shop's page."""

from collections.abc import Container, Sequence
from typing import Any

from hicats_dashboards.headline import headlines
from hicats_dashboards.rendering import render
from hicats_dashboards.run_list import age
from hicats_dashboards.run_status import RunJson, run_status
from hicats_dashboards.timeline import Timeline
from jsp.analysis.figures import summarise
from jsp.analysis.move_cost import KEEP_THE_ORDER, proposed_move_cost
from jsp.model.problem import Problem
from jsp.model.result import Result


def published_figures(problem: Problem, result: Result) -> str:
    """The markup of a plan's figures, as its own page has them."""
    figures = headlines(problem, result, summarise(problem, result.schedule), Timeline(problem))
    return render("figures.html", figures=figures, notes=())


def daily_form(problem: Problem, result: Result) -> dict[str, Any]:
    """What the form that replans from this plan offers."""
    pays = proposed_move_cost(problem, result.minimised)
    return {"move_costs": {"keep": KEEP_THE_ORDER, "pays": pays, "afresh": 0}, "dated": bool(problem.start)}


def plan_lists(
    trials: Sequence[RunJson],
    earlier: Sequence[dict[str, Any]],
    kept_runs: Container[str],
    *,
    improved: str | None,
    has_more: bool,
    may_write: bool,
) -> str:
    """The markup of a shop's trials and `earlier` publications. Only those of `kept_runs` have a page.

    `improved` is the published run, if its search has gone on to a better plan.
    """
    return render(
        "shop_plans.html",
        trials=[(run, run_status(run).label, age(run)) for run in trials],
        earlier=earlier,
        kept_runs=kept_runs,
        improved=improved,
        has_more=has_more,
        may_write=may_write,
    )
