"""A question as the changes of a replan. This needs no search, so a server can refuse a bad one at once."""

from typing import Any

from jsp.model.clock import Clock
from jsp.model.numbers import plain
from jsp.model.past import now_of
from jsp.model.problem import Problem
from jsp.model.values import Moment


def asked_changes(problem: Problem, now: Moment | None, job: dict[str, Any] | None = None) -> dict[str, Any]:
    """Without `now`, the question is about the moment at which the plan was made."""
    changes: dict[str, Any] = {"now": plain(now_of(problem, Clock(problem))) if now is None else now}
    return changes if job is None else changes | {"add_jobs": [job]}
