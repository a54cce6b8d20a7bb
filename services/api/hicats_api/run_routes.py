"""The routes under /runs."""

from flask import Blueprint, Response, abort, request, url_for

from hicats_api.context import services, store
from hicats_api.downloads import download
from hicats_api.event_stream import follow
from hicats_api.helpers import off_loop
from hicats_api.schemas import EventsQuery, PageQuery, RunPage, ScheduleQuery, respond, validate
from hicats_api.submission import read_request
from hicats_dashboards.report import html_report
from jsp.writers import to_csv, to_json, to_xlsx

blueprint = Blueprint("runs", __name__)


@blueprint.post("/runs")
@off_loop
def submit_run() -> Response:
    """Queue a run of a problem, given as JSON or as files."""
    run = store().submit(*read_request(), idempotency_key=request.headers.get("Idempotency-Key"))
    services().queue.wake_worker()
    response = respond(run, 202)
    response.location = url_for(".get_run", run_id=run.id)
    return response


@blueprint.get("/runs")
def list_runs() -> Response:
    """List runs, newest first."""
    query = validate(PageQuery, request.args.to_dict())
    runs, total = store().runs(query.offset, query.limit)
    end = query.offset + query.limit
    following = url_for(".list_runs", limit=query.limit, offset=end) if end < total else None
    return respond(RunPage(runs=runs, total=total, next=following))


@blueprint.get("/runs/<run_id>")
def get_run(run_id: str) -> Response:
    """Get a run's state."""
    return respond(store().run(run_id))


@blueprint.delete("/runs/<run_id>")
def delete_run(run_id: str) -> Response:
    """Delete a run, ending it if it is going."""
    store().delete(run_id)
    return Response(status=204)


@blueprint.post("/runs/<run_id>/stop")
def stop_run(run_id: str) -> Response:
    """Stop a run and keep its best plan."""
    return respond(store().stop(run_id), 202)


@blueprint.get("/runs/<run_id>/events")
def get_events(run_id: str) -> Response:
    """Follow a run as Server-Sent Events, up to its last."""
    position = request.headers.get("Last-Event-ID") or request.args.get("after", "0")
    after = validate(EventsQuery, {"after": position}).after
    run = store().run(run_id)
    if run.ended and after >= run.last_event:
        return Response(status=204)  # The one answer after which a browser does not reconnect.
    frames = follow(services(), run_id, after)
    return Response(frames, mimetype="text/event-stream", headers={"X-Accel-Buffering": "no"})


@blueprint.get("/runs/<run_id>/schedule")
@off_loop
def get_schedule(run_id: str) -> Response:
    """Get the best plan so far."""
    query = validate(ScheduleQuery, request.args.to_dict())
    run = store().run(run_id)
    result = store().result(run)
    if result is None:
        abort(404, "This run ended without a plan." if run.ended else "This run has no plan yet.")
    problem = store().problem(run_id)
    if query.format == "html":
        content = html_report(problem, result, store().history(run)).encode()
    else:
        content = {"json": to_json, "csv": to_csv, "xlsx": to_xlsx}[query.format](problem, result)
    if query.format == "json" and not query.download:
        return Response(content, content_type="application/json")
    return download(content, run.name, query.format)


@blueprint.get("/runs/<run_id>/problem")
@off_loop
def get_problem(run_id: str) -> Response:
    """Get the problem that a run solves."""
    return Response(store().problem_json(run_id), content_type="application/json")
