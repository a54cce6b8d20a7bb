"""A question's answer, as the run page shows it."""

from flask import Blueprint, Response, jsonify

from hicats_api.context import services, store
from hicats_api.offload.views import off_loop
from hicats_api.routes.questions import NO_WORKER
from hicats_dashboards.rendering import render
from hicats_dashboards.timeline import Timeline
from jsp.model.proposals import Promise
from runlog.questions import Questions

blueprint = Blueprint("question_view", __name__)


@blueprint.get("/questions/<question_id>/view")
@off_loop
def view_question(question_id: str) -> Response:
    """Its state, and its answer once there is one."""
    run, proposals, _ = Questions(store()).question(question_id)
    if run.state == "queued" and not services().queue.count_workers():
        return jsonify(state=run.state, faults=[NO_WORKER])
    if run.state != "finished":
        return jsonify(state=run.state, faults=run.faults)
    timeline, found = Timeline(store().problem(run.id)), list(proposals.values())
    if found and isinstance(found[0], Promise):
        return jsonify(
            state=run.state, markup=render("promise.html", promise=found[0], run=run, timeline=timeline)
        )
    return jsonify(
        state=run.state, markup=render("remedies.html", remedies=found, run=run, timeline=timeline)
    )
