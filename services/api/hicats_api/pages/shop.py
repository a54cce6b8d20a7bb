"""The list of shops, a shop's page, and where a run stands in its shop."""

from typing import Any

from flask import Blueprint, Response, jsonify, request

from hicats_api.access.identity import current_identity
from hicats_api.context import shops, store
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.routes.survivors import surviving_run, surviving_shop
from hicats_dashboards.rendering import render
from hicats_dashboards.shop_page import daily_form, plan_lists, published_figures
from jsp.model.clock import Clock
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.shops.state import ShopState
from runlog.state import Run

LISTED_AT_FIRST = 5
MOST_LISTED = 1_000

blueprint = Blueprint("shop_page", __name__)


@blueprint.get("/shops")
@off_loop
def shops_page() -> str:
    """Every shop."""
    return render_page("shops.html", shops=shops().shops())


@blueprint.get("/shops/<shop_id>")
@off_loop
def shop_page(shop_id: str) -> str:
    """Where the day begins."""
    shop = shops().shop(shop_id)
    definition = shops().definition(shop)
    published: dict[str, Any] = {"form": None}
    if shop.published:
        problem, result = shops().plan(shop_id, shop.published.id)
        published = {
            "figures": published_figures(problem, result),
            "form": daily_form(problem, result),
            "published_at": shop.published.at.astimezone(Clock(definition).zone),
        }
    return render_page(
        "shop.html", shop=shop, definition=definition, most_bytes=MAX_UPLOAD_BYTES, **published
    )


@blueprint.get("/shops/<shop_id>/view/plans")
@off_loop
def view_plans(shop_id: str) -> Response:
    """A shop's newest trials and its earlier published plans: `?most=` of each."""
    shop = shops().shop(shop_id)
    most = min(max(request.args.get("most", LISTED_AT_FIRST, type=int), 1), MOST_LISTED)
    earlier = [each.model_dump() for each in shop.publications[-2::-1]]
    runs, total = shops().trials(shop_id, 0, most + len(shop.publications))
    published = {each.run for each in shop.publications}
    trials = [run.model_dump(mode="json") for run in runs if run.id not in published]
    kept = {each["run"] for each in earlier[:most] if surviving_run(each["run"])}
    current = next((run for run in runs if shop.published and run.id == shop.published.run), None)
    markup = plan_lists(
        trials[:most],
        earlier[:most],
        kept,
        improved=current.id if current and current.plan != shop.publications[-1].plan else None,
        has_more=total > len(runs) or max(len(trials), len(earlier)) > most,
        may_write=current_identity().may_write,
    )
    return jsonify(markup=markup, published=shop.published and shop.published.id)


@blueprint.get("/runs/<run_id>/view/publishing")
@off_loop
def view_publishing(run_id: str) -> Response:
    """Whether the floor works to this run's plan."""
    run = store().run(run_id)
    if (shop := surviving_shop(run.shop)) is None:
        return jsonify(markup="", settled=True)
    facts = {"run": run, "shop": shop, "is_sidetrack": _is_sidetrack(run, shop)}
    return jsonify(markup=render("publishing.html", **facts, identity=current_identity()))


def _is_sidetrack(run: Run, shop: ShopState) -> bool:
    """Whether it was replanned from another plan than the floor's, as far as its ancestors are kept."""
    if shop.published is None or run.parent is None:
        return False
    once_published = {each.run for each in shop.publications}
    while run.parent and run.parent not in once_published:
        if (parent := surviving_run(run.parent)) is None:
            return False
        run = parent
    return run.parent != shop.published.run
