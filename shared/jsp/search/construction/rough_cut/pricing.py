"""Prices on the pools' time, at which jobs that each plan for themselves ask for about as much as there is.

`bounds/tardiness.py` seeks such prices too, but must err on the safe side. This one aims to be true to life,
with changeovers, people, queues and idle time, and it keeps each step's cost at every time for dispatching.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.bounds.prices import FallingPrices
from jsp.search.construction.rough_cut.capacities import PERIODS, Assumptions, capacities_of
from jsp.search.construction.rough_cut.planning import find_urgencies, plan_alone
from jsp.search.country import Country
from jsp.search.kernels.compilation import Array
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import Shop

_FIRST_STRIDE = 0.4
# Where the number of late orders counts, being late at all costs as much as lateness for this long.
_LATE_PERIODS = 2 * PERIODS


class RoughCut(NamedTuple):
    """For each operation, the period in which it `starts`, and for each period its `urgency` then."""

    edges: Array
    starts: Array
    urgency: Array

    def period_at(self, times: Array) -> Array:
        """Times in periods, with their fractions."""
        return np.interp(times, self.edges, np.arange(len(self.edges)))


def rough_cut(shop: Shop, plan: Country, assumed: Assumptions, rounds: int, halt: Array) -> RoughCut:
    """Seek prices for so many rounds. `plan` tells how long the work will take, and its changeovers."""
    operations, capacities = shop.operations, capacities_of(shop, plan, assumed)
    period, weights = np.ptp(capacities.edges) / PERIODS, operations["weight"]
    late_cost = _LATE_PERIODS * period * bool(Measures(*shop.criteria[0]).late)
    prices = FallingPrices(shop, np.full(capacities.room.shape, period + late_cost / PERIODS))
    costs = np.zeros((len(operations) + operations["job"][-1] + 2, PERIODS), np.float32)
    starts = np.zeros(len(operations))
    for number in range(rounds):
        asked = np.zeros(capacities.room.shape)
        plan_alone(shop, capacities, late_cost, prices.by_period().astype(np.float32), costs, asked)
        # Jobs swing between early and late as prices do, so their mean is what counts.
        starts += (capacities.steps["start"] - starts) / max(1, number + 1 - rounds // 2)
        prices.adjust(asked.cumsum(axis=1) - capacities.room, _FIRST_STRIDE * (1 - number / rounds))
        if halt[0]:
            break
    find_urgencies(shop, capacities, costs, period * weights.sum() / max(1, np.count_nonzero(weights)))
    return RoughCut(capacities.edges, starts, costs)
