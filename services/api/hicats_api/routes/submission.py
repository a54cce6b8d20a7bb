"""Turning a JSON or multipart request into what a run needs."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from flask import request

from hicats_api.context import shops
from hicats_api.contract.schemas import MOST_NAME_CHARACTERS, Submission, UploadFields
from hicats_api.contract.validation import collecting, json_body, validate
from hicats_api.routes import uploads
from hicats_api.routes.time_limits import bounded
from jsp.model.errors import InputError
from jsp.model.problem import Problem
from jsp.replanning.floor.handover import renumbered
from jsp.replanning.floor.outages import with_machines_down
from jsp.validation.faults import require_possible
from jsp.validation.parsing import parse_problem
from runlog.purpose import Basis
from runlog.settings import RunSettings
from runlog.shops.state import ShopState
from runlog.store import Origin


class RunRequest(NamedTuple):
    """A problem that is possible, how to search it, and what to call the run.

    A replan has an `origin`, a shop's run a `basis`, and one that came as files an `upload`.
    """

    problem: Problem
    settings: RunSettings
    name: str
    origin: Origin | None = None
    basis: Basis | None = None
    upload: uploads.Upload | None = None

    @property
    def notes(self) -> Sequence[str]:
        """What a replan changes or assumes."""
        return self.origin.notes if self.origin else ()


def read_request() -> RunRequest:
    """What this request asks for, or an `InputError` with the faults of its problem and its settings."""
    return _from_form() if request.mimetype == "multipart/form-data" else _from_json()


def _from_json() -> RunRequest:
    submission = validate(Submission, json_body(also_files=True))
    faults: list[str] = []
    shop = uploads.named_shop(submission.shop)
    with collecting(faults):
        settings = validate(RunSettings, submission.settings or {}, strict=True)
    with collecting(faults):
        problem = parse_problem(submission.problem, shops().definition(shop) if shop else None)
    if faults:
        raise InputError(*faults)
    return _of_shop(
        RunRequest(
            problem, bounded(settings), _name(submission.name, problem.name, shop.name if shop else None)
        ),
        shop,
    )


def _from_form() -> RunRequest:
    faults: list[str] = []
    shop = uploads.named_shop(request.form.get("shop"))
    with collecting(faults):
        fields = validate(UploadFields, {name: value for name, value in request.form.items() if value})
    with collecting(faults):
        upload = uploads.read_files(shops().definition(shop) if shop else None)
        problem = upload.reading.require()
    if faults:
        raise InputError(*faults)
    settings = bounded(RunSettings(**fields.model_dump(include=set(RunSettings.model_fields))))
    file_name = PurePath(request.files["file"].filename or "").stem
    return _of_shop(
        RunRequest(problem, settings, _name(fields.name, problem.name, file_name), upload=upload), shop
    )


def _of_shop(wanted: RunRequest, shop: ShopState | None) -> RunRequest:
    if shop is None:
        return wanted
    problem, reports = wanted.problem, [report for report in shop.in_force if report.machine]
    if shop.published and reports:
        published = shops().problem(shop.id, shop.published.id)
        problem = with_machines_down(problem, renumbered(reports, published, problem))
        require_possible(problem)
    return wanted._replace(problem=problem, basis=shop.basis)


def _name(*candidates: str | None) -> str:
    return next(
        (name.strip()[:MOST_NAME_CHARACTERS] for name in candidates if name and name.strip()), "Untitled"
    )
