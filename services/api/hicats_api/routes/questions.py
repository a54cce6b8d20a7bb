"""The routes that put questions about a plan to the workers, and make a run of an answer."""

import time

from flask import Blueprint, Response, abort, url_for

from hicats_api.context import services, store
from hicats_api.contract.openapi import documented
from hicats_api.contract.questions import (
    Acceptance,
    PromiseAnswer,
    PromiseRequest,
    QuestionState,
    RemedyRequest,
)
from hicats_api.contract.schemas import respond
from hicats_api.contract.shapes import extended
from hicats_api.contract.validation import json_body, small_json, validate
from hicats_api.offload.views import is_offloaded, off_loop
from hicats_api.routes.question_subject import subject_of
from hicats_api.routes.replanning import next_name
from hicats_api.routes.time_limits import as_long_again
from jsp.checker import check
from jsp.model.errors import InputError
from jsp.model.problem import Job
from jsp.replanning import parse_changes, revise
from runlog.errors import UnknownQuestionError
from runlog.questions import Question, Questions
from runlog.settings import RunSettings
from runlog.state import Run
from runlog.store import Origin

MOST_OPERATIONS = 30_000
PATIENCE_SECONDS, POLL_SECONDS = 90, 0.05

NO_WORKER = "No worker is ready to answer this. Start one, or try again in a moment."

blueprint = Blueprint("questions", __name__)


@blueprint.post("/runs/<run_id>/promise")
@documented(PromiseAnswer, body=extended(PromiseRequest, job=Job))
def promise_date(run_id: str) -> Response:
    """Find the soonest end for a new order that makes no other order late, or later than it is."""
    asked = _ask_for_promise(run_id)
    # The waiting is done on the event loop, where it holds up nobody.
    if is_offloaded() or asked.status_code != 202:
        return asked
    question = _answered(asked.get_json()["id"])
    (promise,) = question.proposals.values()
    return respond(PromiseAnswer(**dict(promise), question=question.run.id, news=question.run.notes))


@blueprint.post("/runs/<run_id>/remedies")
@documented(QuestionState, 202, body=RemedyRequest, body_required=False)
@off_loop
def try_remedies(run_id: str) -> Response:
    """Have a worker try overtime, units and people that might get late orders out on time."""
    return _ask(run_id, validate(RemedyRequest, small_json(), strict=True))


@blueprint.get("/questions/<question_id>")
@documented(QuestionState)
def get_question(question_id: str) -> Response:
    """Get a question's state, and its proposals once it is answered."""
    return respond(_state(Questions(store()).question(question_id)))


@blueprint.delete("/questions/<question_id>")
@documented(status=204)
def withdraw_question(question_id: str) -> Response:
    """Withdraw a question, which frees its worker."""
    store().delete(Questions(store()).question(question_id).run.id)
    return Response(status=204)


@blueprint.post("/questions/<question_id>/accept")
@documented(Run, 201, body=Acceptance, body_required=False)
@off_loop
def accept_proposal(question_id: str) -> Response:
    """Make a finished run of a proposal, with the very plan that its figures came from."""
    wanted, questions = validate(Acceptance, small_json(), strict=True), Questions(store())
    asked, proposals, caught_up = questions.question(question_id)
    if asked.state != "finished":
        abort(409, "This question has no answer to accept.")
    if wanted.proposal > len(proposals):
        raise InputError(f"There is no proposal {wanted.proposal}: the answer has {len(proposals)}.")
    proposal_id, proposal = list(proposals.items())[wanted.proposal - 1]
    old_plan, plan = store().parent_plan(asked.id), questions.plan(asked.id, proposal_id)
    if old_plan is None or asked.parent is None:
        raise UnknownQuestionError
    start = questions.plan(asked.id, caught_up) if caught_up else old_plan
    problem, notes = revise(store().problem(asked.id), start.schedule, parse_changes(proposal.changes))
    check(problem, plan.schedule)
    same = f"accept {asked.id} {proposal_id}"
    run = store().submit(
        problem,
        asked.settings,
        wanted.name or asked.name,
        same,
        origin=Origin(asked.parent, tuple(dict.fromkeys((*asked.notes, *notes))), old_plan),
        basis=asked.basis,
        solved=plan,
        fingerprint=same,
    )
    response = respond(run, 201)
    response.location = url_for("runs.get_run", run_id=run.id)
    return response


@off_loop
def _ask_for_promise(run_id: str) -> Response:
    return _ask(run_id, validate(PromiseRequest, json_body(), strict=True))


def _ask(run_id: str, asked: RemedyRequest) -> Response:
    """Queue a question that makes sense."""
    parent = store().run(run_id)
    if parent.plan is None:
        abort(409, "This run has no plan to ask about.")
    if parent.operations > MOST_OPERATIONS:
        abort(413, f"Questions are answered for plans of up to {MOST_OPERATIONS:,} steps.")
    question, problem, origin, basis = subject_of(parent, asked)
    if not services().queue.count_workers():
        abort(503, NO_WORKER)
    # What the run of an accepted answer will have, should it be resumed or replanned.
    inherited = parent.settings.model_dump(include={"objective", "hold_back"})
    run = store().submit(
        problem,
        RunSettings(**inherited, time_limit=as_long_again(parent)),
        next_name(parent.name),
        origin=origin,
        basis=basis,
        question=question,
        most_queued=services().policy.limits.queued_runs,
    )
    services().queue.wake_worker()
    response = respond(_state(Question(run, {})), 202)
    response.location = url_for(".get_question", question_id=run.id)
    return response


def _answered(question_id: str) -> Question:
    """Wait for the answer, for as long as it is worth waiting."""
    questions, deadline = Questions(store()), time.monotonic() + PATIENCE_SECONDS
    while not (question := questions.question(question_id)).run.ended:
        is_abandoned = question.run.state == "queued" and not services().queue.count_workers()
        if is_abandoned or time.monotonic() > deadline:
            store().delete(question_id)
            abort(503, NO_WORKER if is_abandoned else "The workers found no answer in time. Try again.")
        time.sleep(POLL_SECONDS)
    if not question.proposals:
        raise InputError(*question.run.faults or ["The question was stopped before it had an answer."])
    return question


def _state(question: Question) -> QuestionState:
    run, proposals = question.run, list(question.proposals.values())
    return QuestionState(
        id=run.id, run=run.parent, state=run.state, faults=run.faults, news=run.notes, proposals=proposals
    )
