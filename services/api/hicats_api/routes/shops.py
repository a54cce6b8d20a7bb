"""The routes that make, edit, follow and delete shops."""

import logging
from functools import partial

from flask import Blueprint, Response, abort, request, url_for
from pydantic_core import to_json

from hicats_api.context import shops
from hicats_api.contract.openapi import documented
from hicats_api.contract.queries import PageQuery, ShopEventsQuery, read_query
from hicats_api.contract.schemas import RunPage, respond
from hicats_api.contract.shapes import extended
from hicats_api.contract.shops import ShopList, ShopSummary
from hicats_api.contract.validation import json_body
from hicats_api.live.event_stream import Source
from hicats_api.offload.views import off_loop
from hicats_api.routes.following import event_stream
from jsp.model.problem import Shop
from jsp.readers import parse_mapping
from jsp.validation.parsing import parse_shop
from runlog.errors import StaleShopError
from runlog.shops.events import SHOP_EVENT_SCHEMA
from runlog.shops.limits import MOST_DEFINITION_BYTES
from runlog.shops.state import ShopState

_SHOP_WITH_SUMMARY = extended(Shop, ShopSummary)

blueprint = Blueprint("shops", __name__)
log = logging.getLogger(__name__)


@blueprint.post("/shops")
@documented(_SHOP_WITH_SUMMARY, 201, body=Shop, headers=("Idempotency-Key",))
@off_loop
def create_shop() -> Response:
    """Make a shop: a name, and a problem's keys other than `jobs`."""
    shop = shops().create(_sent_shop(), request.headers.get("Idempotency-Key"))
    response = _whole(shop, 201)
    response.location = url_for(".get_shop", shop_id=shop.id)
    return response


@blueprint.get("/shops")
@documented(ShopList)
@off_loop
def list_shops() -> Response:
    """List the shops, by name."""
    return respond(ShopList(shops=[ShopSummary.of(shop) for shop in shops().shops()]))


@blueprint.get("/shops/<shop_id>")
@documented(_SHOP_WITH_SUMMARY)
@off_loop
def get_shop(shop_id: str) -> Response:
    """Get a shop, with its revision as the ETag."""
    return _whole(shops().shop(shop_id))


@blueprint.put("/shops/<shop_id>")
@documented(_SHOP_WITH_SUMMARY, body=Shop, headers=("If-Match",))
@off_loop
def replace_shop(shop_id: str) -> Response:
    """Replace a shop. Without `mapping`, its export is read as before."""
    revision, sent = _matched_revision(shop_id), _sent_shop()

    def replacement(old: Shop) -> Shop:
        keeps_mapping = old.mapping and "mapping" not in sent.model_fields_set
        return sent.model_copy(update={"mapping": old.mapping}) if keeps_mapping else sent

    return _whole(shops().revise(shop_id, replacement, revision))


@blueprint.delete("/shops/<shop_id>")
@documented(status=204, headers=("If-Match",))
@off_loop
def delete_shop(shop_id: str) -> Response:
    """Delete a shop with its published plans and reports. Its runs stay."""
    _matched_revision(shop_id)
    shops().delete(shop_id)
    return Response(status=204)


@blueprint.get("/shops/<shop_id>/runs")
@documented(RunPage, query=PageQuery)
def list_trials(shop_id: str) -> Response:
    """List the runs that were made with a shop, newest first."""
    query = read_query(PageQuery)
    runs, total = shops().trials(shop_id, query.offset, query.limit)
    end = query.offset + query.limit
    following = (
        url_for(".list_trials", shop_id=shop_id, limit=query.limit, offset=end) if end < total else None
    )
    return respond(RunPage(runs=runs, total=total, next=following))


@blueprint.get("/shops/<shop_id>/events")
@documented(media={"text/event-stream": SHOP_EVENT_SCHEMA}, query=ShopEventsQuery, headers=("Last-Event-ID",))
def get_shop_events(shop_id: str) -> Response:
    """Follow a shop as Server-Sent Events."""
    reader = shops()
    source = Source(
        f"shop {shop_id}", partial(reader.events, shop_id), lambda: (reader.last_event(shop_id), False)
    )
    return event_stream(source, from_first=False)


@blueprint.after_app_request
def _log_change(response: Response) -> Response:
    is_change = request.method in ("POST", "PUT", "DELETE") and response.status_code < 300
    if is_change and request.blueprint in ("shops", "publishing"):
        log.info("%s %s from %s", request.method, request.path, request.remote_addr)
    return response


def _sent_shop() -> Shop:
    if len(request.get_data()) > MOST_DEFINITION_BYTES:
        abort(413, f"This shop is too large. The limit is {MOST_DEFINITION_BYTES // 10**6} MB of JSON.")
    # What was read may be sent back.
    added = ShopSummary.model_fields.keys() - Shop.model_fields.keys()
    shop = parse_shop({key: value for key, value in json_body().items() if key not in added})
    parse_mapping(shop.mapping)
    return shop


def _matched_revision(shop_id: str) -> int | None:
    """The revision that `If-Match` holds the request to, if any. A proxy that compresses makes a tag weak."""
    revision = shops().shop(shop_id).revision
    if "If-Match" not in request.headers or request.if_match.star_tag:
        return None
    if not request.if_match.contains_weak(str(revision)):
        raise StaleShopError
    return revision


def _whole(shop: ShopState, status: int = 200) -> Response:
    document = ShopSummary.of(shop).model_dump() | shops().definition(shop).model_dump(exclude_unset=True)
    response = Response(to_json(document), status, content_type="application/json")
    response.set_etag(str(shop.revision))
    return response
