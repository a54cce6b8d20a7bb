"""A bound on weighted tardiness that knows of queues, by Lagrangian relaxation.

Let jobs share machines freely, but pay for their time. No real plan pays more than all that time is worth.
So the jobs' least total of lateness and payments, less that worth, is a bound, whatever the prices are.
Each round raises the prices up to any time by which a pool was given more work than it has room for.
"""

import math
from collections.abc import Callable

import numpy as np

from jsp.search.bounds.cheapest import plan_cheaply
from jsp.search.bounds.prices import FallingPrices
from jsp.search.bounds.relaxation import PERIODS, Relaxation, count_ways, relax
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import Shop

# Effort counts the ways that are priced. So many take about a twentieth of a second.
_EFFORT_PER_SECOND = 1_500_000
# With less, prices have no time to settle.
_LEAST_EFFORT_PER_WAY = 40
_WAYS_BETWEEN_POLLS = 10_000
_MOST_ROUNDS = 200
# How near to its cheapest a job's plan must be: while prices are sought, and for the bound itself.
_ROUGH, _FINE = 0.02, 0.0003
# Far more than the share of a sum that rounding can add.
_ROUNDING = 1e-8


def tardiness_bound(shop: Shop, until: int, seconds: float, is_over: Callable[[], bool]) -> float:
    """A bound for a search of so many seconds, from prices on the time up to `until`.

    It is 0 if the shop is too large for that time, or once `is_over` says so. No clock has a part in it.
    """
    effort, ways = seconds * _EFFORT_PER_SECOND, count_ways(shop)
    if effort < _LEAST_EFFORT_PER_WAY * ways:
        return 0.0
    relaxed, weights = relax(shop, until), shop.operations["weight"]
    room = relaxed.pools["units"][:, None] * np.arange(1, PERIODS + 1)
    prices = FallingPrices(
        shop, until / PERIODS / relaxed.pools["periods_per_tick"][:, None] * np.ones(PERIODS)
    )
    least_progress = 1 / min(_MOST_ROUNDS, 10 + 2 * ways)
    progress = 0.0
    while progress < 1:
        if not (planned := _plan(relaxed, prices, _ROUGH, is_over)):
            return 0.0
        prices.adjust(_work_by_period_end(relaxed) - room, 1.5 * (1 - progress))
        progress += max(least_progress, (planned[1] + room.size) / effort)
    if not (planned := _plan(relaxed, prices, _FINE, is_over)):
        return 0.0
    total, worth = planned[0], float((prices.drops * room).sum())
    bound = max(0.0, total - worth - _ROUNDING * (total + worth))
    return bound if (weights % 1).any() else float(math.ceil(bound))


def _plan(
    relaxed: Relaxation, prices: FallingPrices, tolerance: float, is_over: Callable[[], bool]
) -> tuple[float, int] | None:
    """`plan_cheaply`, a few jobs at a time. None if the search ends first."""
    paid, total, effort = np.pad(prices.by_period(), ((0, 0), (1, 1))).cumsum(axis=1), 0.0, 0
    for jobs in np.array_split(relaxed.jobs, 1 + len(relaxed.ways) // _WAYS_BETWEEN_POLLS):
        if is_over():
            return None
        cost, priced = plan_cheaply(relaxed._replace(jobs=jobs), paid, tolerance)
        total, effort = total + cost, effort + priced
    return total, effort


def _work_by_period_end(relaxed: Relaxation) -> Array:
    """For each pool, how much work the jobs' plans do by the end of each period, counted in periods."""
    ways, pools, chosen, ends = relaxed.ways, relaxed.pools, relaxed.steps["way"], relaxed.steps["end"]
    pool = ways["pool"][chosen].astype(np.int64)
    times = np.array([ends - ways["duration"][chosen], ends]) * pools["periods_per_tick"][pool]
    cells = pool * PERIODS + np.minimum(times, PERIODS - 1).astype(np.int64)
    changes = ways["share"][chosen] * [[1], [-1]] * (times < PERIODS)
    busy, since = (
        np.bincount(cells.ravel(), each.ravel(), len(pools) * PERIODS).reshape(-1, PERIODS).cumsum(axis=1)
        for each in (changes, changes * times)
    )
    return busy * np.arange(1, PERIODS + 1) - since
