"""What the run page asks about a plan: the best one, or the kept one that `?plan=` names."""

import gzip
from functools import lru_cache

from flask import Blueprint, Response, jsonify, request
from pydantic_core import to_json

from hicats_api.context import store
from hicats_api.offload.views import off_loop
from hicats_api.pages.assets import gzipped
from hicats_api.routes.replanning import read_replan
from hicats_api.routes.stored_plans import explanation_of, stored_plan
from hicats_dashboards.floor_changes import FloorChanges
from hicats_dashboards.heat_map import Grain, heat_map
from hicats_dashboards.plan_view import plan_view
from hicats_dashboards.rendering import render
from hicats_dashboards.why import why_order
from jsp.model.bulk import collector_paused
from jsp.model.errors import InputError
from runlog.state import Run

blueprint = Blueprint("plan_view", __name__)


@blueprint.get("/runs/<run_id>/view/plan")
@off_loop
def view_plan(run_id: str) -> Response:
    """A plan, ready to draw."""
    packed = _packed_view(run_id, request.args.get("plan", type=int), plan_version(store().run(run_id)))
    return gzipped(packed, "application/json")


@blueprint.get("/runs/<run_id>/view/why")
@off_loop
def view_why(run_id: str) -> Response:
    """Where the time of the order `?job=` goes, and the order itself."""
    run, name = store().run(run_id), request.args["job"]
    explanation, problem = explanation_of(run, request.args.get("plan", type=int)), store().problem(run_id)
    return jsonify(why_order(problem, explanation, name))


@blueprint.get("/runs/<run_id>/view/load")
@off_loop
def view_load(run_id: str) -> Response:
    """The heat map of loads, by week or with `?grain=day`."""
    run, grain = store().run(run_id), "day" if request.args.get("grain") == "day" else "week"
    return jsonify(markup=_heat_map(run.id, request.args.get("plan", run.plan, type=int), grain))


@blueprint.get("/runs/<run_id>/view/changes")
@off_loop
def view_changes(run_id: str) -> Response:
    """What the floor must do differently, machine by machine."""
    run = store().run(run_id)
    problem, result = stored_plan(run, request.args.get("plan", type=int))
    earlier = store().parent_plan(run_id) or result
    changes = FloorChanges(problem, earlier.schedule, result.schedule)
    return jsonify(markup=render("floor_changes_lists.html", run=run, changes=changes), settled=True)


@blueprint.post("/runs/<run_id>/view/check")
@off_loop
def view_check(run_id: str) -> Response:
    """What a replan with this body would note, or why it would be refused."""
    try:
        return jsonify(notes=read_replan(store().run(run_id)).notes)
    except InputError as error:
        return jsonify(faults=error.faults)


def plan_version(run: Run) -> str | None:
    """Changes whenever the view of a run's best plan does."""
    return None if run.plan is None else f"{run.plan} {run.status} {run.lower_bound}"


@lru_cache(maxsize=4)
def _heat_map(run_id: str, plan: int | None, grain: Grain) -> str:
    problem, result = stored_plan(store().run(run_id), plan)
    return heat_map(problem, result.schedule, grain)


@lru_cache(maxsize=4)
def _packed_view(run_id: str, plan: int | None, _version: str | None) -> bytes:
    """Made once for all who watch a run."""
    run = store().run(run_id)
    with collector_paused():
        problem, result = stored_plan(run, plan)
        view = plan_view(problem, result) | {"id": plan or run.plan, "edition": plan_version(run)}
        if earlier := store().parent_plan(run_id):
            changes = FloorChanges(problem, earlier.schedule, result.schedule)
            view["floor_changes"] = {"line": changes.line(), "has_list": changes.has_list}
    if plan is None:
        view["kept"] = [{"id": kept.id, "seconds": kept.seconds} for kept in store().plans(run)]
    return gzip.compress(to_json(view), compresslevel=1)
