"""A question's answer, as the run page shows it."""

from typing import Any

from flask import Blueprint, Response, jsonify

from hicats_api.context import services, store
from hicats_api.offload.views import off_loop
from hicats_api.routes.questions import NO_WORKER
from hicats_dashboards.rendering import render
from hicats_dashboards.timeline import Timeline
from jsp.analysis.comparison import compare
from jsp.analysis.figures import summarise
from jsp.model.problem import Problem
from jsp.model.proposals import Promise
from runlog.questions import Questions
from runlog.state import Run

blueprint = Blueprint("question_view", __name__)


@blueprint.get("/questions/<question_id>/view")
@off_loop
def view_question(question_id: str) -> Response:
    """Its state, and its answer once there is one."""
    run, proposals, caught_up = Questions(store()).question(question_id)
    if run.state == "queued" and not services().queue.count_workers():
        return jsonify(state=run.state, faults=[NO_WORKER])
    if run.state != "finished":
        return jsonify(state=run.state, faults=run.faults)
    problem, found = store().problem(run.id), list(proposals.values())
    shown = {"timeline": Timeline(problem), "news": caught_up and _news(run, problem, caught_up)}
    if found and isinstance(found[0], Promise):
        return jsonify(state=run.state, markup=render("promise.html", promise=found[0], **shown))
    return jsonify(state=run.state, markup=render("remedies.html", remedies=found, **shown))


def _news(run: Run, problem: Problem, caught_up: int) -> dict[str, Any] | None:
    """What an outdated plan had to take in, and what that alone did to it."""
    if not run.notes or (outdated := store().parent_plan(run.id)) is None:
        return None
    before, after = outdated.schedule, Questions(store()).plan(run.id, caught_up).schedule
    orders = zip(summarise(problem, before).orders, summarise(problem, after).orders, strict=True)
    return {
        "notes": run.notes,
        "made_late": [new.job for old, new in orders if new.lateness and not old.lateness],
        "place_changes": len(compare(problem, before, problem, after).place_changes),
    }
