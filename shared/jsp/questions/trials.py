"""What all questions need: short searches, and a checked plan to go with each answer."""

from contextlib import suppress
from math import sqrt
from typing import Any, NamedTuple

from jsp.analysis.figures import summarise
from jsp.analysis.move_cost import proposed_move_cost
from jsp.checker import check
from jsp.model.errors import NoPlanError
from jsp.model.numbers import exact, plain
from jsp.model.problem import Objective, Problem
from jsp.model.proposals import Promise, Remedy
from jsp.model.result import Result, Schedule
from jsp.solver import solve

# So short that the search only times the plan that it starts from.
NO_SEARCH = 0.001

# Of what the page would charge for a move. It only keeps steps from changing places for nothing.
_TIE_BREAK = 0.001
_TINY_SHOP, _SMALL_SHOP, _LARGE_SHOP = 20, 200, 5_000


class Answer(NamedTuple):
    """A proposal, the problem with its changes, and the checked plan that its figures come from."""

    proposal: Promise | Remedy
    problem: Problem
    result: Result


def trial(problem: Problem, start_from: Schedule, seconds: float, **settings: Any) -> Result:
    """Search on from a plan."""
    move_cost = _TIE_BREAK * proposed_move_cost(problem, settings["objective"])
    return solve(problem, start_from=start_from, time_limit=seconds, move_cost=move_cost, **settings)


def scaled_to_size(seconds: float, problem: Problem) -> float:
    """The time for a shop, given that for one of 200 steps. The largest get five times as much."""
    operations = sum(len(job.operations) for job in problem.jobs)
    return seconds * sqrt(min(max(operations, _TINY_SHOP), _LARGE_SHOP) / _SMALL_SHOP)


def checked_result(problem: Problem, schedule: Schedule, objective: Objective) -> Result:
    """The result of a plan that was found under other due dates, weights or settings."""
    check(problem, schedule)
    summary = summarise(problem, schedule)
    late_weight = plain(sum(exact(order.weight) for order in summary.orders if order.lateness))
    figures = {"makespan": summary.finish, "late_orders": late_weight}
    baseline = None
    with suppress(NoPlanError):
        baseline = solve(problem, objective=objective, time_limit=NO_SEARCH, start_from=schedule).baseline
    return Result(
        status="feasible",
        minimised=objective,
        objective=figures.get(objective, summary.weighted_tardiness),
        makespan=summary.finish,
        lower_bound=0,
        weighted_tardiness=summary.weighted_tardiness,
        generations=0,
        seconds=0,
        baseline=baseline,
        schedule=schedule,
    )
