"""Making a shop of an export, or of a run that has none."""

from flask import Blueprint, Response, jsonify

from hicats_api.context import store
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.routes import uploads
from hicats_dashboards.shop_setup import setup_facts
from jsp.writers.shop import shop_document

blueprint = Blueprint("shop_setup", __name__)


@blueprint.post("/view/shop-draft")
@off_loop
def view_draft() -> Response:
    """What the uploaded files say of their shop."""
    return jsonify(shop_document(uploads.read_files().reading.require()))


@blueprint.get("/runs/<run_id>/shop")
@off_loop
def setup_page(run_id: str) -> str:
    """Asks when a run's machines work."""
    run, problem = store().run(run_id), store().problem(run_id)
    return render_page(
        "shop_from_run.html", run=run, facts=setup_facts(problem), draft=shop_document(problem)
    )
