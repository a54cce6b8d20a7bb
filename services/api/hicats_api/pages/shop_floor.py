"""A shop's lasting floor pages, and what is behind its published plan."""

import time
from functools import lru_cache

from flask import Blueprint, Response, abort, jsonify

from hicats_api.context import shops
from hicats_api.offload.views import off_loop
from hicats_api.pages.floor import chosen_machine, chosen_resource, screen_clock
from hicats_api.pages.layout import render_page
from hicats_dashboards.behind import behind
from hicats_dashboards.rendering import render
from hicats_dashboards.shop_floor import ShopFloor
from runlog.shops.state import ShopState

blueprint = Blueprint("shop_floor", __name__)


@blueprint.get("/shops/<shop_id>/floor")
@off_loop
def floor_page(shop_id: str) -> str:
    """The frame, for a script to fill."""
    name = chosen_machine() or chosen_resource()
    return render_page("shop_floor.html", shop=shops().shop(shop_id), owner=f"/shops/{shop_id}", name=name)


@blueprint.get("/shops/<shop_id>/view/floor")
@off_loop
def view_floor(shop_id: str) -> Response:
    """The board, or one machine's or person's work. One that this plan lacks may be in the next."""
    shop, machine, resource, now = shops().shop(shop_id), chosen_machine(), chosen_resource(), screen_clock()
    plan = published = summary = ""
    if shop.published:
        floor = _floor(shop)
        progress, at = (
            floor.progress(shop.in_force, now),
            shop.published.at.astimezone(floor.lists.timeline.zone or now.tzinfo),
        )
        published = f"on {at:%a} {at.day} {at:%b} at {at:%H:%M}"
        if not (machine or resource):
            plan, summary = floor.board(progress), floor.marks.summary
        elif units := floor.lists.units(machine, resource):
            plan = floor.screens(units, progress, shop.reports)
    return jsonify(
        markup=render("shop_floor_news.html", plan=plan, published=published, summary=summary),
        publication=shop.published.id if shop.published else None,
        time=round(time.time() * 1000),
    )


@blueprint.get("/shops/<shop_id>/view/lists")
@off_loop
def view_lists(shop_id: str) -> Response:
    """Whole lists, to print."""
    shop = shops().shop(shop_id)
    if not (lists := shop.published and _floor(shop).lists.markup(chosen_machine(), chosen_resource())):
        abort(404, "There is no work to print.")
    return jsonify(markup=lists)


@blueprint.get("/shops/<shop_id>/view/behind")
@off_loop
def view_behind(shop_id: str) -> Response:
    """What is behind the published plan, and by how much."""
    shop = shops().shop(shop_id)
    if shop.published is None:
        return jsonify(markup='<p class="muted">No plan is published yet.</p>')
    floor = _floor(shop)
    return jsonify(markup=behind(floor, floor.progress(shop.in_force, screen_clock()), shop.reports, shop_id))


def _floor(shop: ShopState) -> ShopFloor:
    return _prepared(shop.id, shop.name, *(each.id for each in reversed(shop.publications[-2:])))


@lru_cache(maxsize=4)
def _prepared(shop_id: str, name: str, publication: int, earlier: int | None = None) -> ShopFloor:
    problem, result = shops().plan(shop_id, publication)
    before = shops().plan(shop_id, earlier) if earlier else None
    return ShopFloor(problem.model_copy(update={"name": name}), result, before)
