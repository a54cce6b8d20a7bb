"""Each job's cheapest plan at given prices, by dynamic programming over periods.

`costs` has a row for each operation: the least that it and all after it cost if it is ready in each period.
Then come a row for each job's end, and one to work in.
"""

import numpy as np

from jsp.search.construction.rough_cut.capacities import PERIODS, Capacities
from jsp.search.kernels.compilation import Array, Record, Row, at, kernel, signed, step
from jsp.search.shop.tables import Shop

# Urgency is the rise in cost over about this many steps' time, beside a typical late job's.
_STEPS_AHEAD = 2.5
_LEAST_URGENCY = 0.08


@kernel
def plan_alone(
    shop: Shop, capacities: Capacities, late_cost: float, prices: Array, costs: Array, asked: Array
) -> None:
    """Set each step's start and end, and add up what the plans ask of each pool in each period."""
    for op in range(len(shop.operations) - 1, -1, -1):
        if shop.operations[op].is_last:
            _cost_ends(shop, capacities.edges, late_cost, costs, op)
        _cost_starts(shop, capacities, prices, costs, op)
    for op in range(len(shop.operations)):
        operation, own, times = shop.operations[op], costs[op], capacities.steps[op]
        start = times.release
        for row in range(operation.first_before, operation.first_after):
            start = max(start, capacities.steps[shop.links[at(row)]].end)
        period = min(signed(start), PERIODS - 1)
        while period + 1 < PERIODS and own[at(period + 1)] <= own[at(period)]:
            period += 1
        times.start, best, least = max(start, period), capacities.ways[operation.first_option], np.inf
        for option in range(operation.first_option, operation.end_option):
            way = capacities.ways[at(option)]
            cost = _between(costs[_onward(shop, op)], times.start + way.length + times.lag)
            for row in range(way.first_use, way.end_use):
                cost += capacities.uses[at(row)].amount * prices[capacities.uses[at(row)].pool, at(period)]
            if cost < least:
                best, least = way, cost
        for row in range(best.first_use, best.end_use):
            asked[capacities.uses[at(row)].pool, at(period)] += capacities.uses[at(row)].amount
        times.end = times.start + best.length + times.lag


@kernel
def find_urgencies(shop: Shop, capacities: Capacities, costs: Array, typical_rise: float) -> None:
    """Turn each operation's row into the logarithm of how fast the cost after it rises with its start."""
    reach = 1 + signed(min(_STEPS_AHEAD * capacities.mean_length, PERIODS // 4))
    for op in range(len(shop.operations)):
        onward = costs[_onward(shop, op)]
        length = signed(min(capacities.ways[shop.operations[op].first_option].length, PERIODS))
        for period in range(PERIODS):
            end = min(period + length, PERIODS - 1 - reach)
            rise = (onward[at(end + reach)] - onward[at(end)]) / (reach * typical_rise)
            # Costs that have overflowed must not reach the dispatcher, which could then choose nothing.
            costs[op, period] = np.log(np.float32(_LEAST_URGENCY + (rise if 0 < rise < 1e30 else 0)))


@step
def _onward(shop: Shop, op: int) -> Row:
    operation = shop.operations[op]
    return at(len(shop.operations) + operation.job if operation.is_last else op + 1)


@step
def _cost_ends(shop: Shop, edges: Array, late_cost: float, costs: Array, op: int) -> None:
    """A job's own lateness, and a share of what its assemblies cost."""
    operation, ends = shop.operations[op], costs[_onward(shop, op)]
    for period in range(PERIODS):
        lateness = max(0.0, edges[period] - operation.due)
        ends[period] = operation.weight * (lateness + late_cost * (lateness > 0))
    for row in range(operation.first_after, operation.end_after):
        assembly = shop.links[at(row)]
        parts = shop.operations[assembly].first_after - shop.operations[assembly].first_before
        _add(ends, costs[assembly], np.float32(1 / parts))


@step
def _cost_starts(shop: Shop, capacities: Capacities, prices: Array, costs: Array, op: int) -> None:
    operation, own, onward, trial = shop.operations[op], costs[op], costs[_onward(shop, op)], costs[-1]
    for period in range(PERIODS):
        own[period] = np.inf
    for option in range(operation.first_option, operation.end_option):
        way: Record = capacities.ways[at(option)]
        length = way.length + capacities.steps[op].lag
        whole = signed(min(length, PERIODS - 1))
        part, shifted = np.float32(length - whole), onward[whole:]
        for period in range(PERIODS - 1 - whole):
            trial[at(period)] = shifted[at(period)] + part * (shifted[at(period + 1)] - shifted[at(period)])
        for period in range(PERIODS - 1 - whole, PERIODS):
            trial[at(period)] = _between(onward, period + length)
        for row in range(way.first_use, way.end_use):
            _add(trial, prices[capacities.uses[at(row)].pool], capacities.uses[at(row)].amount)
        for period in range(PERIODS):
            own[period] = min(own[period], trial[period])
    # It may also wait.
    least = own[PERIODS - 1]
    for period in range(PERIODS - 2, -1, -1):
        least = own[at(period)] = min(own[at(period)], least)


@step
def _add(target: Array, source: Array, factor: float | np.float32) -> None:
    for period in range(len(target)):
        target[at(period)] += factor * source[at(period)]


@step
def _between(costs: Array, period: float) -> float:
    """A cost between two periods, or past the last."""
    whole = signed(min(period, PERIODS - 2))
    return float(costs[at(whole)] + (period - whole) * (costs[at(whole + 1)] - costs[at(whole)]))
