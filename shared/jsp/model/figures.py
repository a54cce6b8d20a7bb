"""The figures by which a planner judges a plan."""

from dataclasses import dataclass
from typing import NamedTuple

from jsp.model.clock import Clock
from jsp.model.numbers import Exact, exact, plain
from jsp.model.problem import Problem
from jsp.model.result import Schedule


class OrderFigures(NamedTuple):
    """How one job fares, in time units. `lateness` is 0 if it is on time or has no due date."""

    job: str
    start: float
    end: float
    due: float | None
    lateness: float
    weight: float


@dataclass(frozen=True)
class Summary:
    """Each order's figures, in the problem's order, and their totals."""

    orders: tuple[OrderFigures, ...]
    finish: float
    orders_late: int
    lateness: float
    weighted_tardiness: float
    changeover_time: float


def summarise(problem: Problem, schedule: Schedule) -> Summary:
    """Work out the figures of a schedule that lists every operation of `problem`."""
    clock = Clock(problem)
    steps = {job.id: len(job.operations) for job in problem.jobs}
    starts = {row.job: row.start for row in schedule if row.step == 1}
    ends = {row.job: row.end for row in schedule if row.step == steps[row.job]}
    orders = []
    lateness: Exact = 0
    weighted: Exact = 0
    for job in problem.jobs:
        due = None if job.due is None else clock.due(job.due)
        late = 0 if due is None or ends[job.id] <= plain(due) else exact(ends[job.id]) - due
        lateness += late
        weighted += exact(job.weight) * late
        plain_due = None if due is None else plain(due)
        orders.append(OrderFigures(job.id, starts[job.id], ends[job.id], plain_due, plain(late), job.weight))
    return Summary(
        orders=tuple(orders),
        finish=max(ends.values()),
        orders_late=sum(order.lateness > 0 for order in orders),
        lateness=plain(lateness),
        weighted_tardiness=plain(weighted),
        changeover_time=plain(sum(exact(row.setup) for row in schedule if row.setup)),
    )
