"""A short replan before a question, so that its answer does not rest on a plan that events have overtaken."""

from typing import Any

from jsp.analysis.move_cost import proposed_move_cost
from jsp.model.problem import Objective, Problem
from jsp.model.result import Result, Schedule
from jsp.questions.trials import scaled_to_size
from jsp.solver import solve

_SECONDS = 0.6
_SHARE_OF_TIME_LIMIT = 0.25


def catch_up(
    revised: Problem,
    outdated: Schedule,
    *,
    time_limit: float | None,
    objective: Objective | None,
    **settings: Any,
) -> tuple[Result, float | None]:
    """A plan that moves only what pays, and what is left of the question's `time_limit`."""
    seconds = time_limit * _SHARE_OF_TIME_LIMIT if time_limit else scaled_to_size(_SECONDS, revised)
    move_cost = proposed_move_cost(revised, objective or revised.default_objective)
    result = solve(
        revised, start_from=outdated, time_limit=seconds, objective=objective, move_cost=move_cost, **settings
    )
    return result, time_limit and time_limit - seconds
