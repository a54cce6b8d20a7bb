"""A plan as the run page and the report show it."""

import math
from typing import Any

from hicats_dashboards.figures import convergence_figure, empires_figure, order_colour
from hicats_dashboards.gantt import gantt_chart
from hicats_dashboards.headline import headlines
from hicats_dashboards.rendering import render
from hicats_dashboards.replan_form import replan_form
from hicats_dashboards.shop_setup import never_closes
from hicats_dashboards.timeline import Timeline
from hicats_dashboards.why import machine_loads
from jsp.analysis.explanation import explain
from jsp.analysis.figures import summarise
from jsp.model.problem import Problem
from jsp.model.result import Result

_MOST_ORDERS_LISTED = 200
_AT_THE_BOUND = {
    "makespan": "No plan can finish sooner.",
    "tardiness": "Lateness is as low as it can be. From there, the search works on finishing sooner.",
    "balanced": "Lateness is as low as it can be. From there, the search saves changeovers and waiting.",
    "late_orders": "No plan has fewer late orders. From there, the search works on their lateness.",
}


def plan_view(problem: Problem, result: Result) -> dict[str, Any]:
    """The JSON for `plan.js` and `search_charts.js`: escaped markup by element id, and the charts."""
    timeline = Timeline(problem)
    summary = summarise(problem, result.schedule)
    explanation = explain(problem, result.schedule)
    orders = sorted(enumerate(summary.orders), key=lambda order: (-order[1].lateness, order[1].end))
    figures = headlines(problem, result, summary, timeline)
    title, scale = objective_axis(result, timeline)
    return {
        "markup": {
            "hours-note": render("never_closes.html") if never_closes(problem, result) else "",
            "figures": render("figures.html", figures=figures, notes=result.notes),
            "orders": render(
                "orders.html",
                orders=[(order_colour(index), order) for index, order in orders[:_MOST_ORDERS_LISTED]],
                total=len(orders),
                has_dues=any(order.due is not None for order in summary.orders),
                timeline=timeline,
            ),
            "loads": machine_loads(problem, explanation, timeline),
            "convergence-note": _convergence_note(result),
            "zone": render("zone.html", timeline=timeline),
        },
        "gantt": gantt_chart(problem, result.schedule, summary, timeline),
        "critical_chain": [(row.job, row.step) for row in explanation.critical_chain],
        "shop": replan_form(problem, result, timeline),
        "search": {"convergence": convergence_figure(title), "empires": empires_figure(), "scale": scale},
    }


def _convergence_note(result: Result) -> str:
    if result.objective == result.lower_bound:
        return _AT_THE_BOUND[result.minimised]
    known = "How much better a plan could be is not known."
    # Rounded up, since it is a promise.
    if (most := math.ceil(1000 * (result.objective - result.lower_bound) / result.objective) / 10) < 100:
        known = f"The best possible plan is at most {most:g}% better, and may be no better."
    return (
        f"{known} The search narrows towards its end, so the curve levels off even if more time would help."
    )


def objective_axis(result: Result, timeline: Timeline) -> tuple[str, float]:
    """What to call the objective, and what to multiply it by. A plan with dates counts it in hours."""
    if result.minimised == "late_orders":
        return "Late orders, weighted", 1
    name = "Length of the plan" if result.minimised == "makespan" else "Weighted lateness"
    if timeline.dated and timeline.clock.unit_seconds:
        return f"{name} (h)", timeline.clock.unit_seconds / 3600
    return f"{name} ({timeline.suffix.strip()})" if timeline.suffix else name, 1
