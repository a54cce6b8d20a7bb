"""Job-shop scheduling: read a shop, solve it, check the plan.

>>> problem = jsp.read("shop.xlsx")
>>> result = jsp.solve(problem, time_limit=10)
>>> jsp.check(problem, result.schedule)
>>> jsp.explain(problem, result.schedule).bottleneck
>>> problem, result = jsp.replan(problem, result.schedule, {"now": 600})
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from jsp.model.errors import BrokenRuleError, InputError, NoPlanError
from jsp.model.problem import Problem
from jsp.model.progress import Generation
from jsp.model.result import Hold, Result, ScheduledOperation

if TYPE_CHECKING:
    from jsp.analysis.explanation import explain
    from jsp.checker import check
    from jsp.questions.promising import promise
    from jsp.questions.remedying import remedies
    from jsp.readers import read
    from jsp.solver import replan, solve

__all__ = [
    "BrokenRuleError",
    "Generation",
    "Hold",
    "InputError",
    "NoPlanError",
    "Problem",
    "Result",
    "ScheduledOperation",
    "check",
    "explain",
    "promise",
    "read",
    "remedies",
    "replan",
    "solve",
]

# Loaded on first use, so that a process that needs only the model never loads Numba.
_HOMES = {
    "check": "jsp.checker",
    "explain": "jsp.analysis.explanation",
    "promise": "jsp.questions.promising",
    "read": "jsp.readers",
    "remedies": "jsp.questions.remedying",
    "replan": "jsp.solver",
    "solve": "jsp.solver",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'jsp' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
