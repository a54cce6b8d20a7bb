"""The pages, their assets, and the `view` routes for their scripts, which are no part of the public API."""

import gzip
import json
from dataclasses import asdict
from functools import lru_cache
from pathlib import PurePath
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request

from hicats_api import uploads
from hicats_api.context import store
from hicats_api.helpers import off_loop
from hicats_dashboards.assets import asset_files, asset_version, compressed_asset
from hicats_dashboards.lists import work_lists
from hicats_dashboards.plan_view import plan_view
from hicats_dashboards.rendering import render
from hicats_dashboards.standing import run_list, standing
from hicats_dashboards.understood import understood
from jsp.model.problem import Problem
from jsp.model.result import Result
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.events import Improved, parse_event
from runlog.state import Run
from runlog.store import PAGE_OF_EVENTS

RUNS_A_PAGE = 15
MOST_PAGES_OF_RUNS = 100
MOST_PAGES_OF_EVENTS = 10
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

blueprint = Blueprint("pages", __name__)


@blueprint.get("/")
def home() -> str:
    """The first page."""
    return render("home.html", runs=_run_list(pages=1), most_bytes=MAX_UPLOAD_BYTES)


@blueprint.get("/runs/<run_id>")
def run_page(run_id: str) -> str:
    """A run, live."""
    run = store().run(run_id).model_dump(mode="json")
    return render("run.html", run=run, standing=standing(run))


@blueprint.get("/runs/<run_id>/lists")
@off_loop
def lists_page(run_id: str) -> Response:
    """Lists to print: for every machine, or for `?machine=`."""
    run = store().run(run_id)
    problem, result = _plan(run)
    machines, machine = problem.all_machines(), request.args.get("machine") or None
    if machine is not None and machine not in machines:
        abort(404, "This shop has no such machine.")
    lists = work_lists(problem, result, machine)
    return Response(render("lists.html", run=run, machines=machines, machine=machine, lists=lists))


@blueprint.get("/view/runs")
def view_runs() -> Response:
    """The newest runs."""
    return jsonify(markup=_run_list(min(max(request.args.get("pages", 1, type=int), 1), MOST_PAGES_OF_RUNS)))


@blueprint.post("/view/reading")
@off_loop
def view_reading() -> Response:
    """How the uploaded files are understood."""
    reading, mapping, remembered = uploads.read_files()
    markup = understood(reading.account.model_dump(mode="json"), mapping, remembered)
    return jsonify(
        markup=markup, mapping=mapping, ready=reading.account.ready, signature=reading.account.signature
    )


@blueprint.get("/runs/<run_id>/view/status")
def view_status(run_id: str) -> Response:
    """Where a run stands."""
    return jsonify(_status(store().run(run_id)))


@blueprint.get("/runs/<run_id>/view/snapshot")
@off_loop
def view_snapshot(run_id: str) -> Response:
    """Where a run stands and how it got there, up to the event from which the page then follows it."""
    run = store().run(run_id)
    generations = [asdict(generation) for generation in store().history(run)]
    course = {"generations": generations, "plans": _better_plans(run), "seconds": run.seconds}
    return jsonify(_status(run) | {"course": course})


@blueprint.get("/runs/<run_id>/view/plan")
@off_loop
def view_plan(run_id: str) -> Response:
    """A run's best plan, ready to draw."""
    return _compressed(_plan_view(run_id, _edition(store().run(run_id))), "application/json")


@blueprint.get("/assets/<version>/<path:name>")
def asset(version: str, name: str) -> Response:
    """A style sheet, script or picture."""
    if name not in asset_files():
        abort(404)
    response = _compressed(compressed_asset(name), _MEDIA_TYPES[PurePath(name).suffix])
    response.headers["Cache-Control"] = (
        "max-age=31536000, immutable" if version == asset_version() else "no-cache"
    )
    return response


def error_page(status: int, title: str, detail: str) -> Response:
    """An error outside the API: a page for a browser, JSON for a page's script."""
    if request.accept_mimetypes.best == "application/json":
        return Response(json.dumps({"faults": detail.splitlines()}), status, mimetype="application/json")
    return Response(render("error.html", title=title, detail=detail), status)


def _run_list(pages: int) -> str:
    runs, total = store().runs(0, pages * RUNS_A_PAGE)
    return run_list([run.model_dump(mode="json") for run in runs], total)


def _status(run: Run) -> dict[str, Any]:
    document = run.model_dump(mode="json")
    return {"run": document, "going": not run.ended, "edition": _edition(run), **standing(document)._asdict()}


def _better_plans(run: Run) -> list[dict[str, Any]]:
    """The improvements of a short run, or a sample of a long one's, and the plan as it stands."""
    step = max(PAGE_OF_EVENTS, run.last_event // MOST_PAGES_OF_EVENTS + 1)
    pages = (store().events(run.id, after) for after in range(0, run.last_event, step))
    events = (parse_event(text) for page in pages for _, text in page if b'"improved"' in text)
    plans: list[Improved | Run] = [*(event for event in events if isinstance(event, Improved)), run]
    return [
        {"seconds": plan.seconds, "best": plan.objective, "lower_bound": plan.lower_bound} for plan in plans
    ]


def _edition(run: Run) -> str | None:
    """Changes whenever the plan's view does."""
    return None if run.plan is None else f"{run.plan} {run.status} {run.lower_bound}"


@lru_cache(maxsize=4)
def _plan_view(run_id: str, edition: str | None) -> bytes:
    """Made once for all who watch a run. `edition` only keys the cache."""
    view = json.dumps(plan_view(*_plan(store().run(run_id))), separators=(",", ":"))
    return gzip.compress(view.encode(), compresslevel=1)


def _plan(run: Run) -> tuple[Problem, Result]:
    result = store().result(run)
    if result is None:
        abort(404, "This run has no plan.")
    return store().problem(run.id), result


def _compressed(packed: bytes, media_type: str) -> Response:
    headers = {"Vary": "Accept-Encoding"}
    if not request.accept_encodings["gzip"]:
        return Response(gzip.decompress(packed), mimetype=media_type, headers=headers)
    return Response(packed, mimetype=media_type, headers=headers | {"Content-Encoding": "gzip"})
