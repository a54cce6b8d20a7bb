"""The first page, and errors as pages."""

import json
from contextlib import suppress

from flask import Blueprint, Response, jsonify, request
from redis.exceptions import RedisError

from hicats_api.context import shops
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.routes import uploads
from hicats_dashboards.replan_form import aim_facts
from hicats_dashboards.shop_setup import setup_facts
from hicats_dashboards.understood import understood
from jsp.model.problem import Shop
from jsp.readers.limits import MAX_UPLOAD_BYTES
from jsp.validation.parsing import parse_shop
from runlog.settings import MOST_WORKERS

blueprint = Blueprint("pages", __name__)


@blueprint.get("/")
@off_loop
def home() -> str:
    """The first page."""
    limits = {"most_bytes": MAX_UPLOAD_BYTES, "most_workers": MOST_WORKERS}
    with suppress(RedisError):  # The page opens without its database, and its list of runs says so.
        return render_page("home.html", shops=shops().shops(), **limits)
    return render_page("home.html", shops=[], **limits)


@blueprint.post("/view/reading")
@off_loop
def view_reading() -> Response:
    """How the uploaded files are understood."""
    shop = _shop_of_reading()
    reading, mapping, remembered = uploads.read_files(shop)
    facts = None
    if problem := reading.problem:
        facts = aim_facts(problem) | {
            "setup": setup_facts(problem, shop),
            "settles_done": reading.account.settles_done,
        }
    markup = understood(reading.account.model_dump(mode="json"), mapping, remembered)
    return jsonify(
        markup=markup,
        mapping=mapping,
        ready=reading.account.ready,
        signature=reading.account.signature,
        shop=facts,
    )


def _shop_of_reading() -> Shop | None:
    """One that is still being set up has only its time zone."""
    if named := uploads.named_shop(request.form.get("shop")):
        return shops().definition(named)
    zone = request.form.get("timezone")
    return parse_shop({"name": "New shop", "timezone": zone}) if zone else None


def error_page(status: int, title: str, detail: str) -> Response:
    """An error outside the API: a page for a browser, JSON for a page's script."""
    if request.accept_mimetypes.best == "application/json":
        return Response(json.dumps({"faults": detail.splitlines()}), status, mimetype="application/json")
    return Response(render_page("error.html", title=title, detail=detail), status)
