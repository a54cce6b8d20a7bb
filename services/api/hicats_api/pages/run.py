"""The run page, and where its run stands."""

from typing import Any

from flask import Blueprint, Response, jsonify

from hicats_api.context import store
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.pages.plan import plan_version
from hicats_api.pages.search_history import search_history
from hicats_api.routes.survivors import surviving_run, surviving_shop
from hicats_dashboards.run_status import run_status
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.overview import Overview
from runlog.state import Run

blueprint = Blueprint("run_page", __name__)


@blueprint.get("/runs/<run_id>")
def run_page(run_id: str) -> str:
    """A run, live."""
    run = store().run(run_id)
    parent, shop = surviving_run(run.parent), surviving_shop(run.shop)
    return render_page("run.html", **_status(run), parent=parent, shop=shop, most_bytes=MAX_UPLOAD_BYTES)


@blueprint.get("/runs/<run_id>/changes")
def changes_page(run_id: str) -> str:
    """What the floor must do differently after a replan, to print."""
    return render_page("floor_changes.html", run=store().run(run_id))


@blueprint.get("/runs/<run_id>/view/status")
def view_status(run_id: str) -> Response:
    """Where a run stands."""
    return jsonify(_status(store().run(run_id)))


@blueprint.get("/runs/<run_id>/view/snapshot")
@off_loop
def view_snapshot(run_id: str) -> Response:
    """Where a run stands and how it got there, up to the event from which the page then follows it."""
    run = store().run(run_id)
    return jsonify(_status(run) | {"course": search_history(run)})


def _status(run: Run) -> dict[str, Any]:
    overview, document = Overview(store().connection), run.model_dump(mode="json")
    wait = overview.wait_of(run.id) if run.state == "queued" else None
    return {
        "run": document,
        "going": not run.ended,
        "edition": plan_version(run),
        "store_full": not run.ended and _is_full(overview),
        **run_status(document, wait.model_dump() if wait else None)._asdict(),
    }


def _is_full(overview: Overview) -> bool:
    """A full Redis still answers reads, so no request of a page that only watches would fail."""
    totals = overview.totals()
    return 0 < totals.memory_limit_bytes <= totals.memory_bytes
