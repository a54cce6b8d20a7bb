"""The pages for the shop floor: all machines and people, or the one in `?machine=` or `?resource=`."""

from datetime import datetime, timedelta, timezone
from functools import lru_cache

from flask import Blueprint, Response, abort, jsonify, request

from hicats_api.context import store
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.routes.stored_plans import stored_plan
from hicats_dashboards.floor import Floor
from hicats_dashboards.rendering import render
from runlog.state import Run

_MOST_OFFSET = 14 * 60

blueprint = Blueprint("floor", __name__)


@blueprint.get("/runs/<run_id>/floor")
def floor_page(run_id: str) -> str:
    """The frame, for a script to fill."""
    return render_page(
        "floor.html",
        run=store().run(run_id),
        owner=f"/runs/{run_id}",
        name=chosen_machine() or chosen_resource(),
    )


@blueprint.get("/runs/<run_id>/view/floor")
@off_loop
def view_floor(run_id: str) -> Response:
    """What is running and what comes next."""
    run = store().run(run_id)
    return jsonify(
        markup=_with_notices(
            run,
            ""
            if run.plan is None
            else _floor(run).markup(chosen_machine(), screen_clock(), chosen_resource()),
        )
    )


@blueprint.get("/runs/<run_id>/view/lists")
@off_loop
def view_lists(run_id: str) -> Response:
    """Whole lists, to print."""
    run = store().run(run_id)
    if not (lists := _floor(run).lists.markup(chosen_machine(), chosen_resource())):
        abort(404, "There is no work to print.")
    return jsonify(markup=_with_notices(run, lists))


def _with_notices(run: Run, plan: str) -> str:
    only = {
        kind: name for kind, name in (("machine", chosen_machine()), ("resource", chosen_resource())) if name
    }
    return render("floor_news.html", run=run, newer=_newest_replan(run), only=only, plan=plan)


def screen_clock() -> datetime:
    """Now, on a screen whose clock is `?utc_offset=` minutes ahead."""
    minutes = min(max(request.args.get("utc_offset", 0, type=int), -_MOST_OFFSET), _MOST_OFFSET)
    return datetime.now(timezone(timedelta(minutes=minutes)))


def chosen_machine() -> str | None:
    """The machine that the address names."""
    return request.args.get("machine") or None


def chosen_resource() -> str | None:
    """The person or tool that the address names."""
    return request.args.get("resource") or None


def _floor(run: Run) -> Floor:
    floor, machine = _prepared(run.id, run.name, run.plan), chosen_machine()
    if machine and machine not in floor.machines:
        abort(404, f"This plan has no machine “{machine}”.")
    if (resource := chosen_resource()) and resource not in floor.resources:
        abort(404, f"This plan has no person or tool “{resource}”.")
    return floor


@lru_cache(maxsize=2)
def _prepared(run_id: str, name: str, plan: int | None) -> Floor:
    """Made once for all the screens that show a plan. `plan` only keys the cache."""
    problem, result = stored_plan(store().run(run_id))
    return Floor(problem.model_copy(update={"name": name}), result)


def _newest_replan(run: Run) -> Run | None:
    """The latest run with a plan that descends from this one."""
    descendants = store().replans(run.id)
    for descendant in descendants:
        descendants += store().replans(descendant.id)
    with_plans = (descendant for descendant in descendants if descendant.plan is not None)
    return max(with_plans, key=lambda descendant: descendant.submitted_at, default=None)
