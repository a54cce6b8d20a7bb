"""Turning a request to replan into a new run's problem, settings and name."""

import re
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from flask import abort, request

from hicats_api.context import shops, store
from hicats_api.contract.schemas import MOST_NAME_CHARACTERS, ExportFields, ReplanOptions
from hicats_api.contract.validation import (
    MOST_FAULTS,
    collecting,
    json_body,
    json_object,
    unknown_key,
    validate,
)
from hicats_api.routes import uploads
from hicats_api.routes.stored_plans import stored_plan
from hicats_api.routes.submission import RunRequest
from hicats_api.routes.time_limits import as_long_again, bounded
from jsp.analysis.matching import carried_over
from jsp.model.changes import Changes
from jsp.model.errors import InputError
from jsp.model.filling import starting_as
from jsp.model.problem import Problem, Shop
from jsp.model.reports import present
from jsp.model.result import Result
from jsp.replanning import ShopNews, parse_changes, revise
from runlog.settings import RunSettings
from runlog.shops.state import ShopState
from runlog.state import Run
from runlog.store import Origin

# The search starts from a good plan, and the floor is waiting.
MOST_DEFAULT_SECONDS = 60

_REPLAN_NAME = re.compile(r"(.*), replan (\d{1,9})", re.DOTALL)


class _Asked(NamedTuple):
    """A request to replan, as far as it can be checked without the plan."""

    options: ReplanOptions
    settings: RunSettings
    changes: Changes
    upload: uploads.Upload | None


def read_replan(parent: Run) -> RunRequest:
    """What this request asks for, or an `InputError` with every fault. Nothing is stored.

    The replan of a shop's run is that shop's too, and knows no more of it than its parent.
    """
    basis = parent.basis
    shop = shops().revision(basis.shop, basis.revision) if basis else None
    asked = _read(parent, shop and starting_as(store().problem(parent.id), shop), {})
    if parent.plan is None:
        abort(409, "This run has no plan to start from.")
    news = ShopNews(shop, shop, ()) if shop and asked.changes.problem else None
    wanted = _replanned(asked, parent.id, parent.name, *stored_plan(parent, asked.options.plan), news)
    return wanted._replace(basis=basis)


def read_shop_replan(shop: ShopState) -> RunRequest:
    """The same from a shop's published plan, with its reports and its edits since. `now` may be left out."""
    if (published := shop.published) is None:
        abort(409, "This shop has no published plan to start from. Make a run with it, and publish that.")
    definition, (problem, plan) = shops().definition(shop), shops().plan(shop.id, published.id)
    parent = next(iter(store().existing([published.run.encode()])), None)
    asked = _read(parent, starting_as(problem, definition), {"now": present(problem, shop.in_force)})
    if asked.options.plan is not None:
        raise InputError("A shop's replan starts from its published plan, so it takes no `plan`.")
    news = ShopNews(shops().revision(shop.id, published.revision), definition, shop.in_force)
    return _replanned(asked, published.run, published.name, problem, plan, news)._replace(basis=shop.basis)


def _read(parent: Run | None, shop: Shop | None, defaults: dict[str, Any]) -> _Asked:
    has_files = request.mimetype == "multipart/form-data"
    is_blank = defaults and not has_files and not request.get_data()
    document = {} if is_blank else _changes_field() if has_files else json_body(also_files=True)
    document |= {key: value for key, value in defaults.items() if document.get(key) is None}
    option_keys, change_keys = list(ReplanOptions.model_fields), Changes.json_keys()
    known = option_keys + change_keys
    faults = [unknown_key(key, known) for key in islice(document, MOST_FAULTS) if key not in known]
    with collecting(faults):
        options = validate(ReplanOptions, _only(document, option_keys), strict=True)
        settings = _settings(parent, options.settings or {})
    with collecting(faults):
        changes = parse_changes(_only(document, change_keys))
    with collecting(faults):
        upload = uploads.read_files(shop) if has_files else None
        # The plan has the shop already, and may have been given more since.
        export = (upload.reading.unfilled or upload.reading.require()) if upload else None
    if faults:
        raise InputError(*faults)
    if export:
        changes = changes.model_copy(update={"problem": export})
    if twice := [key for key in changes.search_settings() if getattr(settings, key) is not None]:
        raise InputError(f"Give `{twice[0]}` either among the changes or under `settings`, not in both.")
    settings = settings.model_copy(update=changes.search_settings())
    return _Asked(
        options, settings, changes.model_copy(update={"frozen_until": settings.frozen_until}), upload
    )


def _replanned(
    asked: _Asked, parent_id: str, name: str, problem: Problem, plan: Result, news: ShopNews | None
) -> RunRequest:
    revision = revise(problem, plan.schedule, asked.changes, news)
    plan = replace(plan, schedule=carried_over(problem, plan.schedule, revision.problem))
    origin = Origin(parent_id, (*(asked.upload.notes if asked.upload else ()), *revision.notes), plan)
    return RunRequest(
        revision.problem, asked.settings, asked.options.name or next_name(name), origin, upload=asked.upload
    )


def _changes_field() -> dict[str, Any]:
    fields = validate(ExportFields, request.form.to_dict())
    document = json_object(fields.changes.encode(), "The field `changes`")
    if document.get("problem") is not None:
        raise InputError("Send today's export either as files or as `problem`, not as both.")
    return document


def _only(document: dict[str, Any], keys: list[str]) -> dict[str, Any]:
    return {key: document[key] for key in keys if key in document}


def _settings(parent: Run | None, given: dict[str, Any]) -> RunSettings:
    earlier = parent.settings if parent else RunSettings()
    inherited = earlier.model_dump(include={"objective", "preset"})
    if parent and given.get("generations") is None:
        inherited["time_limit"] = min(as_long_again(parent), MOST_DEFAULT_SECONDS)
    stated = {key: value for key, value in given.items() if value is not None or key not in inherited}
    # An explicit null switches `hold_back` off.
    inherited["hold_back"] = earlier.hold_back
    return bounded(validate(RunSettings, inherited | stated, strict=True))


def next_name(name: str) -> str:
    """What to call a run that is planned from the one of this name."""
    found = _REPLAN_NAME.fullmatch(name)
    stem, ending = (found[1], f", replan {int(found[2]) + 1}") if found else (name, ", replan 1")
    return stem[: MOST_NAME_CHARACTERS - len(ending)] + ending
