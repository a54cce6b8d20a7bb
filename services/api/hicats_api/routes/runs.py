"""The routes that start, follow, change and end runs."""

import logging
from functools import partial

from flask import Blueprint, Response, abort, request, url_for

from hicats_api.context import services, shops, store
from hicats_api.contract.openapi import documented
from hicats_api.contract.queries import EventsQuery, PageQuery, read_query
from hicats_api.contract.schemas import (
    ExportFields,
    Renaming,
    ReplanOptions,
    Resumption,
    RunPage,
    Submission,
    UploadFields,
    respond,
)
from hicats_api.contract.shapes import extended
from hicats_api.contract.validation import small_json, validate
from hicats_api.live.event_stream import Source
from hicats_api.offload.views import off_loop
from hicats_api.routes.following import event_stream
from hicats_api.routes.queueing import queue_once, queued
from hicats_api.routes.replanning import read_replan
from hicats_api.routes.submission import read_request
from hicats_api.routes.time_limits import as_long_again, require_allowed
from jsp.model.changes import Changes
from jsp.model.errors import InputError
from jsp.model.problem import Problem
from runlog.events import EVENT_SCHEMA
from runlog.settings import RunSettings
from runlog.state import Run

blueprint = Blueprint("runs", __name__)
log = logging.getLogger(__name__)


@blueprint.post("/runs")
@documented(
    Run,
    202,
    body=extended(Submission, problem=Problem, settings=RunSettings),
    form=UploadFields,
    headers=("Idempotency-Key",),
)
@off_loop
def submit_run() -> Response:
    """Queue a run of a problem, given as JSON or as files."""
    return queue_once("", read_request)


@blueprint.post("/runs/<run_id>/replan")
@documented(
    Run,
    202,
    body=extended(Changes, ReplanOptions, settings=RunSettings),
    form=ExportFields,
    headers=("Idempotency-Key",),
)
@off_loop
def replan_run(run_id: str) -> Response:
    """Queue a new run from this run's plan and what has changed since."""
    return queue_once(run_id, lambda: read_replan(store().run(run_id)))


@blueprint.post("/runs/<run_id>/resume")
@documented(Run, 202, body=Resumption, body_required=False)
def resume_run(run_id: str) -> Response:
    """Give a run that has ended more time. It goes on from its saved population."""
    asked = validate(Resumption, small_json(), strict=True)
    times = {asked.time_limit, asked.settings.time_limit if asked.settings else None}
    seconds, *others = [time for time in times if time] or [as_long_again(store().run(run_id))]
    if others:
        raise InputError("Give `time_limit` once: by itself, or under `settings`.")
    require_allowed(seconds)
    return queued(store().resume(run_id, seconds, most_queued=services().policy.limits.queued_runs))


@blueprint.get("/runs")
@documented(RunPage, query=PageQuery)
def list_runs() -> Response:
    """List runs, newest first."""
    query = read_query(PageQuery)
    runs, total = store().runs(query.offset, query.limit)
    end = query.offset + query.limit
    following = url_for(".list_runs", limit=query.limit, offset=end) if end < total else None
    return respond(RunPage(runs=runs, total=total, next=following))


@blueprint.get("/runs/<run_id>")
@documented(Run)
def get_run(run_id: str) -> Response:
    """Get a run's state."""
    return respond(store().run(run_id))


@blueprint.patch("/runs/<run_id>")
@documented(Run, body=Renaming)
def rename_run(run_id: str) -> Response:
    """Rename a run."""
    return respond(store().rename(run_id, validate(Renaming, small_json()).name))


@blueprint.delete("/runs/<run_id>")
@documented(status=204)
@off_loop
def delete_run(run_id: str) -> Response:
    """Delete a run, ending it if it is going. The run of a plan that a floor works to stays."""
    for shop in shops().shops():
        if shop.published and shop.published.run == run_id:
            abort(409, f"The floor of {shop.name} works to this run's plan. Publish another first.")
    store().delete(run_id)
    return Response(status=204)


@blueprint.post("/runs/<run_id>/stop")
@documented(Run, 202)
def stop_run(run_id: str) -> Response:
    """Stop a run and keep its best plan."""
    return respond(store().stop(run_id), 202)


@blueprint.get("/runs/<run_id>/events")
@documented(
    media={"text/event-stream": EVENT_SCHEMA},
    empty={204: "The run has ended, and no event is left"},
    query=EventsQuery,
    headers=("Last-Event-ID",),
)
def get_events(run_id: str) -> Response:
    """Follow a run as Server-Sent Events, up to its last."""
    runs = store()

    def position() -> tuple[int, bool]:
        run = runs.run(run_id)
        return run.last_event, run.ended

    return event_stream(Source(f"run {run_id}", partial(runs.events, run_id), position), from_first=True)


@blueprint.after_request
def _log_change(response: Response) -> Response:
    if request.method in ("POST", "PATCH", "DELETE") and response.status_code < 300:
        run_id = response.json["id"] if response.json else (request.view_args or {})["run_id"]
        log.info("run %s: %s %s from %s", run_id, request.method, request.path, request.remote_addr)
    return response
