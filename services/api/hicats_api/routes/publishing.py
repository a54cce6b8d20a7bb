"""The routes that publish a shop's plans, read them and replan from them."""

from flask import Blueprint, Response, abort
from pydantic_core import to_json

from hicats_api.context import shops, store
from hicats_api.contract.openapi import documented
from hicats_api.contract.queries import PublicationQuery, read_query
from hicats_api.contract.schemas import ExportFields, ReplanOptions, respond
from hicats_api.contract.shapes import Components, Json, extended
from hicats_api.contract.shops import PlanNews, PublicationList, Publishing, published_plan_json
from hicats_api.contract.validation import small_json, validate
from hicats_api.offload.views import off_loop
from hicats_api.routes.carrying import carried_reports
from hicats_api.routes.queueing import queue_once
from hicats_api.routes.replanning import read_shop_replan
from hicats_api.routes.stored_plans import stored_plan
from jsp.model.changes import Changes
from jsp.model.errors import InputError
from jsp.model.problem import Problem
from jsp.model.result import Result
from runlog.errors import UnknownPublicationError
from runlog.settings import RunSettings
from runlog.shops.events import PlanFacts, Published
from runlog.shops.state import Publication, ShopState
from runlog.state import Run

blueprint = Blueprint("publishing", __name__)


def _replan_json(components: Components) -> Json:
    whole = components.inline(extended(Changes, ReplanOptions, settings=RunSettings))
    del whole["properties"]["plan"]
    return whole | {"required": []}


@blueprint.post("/shops/<shop_id>/publish")
@documented(Publication, body=Publishing)
@off_loop
def publish_plan(shop_id: str) -> Response:
    """Make a run's best plan, as it is now, the floor's. Or one that was published before."""
    shop, asked = shops().shop(shop_id), validate(Publishing, small_json())
    if asked.run is not None and asked.publication is None:
        facts, problem, result = _best_plan(shop, store().run(asked.run))
    elif asked.publication is not None and asked.run is None:
        facts, (problem, result) = (
            _publication(shop, asked.publication),
            shops().plan(shop_id, asked.publication),
        )
    else:
        raise InputError("Give either a `run`, or a `publication` to publish again.")

    def event(latest: ShopState) -> Published:
        reports, standing = carried_reports(latest, facts.taken_in, problem)
        return Published(
            **facts.model_dump(include=set(PlanFacts.model_fields)), reports=reports, standing=standing
        )

    return respond(shops().publish(shop_id, problem, result, event))


@blueprint.get("/shops/<shop_id>/publications")
@documented(PublicationList)
@off_loop
def list_publications(shop_id: str) -> Response:
    """List the plans that were published, newest first."""
    return respond(PublicationList(publications=list(reversed(shops().shop(shop_id).publications))))


@blueprint.get("/shops/<shop_id>/plan")
@documented(published_plan_json, query=PublicationQuery)
@off_loop
def get_published_plan(shop_id: str) -> Response:
    """Get the plan that the floor works to, or an earlier one, with the reports since."""
    shop = shops().shop(shop_id)
    if shop.published is None:
        abort(404, "This shop has no published plan yet.")
    publication = _publication(shop, read_query(PublicationQuery).publication or shop.published.id)
    problem, result = shops().plan(shop_id, publication.id)
    reports, standing = (
        (shop.reports, shop.standing)
        if publication == shop.published
        else carried_reports(shop, publication.taken_in, problem)
    )
    news = PlanNews(run=publication.run, publication=publication.id, reports=reports, standing=standing)
    return Response(to_json(result.to_dict() | news.model_dump()), content_type="application/json")


@blueprint.post("/shops/<shop_id>/replan")
@documented(Run, 202, body=_replan_json, body_required=False, form=ExportFields, headers=("Idempotency-Key",))
@off_loop
def replan_shop(shop_id: str) -> Response:
    """Queue a new run from the published plan, with the floor's reports and the shop as it is now."""
    return queue_once(shop_id, lambda: read_shop_replan(shops().shop(shop_id)))


def _publication(shop: ShopState, publication_id: int) -> Publication:
    for publication in shop.publications:
        if publication.id == publication_id:
            return publication
    raise UnknownPublicationError(publication_id)


def _best_plan(shop: ShopState, run: Run) -> tuple[PlanFacts, Problem, Result]:
    if run.plan is None:
        abort(409, "This run ended without a plan." if run.ended else "This run has no plan to publish yet.")
    problem, result = stored_plan(run)
    basis = run.basis if run.shop == shop.id else None
    facts = PlanFacts(
        run=run.id,
        name=run.name,
        plan=run.plan,
        revision=basis.revision if basis else None,
        taken_in=basis.event if basis else _last_event_before(shop, run),
        minimised=result.minimised,
        objective=result.objective,
        makespan=result.makespan,
        weighted_tardiness=result.weighted_tardiness,
    )
    return facts, problem, result


def _last_event_before(shop: ShopState, run: Run) -> int:
    """A run that was made without the shop is taken to know what had happened by then."""
    since = max((each.id for each in shop.publications if each.at <= run.submitted_at), default=0)
    earlier = (
        event_id for event_id, event in shops().history(shop.id, since) if event.at <= run.submitted_at
    )
    return max(earlier, default=since)
