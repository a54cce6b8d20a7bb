"""The routes by which the floor reports. They are all that its token may change."""

from hashlib import sha256

from flask import Blueprint, Response, abort, request, url_for

from hicats_api.access.authorization import REPORTS_BLUEPRINT
from hicats_api.context import shops
from hicats_api.contract.openapi import documented
from hicats_api.contract.schemas import respond
from hicats_api.contract.shops import NewReport
from hicats_api.contract.validation import small_json, validate
from hicats_api.offload.views import off_loop
from jsp.model.clock import Clock
from jsp.model.reports import Report, wall_clock
from jsp.replanning.floor.handover import renumbered
from jsp.validation.faults.reports import require_sense
from runlog.errors import UnknownReportError
from runlog.shops.state import ShopState

blueprint = Blueprint(REPORTS_BLUEPRINT, __name__)


@blueprint.post("/shops/<shop_id>/reports")
@documented(Report, 201, body=NewReport, headers=("Idempotency-Key",))
@off_loop
def add_report(shop_id: str) -> Response:
    """Report that a step has started or is done, or that a machine is down or up."""
    sent = validate(NewReport, small_json())
    fingerprint = sha256(sent.model_dump_json().encode()).hexdigest()[:16]
    key = request.headers.get("Idempotency-Key")
    report = shops().report(shop_id, lambda shop: _on_published_plan(shop, sent), fingerprint, key)
    response = respond(report, 201)
    response.location = url_for(".undo_report", shop_id=shop_id, report_id=report.id)
    return response


@blueprint.delete("/shops/<shop_id>/reports/<report_id>")
@documented(status=204)
@off_loop
def undo_report(shop_id: str, report_id: str) -> Response:
    """Take a report back."""
    if not (report_id.isascii() and report_id.isdigit() and len(report_id) < 16 and int(report_id)):
        raise UnknownReportError(report_id)
    shops().undo(shop_id, int(report_id))
    return Response(status=204)


def _on_published_plan(shop: ShopState, sent: NewReport) -> Report:
    """A tablet that was cut off may speak of an earlier plan, in which a step had another number."""
    if shop.published is None:
        abort(409, "This shop has no published plan to report on.")
    seen = shops().problem(shop.id, sent.publication or shop.published.id)
    fields = sent.model_dump(exclude={"publication"}, exclude_none=True)
    if sent.done is not None:
        fields["state"] = "done" if sent.done == 1 else "started"
    report = Report(id=0, **{"at": wall_clock(Clock(seen)).isoformat()} | fields)
    require_sense(report, seen)
    if sent.publication in (None, shop.published.id):
        return report
    carried = next(renumbered([report], seen, shops().problem(shop.id, shop.published.id)), None)
    if carried is None:
        abort(409, f"The published plan no longer has this {'step' if report.key else 'machine'}.")
    return carried
