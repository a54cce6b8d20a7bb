"""What a question is about: a run's plan, and all that its shop has heard since it was made."""

from dataclasses import replace
from typing import NamedTuple

from flask import abort

from hicats_api.context import shops
from hicats_api.contract.questions import RemedyRequest
from hicats_api.routes.carrying import carried_reports
from hicats_api.routes.stored_plans import stored_plan
from hicats_api.routes.survivors import surviving_shop
from jsp.analysis.matching import carried_over
from jsp.model.changes import Changes
from jsp.model.problem import Problem
from jsp.model.reports import present
from jsp.questions.asking import asked_changes
from jsp.replanning import ShopNews, parse_changes, revise
from runlog.purpose import Asked, Basis
from runlog.shops.state import ShopState
from runlog.state import Run
from runlog.store import Origin

MOST_STEPS_OF_ORDER = 1_000


class Subject(NamedTuple):
    """A question as a worker gets it. The `origin` has the plan, and notes on any news in the problem."""

    question: Asked
    problem: Problem
    origin: Origin
    basis: Basis | None


def subject_of(run: Run, asked: RemedyRequest) -> Subject:
    """Raises `InputError` if the question, or the news, make no sense for this plan."""
    problem, plan = stored_plan(run, asked.plan)
    question = Asked(**asked.model_dump(exclude={"plan"}))
    shop = _shop_of(run)
    news = _news(shop, run, problem) if shop else None
    if shop and question.now is None:
        question = question.model_copy(update={"now": present(problem, news.reports if news else ())})
    changes = parse_changes(asked_changes(problem, question.now, question.job))
    if any(len(job.operations) > MOST_STEPS_OF_ORDER for job in changes.add_jobs):
        abort(413, f"An order to promise may have up to {MOST_STEPS_OF_ORDER:,} steps.")
    revise(problem, plan.schedule, changes, news)
    if shop is None or news is None:
        return Subject(question, problem, Origin(run.id, (), plan), shop.basis if shop else run.basis)
    revised, notes = revise(problem, plan.schedule, Changes(now=changes.now), news)
    plan = replace(plan, schedule=carried_over(problem, plan.schedule, revised))
    question = question.model_copy(update={"is_outdated": True})
    return Subject(question, revised, Origin(run.id, notes, plan), shop.basis)


def _shop_of(run: Run) -> ShopState | None:
    """A run that was made without a shop belongs to the one whose floor works to it."""
    if run.shop:
        return surviving_shop(run.shop)
    return next((shop for shop in shops().shops() if _is_published(run, shop)), None)


def _is_published(run: Run, shop: ShopState) -> bool:
    return shop.published is not None and shop.published.run == run.id


def _news(shop: ShopState, run: Run, problem: Problem) -> ShopNews | None:
    """The reports and edits that a replan would apply, if there are any."""
    if run.basis and not _is_published(run, shop):
        new, standing = carried_reports(shop, run.basis.event, problem)
        reports = standing + new
    else:
        reports = shop.in_force
    before, definition = (
        shops().revision(shop.id, run.basis.revision if run.basis else None),
        shops().definition(shop),
    )
    return ShopNews(before, definition, reports) if reports or before != definition else None
