"""What can be said for and against a plan, and how an objective ranks that."""

from typing import NamedTuple

import numpy as np

from jsp.search.kernels.compilation import Array, Record, Row, at, signed, step, table
from jsp.search.shop.criteria import Cost, Measures
from jsp.search.shop.tables import NO_UNIT, Shop
from jsp.search.timing.calendars import eased_lateness
from jsp.search.timing.timetable import Timetable

NO_MEASURES = Measures()


@step
def lateness_of(shop: Shop, op: Row, unit: Row, end: int) -> int:
    """How long after its due date an operation ends; negative if before."""
    operation = shop.operations[op]
    if operation.ramp and end > operation.due and not shop.units[unit].always_open:
        return eased_lateness(
            shop.stretches, shop.buckets, shop.units[unit], end, operation.due, operation.ramp
        )
    return int(end - operation.due)


@step
def measures_of(shop: Shop, op: Row, node: Record, sign: int) -> Measures:
    """One operation's part in the measures, or with a `sign` of -1 its negative."""
    operation = shop.operations[op]
    lateness = max(0, lateness_of(shop, op, node.unit, node.end))
    return Measures(
        float(sign * node.overrun),
        0.0,
        0.0,
        sign * min(1, lateness) * operation.weight,
        sign * lateness * operation.weight,
        0.0,
        float(sign * node.setup),
        float(sign * node.backup * node.duration),
        float(sign * operation.end_counts * node.end),
        float(sign * _drift(shop, op, node)) if len(shop.planned) else 0.0,
    )


@step
def _drift(shop: Shop, op: Row, node: Record) -> int:
    """How far an operation is from where it was planned. Another unit counts as its whole duration."""
    planned = shop.planned[op]
    if planned.unit == NO_UNIT:
        return 0
    return int(abs(node.end - planned.end) + (planned.unit != node.unit) * (shop.operations[op].shortest + 1))


@step
def with_whole_plan(total: Measures, missed: float, makespan: float, changes: tuple[float, ...]) -> Measures:
    """The measures with what belongs to no one operation added. `changes` are from `count_changes`."""
    displaced, moves, drift = changes
    return added(total, Measures(missed, displaced, moves, 0.0, 0.0, makespan, 0.0, 0.0, 0.0, drift))


@step
def added(one: Measures, other: Measures) -> Measures:
    """Two sets of measures, summed."""
    return Measures(
        one.missed + other.missed,
        one.displaced + other.displaced,
        one.moves + other.moves,
        one.late + other.late,
        one.tardiness + other.tardiness,
        one.makespan + other.makespan,
        one.setup + other.setup,
        one.backup + other.backup,
        one.ends + other.ends,
        one.drift + other.drift,
    )


@step
def weighed(measures: Measures, weights: Array) -> float:
    """The sum of the measures, each times its weight."""
    first: float = measures[0] * weights[0] + measures[1] * weights[1] + measures[2] * weights[2]
    second: float = measures[3] * weights[3] + measures[4] * weights[4] + measures[5] * weights[5]
    third: float = measures[6] * weights[6] + measures[7] * weights[7] + measures[8] * weights[8]
    return first + second + third + float(measures[9] * weights[9])


@step
def cost_of(shop: Shop, measures: Measures) -> Cost:
    """A plan's cost under the shop's objective."""
    first, second, third, fourth = shop.criteria[0], shop.criteria[1], shop.criteria[2], shop.criteria[3]
    return Cost(
        measures.missed,
        measures.displaced,
        weighed(measures, first),
        weighed(measures, second),
        weighed(measures, third),
        weighed(measures, fourth),
    )


class Tally(NamedTuple):
    """Room for `count_changes`: a row per unit, and in `turns` one for each operation planned on it."""

    units: Array
    turns: Array


def new_tally(shop: Shop) -> Tally:
    """A tally for one thread."""
    planned = shop.planned["unit"]
    counts = np.bincount(planned[planned != NO_UNIT], minlength=len(shop.units) if len(planned) else 0)
    units = table(len(counts), first=np.int64, in_order=np.int64, last_frozen=np.int64, intruders=np.int64)
    units["first"] = np.cumsum(counts) - counts
    return Tally(units, np.empty(counts.sum(), np.int64))


@step
def count_changes(shop: Shop, timetable: Timetable, tally: Tally) -> tuple[float, ...]:
    """Against an earlier plan: the harm to frozen steps, the steps moved, and those with other people.

    A step has moved unless it is in the longest sequence that keeps its unit's old order.
    """
    displaced = moves = reassigned = 0
    if len(shop.planned) == 0:
        return 0.0, 0.0, 0.0
    for unit in tally.units:
        unit.in_order = unit.last_frozen = unit.intruders = 0
    for op in timetable.order:
        planned, node = shop.planned[op], timetable.nodes[op]
        unit, in_line = tally.units[node.unit], not shop.units[node.unit].outside
        if planned.frozen and in_line:
            # A frozen step that changes its turn is worse than any that merely has to wait.
            displaced += unit.intruders + len(shop.planned) * (planned.turn < unit.last_frozen)
            unit.last_frozen, unit.intruders = max(unit.last_frozen, planned.turn), 0
        elif not planned.frozen:
            unit.intruders += 1
        if planned.unit == signed(node.unit):
            moves += in_line and not _lengthens(tally.turns, unit, planned.turn)
        elif planned.unit != NO_UNIT:
            moves, displaced = moves + 1, displaced + planned.frozen * len(shop.planned)
        if planned.resource != NO_UNIT:
            reassigned += timetable.holds[op, 0].unit != planned.resource
    return float(displaced), float(moves), float(reassigned)


@step
def _lengthens(turns: Array, unit: Record, turn: int) -> bool:
    """One step of patience sorting: whether a turn makes the longest rising sequence longer."""
    low, high = unit.first, unit.first + unit.in_order
    is_longer = low == high or turns[at(high - 1)] <= turn
    if is_longer:
        low, unit.in_order = high, unit.in_order + 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if turns[at(middle)] <= turn else (low, middle)
    turns[at(low)] = turn
    return bool(is_longer)


@step
def measure(shop: Shop, timetable: Timetable, tally: Tally) -> Measures:
    """The measures of a timed plan."""
    total, makespan = NO_MEASURES, 0
    for op in range(len(timetable.order)):
        total = added(total, measures_of(shop, op, timetable.nodes[op], 1))
        makespan = max(makespan, timetable.nodes[op].end * shop.operations[op].is_last)
    past_horizon = float(max(0, makespan - shop.horizon))
    return with_whole_plan(total, past_horizon, float(makespan), count_changes(shop, timetable, tally))
