"""From a problem's JSON to a `Problem`, or to everything that is wrong with it."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from jsp.model.changes import Changes
from jsp.model.errors import InputError
from jsp.model.filling import filled_in
from jsp.model.problem import Problem, Shop
from jsp.validation.faults import impossibilities, require_possible, sentences
from jsp.validation.faults.shop import shop_faults
from jsp.validation.faults.size import count_faults
from jsp.validation.parsing.complaints import complaint
from jsp.validation.parsing.recovery import invalidates_times, items, recover


def parse_problem(document: object, shop: Shop | None = None) -> Problem:
    """Validate a problem's JSON, already decoded. A `shop` fills in what it leaves unsaid.

    Raises
    ------
    InputError
        Naming every fault of shape and every impossibility that can be told in spite of them.
    """
    if not isinstance(document, dict):
        raise InputError('A problem must be a JSON object with a list of "jobs".')
    operations = [operation for job in items(document, "jobs") for operation in items(job, "operations")]
    options = sum(len(items(operation, "options")) for operation in operations)
    if too_large := sentences(count_faults(len(operations), options)):
        raise InputError(*too_large)
    try:
        problem = Problem.model_validate(document, by_name=False)
    except ValidationError as error:
        raise InputError(*sentences(_faults(document, _errors(error), shop))) from None
    if shop:
        problem = filled_in(problem, shop)
    require_possible(problem)
    return problem


def parse_shop(document: dict[str, Any]) -> Shop:
    """Validate a shop's JSON, already decoded, or raise `InputError` with every fault."""
    if "jobs" in document:
        raise InputError('A shop has no "jobs". They come with each run.')
    try:
        shop = Shop.model_validate(document, by_name=False)
    except ValidationError as error:
        raise InputError(*sentences(complaint(document, each, Shop) for each in _errors(error))) from None
    if faults := sentences(shop_faults(shop)):
        raise InputError(*faults)
    return shop


def parse_changes(document: object) -> Changes:
    """Validate the JSON of a replan, already decoded, or raise `InputError` with every fault of shape."""
    if not isinstance(document, dict):
        raise InputError('The changes must be a JSON object with the time "now".')
    try:
        return Changes.model_validate(document, by_name=False)
    except ValidationError as error:
        raise InputError(*sentences(complaint(document, each, Changes) for each in _errors(error))) from None


def _errors(error: ValidationError) -> list[ErrorDetails]:
    # A list whose every item is faulty is also reported as empty, which it is not.
    return [
        each
        for each in error.errors(include_url=False)
        if not (each["type"] == "too_short" and each["input"])
    ]


def _faults(document: dict[str, Any], errors: list[ErrorDetails], shop: Shop | None) -> Iterator[str]:
    for error in errors:
        yield complaint(document, error)
    places = [error["loc"] for error in errors]
    # What is left of a faulty problem can't tell what it left unsaid.
    if shop is None and (rest := recover(document, places)) is not None:
        yield from impossibilities(rest, times_known=not invalidates_times(places))
