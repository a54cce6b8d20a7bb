"""The weights in a dispatching rule. No one set suits all shops, so the search tries variations."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from jsp.search.country import Country
from jsp.search.kernels.compilation import Array

_LEAST, _MOST = 1e-3, 1e4


class DispatchWeights(NamedTuple):
    """How much each consideration counts when a machine chooses.

    Attributes
    ----------
    lead_time_factor
        How many times its duration work is expected to take, with queues and closed hours.
    duration_weight
        The preference for short operations.
    setup_weight, next_queue_weight
        See `priorities.Rule`.
    slope
        The head start of jobs whose work lies mostly on the later machines.
    lookahead
        How far ahead of its due date a job's weight begins to count.
    remaining_work_share
        How far a job's weight is spread over its later steps.
    pin_urgency
        The head start of work that leads up to a pin, in mean durations.
    noise
        Random change to the priorities, in mean durations.
    """

    lead_time_factor: float
    duration_weight: float
    setup_weight: float
    next_queue_weight: float
    slope: float
    lookahead: float
    remaining_work_share: float
    pin_urgency: float
    noise: float


USUAL = DispatchWeights(
    lead_time_factor=2,
    duration_weight=2,
    setup_weight=16,
    next_queue_weight=2,
    slope=8,
    lookahead=16,
    remaining_work_share=0.5,
    pin_urgency=16,
    noise=0.5,
)


class FollowingWeights(NamedTuple):
    """The same for a rule that follows a rough-cut plan.

    `job_weight` and `shortness` are head starts, in mean durations, for each factor of e in a job's weight
    and in an operation's duration. See `priorities.Rule` for the rest.
    """

    duration_weight: float = 4.0
    setup_weight: float = 80.0
    slower_weight: float = 65.0
    next_queue_weight: float = 0.4
    tie_up_weight: float = 0.8
    overdue_weight: float = 0.3
    urgency_weight: float = 3.0
    job_weight: float = 6.0
    shortness: float = 4.0
    pin_urgency: float = 64.0


Weights = TypeVar("Weights", DispatchWeights, FollowingWeights)
_SPREAD = {DispatchWeights: 1.0, FollowingWeights: 0.5}


def varied(weights: Weights, rng: np.random.Generator) -> Weights:
    """The weights with about half of them changed, each by a factor of about 2."""
    factors = np.exp(
        _SPREAD[type(weights)] * rng.normal(size=len(weights)) * rng.integers(2, size=len(weights))
    )
    return type(weights)(*np.clip(np.array(weights) * factors, _LEAST, _MOST).tolist())


def tune(
    dispatch: Callable[[Weights], Country],
    weights: Weights,
    tries: int,
    rng: np.random.Generator,
    halt: Array,
) -> tuple[Country, Weights]:
    """The best of that many plans, each by a variation of the best weights so far, and its weights."""
    best = dispatch(weights)
    for _ in range(tries - 1):
        if halt[0]:
            break
        country = dispatch(variation := varied(weights, rng))
        if country.cost <= best.cost:
            weights, best = variation, country
    return best, weights
