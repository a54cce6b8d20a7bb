"""A short tabu search: swap the two neighbours on a late job's critical path that promise most."""

import numpy as np

from jsp.search.kernels.compilation import INDEX, Array, Row, at, step, subroutine
from jsp.search.kernels.lanes import keep_above, merge, weighed_excess
from jsp.search.kernels.rng import below
from jsp.search.local_search.reinsertion.tails import even_time, find_tails, retime
from jsp.search.local_search.reinsertion.workspace import (
    LATENESS,
    TRIAL,
    UNAFFECTED,
    WEIGHTS,
    Workspace,
    extra_row,
    save,
)
from jsp.search.shop.tables import Shop
from jsp.search.timing.changeovers import changeover
from jsp.search.timing.timetable import is_operation, link, nothing, unlink

# A swap may not be undone for this many moves, or up to twice as many.
_TENURE = 5
_PATIENCE = 10


@subroutine
def swap_until_stuck(work: Workspace, shop: Shop, halt: Array) -> float:
    """Go on from the timed `best` plan until `_PATIENCE` moves have not beaten it. Returns its lateness."""
    state = work.state
    least, last_gain = state.lateness, state.moves
    while state.moves - last_gain < _PATIENCE and not halt[0]:
        state.moves += 1
        find_tails(work, shop)
        op = _best_swap(work, shop, least)
        if not is_operation(work.timetable, op):
            break
        _swap(work, shop, op)
        if state.lateness < least:
            least, last_gain = state.lateness, state.moves
            save(work, work.best)
    return float(least)


@step
def _best_swap(work: Workspace, shop: Shop, record: float) -> Row:
    """The operation that should pass the one before it. A forbidden swap must promise a new record."""
    state, nodes = work.state, work.timetable.nodes
    best, least = nothing(work.timetable), np.inf
    for job in work.jobs:
        op = INDEX(job.last)
        if nodes[op].end <= shop.operations[op].due:
            continue
        while is_operation(work.timetable, op) and work.even[op].seen != state.moves:
            even, cause = work.even[op], nodes[op].cause
            even.seen = state.moves
            if cause == nodes[op].unit_prev and is_operation(work.timetable, cause):
                cost = _estimate(work, shop, cause, op)
                if cost < least and (cost < record or even.leader != cause or even.until < state.moves):
                    best, least = op, cost
            op = cause
    return best


@step
def _estimate(work: Workspace, shop: Shop, first: Row, second: Row) -> float:
    """The lateness once two neighbours have changed places. Jobs whose paths go elsewhere gain nothing."""
    nodes, rows, one, two = work.timetable.nodes, work.rows, work.even[first], work.even[second]
    unit, before, after = shop.units[nodes[first].unit], nodes[first].unit_prev, nodes[second].unit_next
    free = (
        work.even[before].ends
        if is_operation(work.timetable, before)
        else even_time(shop, unit, unit.idle_since)
    )
    free += unit.pace * changeover(shop, unit, nodes[before].family, nodes[second].family)
    two_ends = max(free, two.ready) + two.work
    free = two_ends + unit.pace * changeover(shop, unit, nodes[second].family, nodes[first].family)
    one_ends = max(free, one.ready) + one.work
    free = one_ends + unit.pace * changeover(shop, unit, nodes[first].family, nodes[after].family)
    trial, unaffected = extra_row(work, TRIAL), extra_row(work, UNAFFECTED)
    keep_above(
        rows, unaffected, extra_row(work, LATENESS), second, two.ends - two.work + 0.5 + 1e-6 * two.ends
    )
    merge(rows, trial, one.exit, one.exit_shift + one_ends, two.exit, two.exit_shift + two_ends)
    merge(rows, trial, trial, 0.0, after, free)
    return weighed_excess(rows, extra_row(work, WEIGHTS), trial, unaffected, 0.0)


@step
def _swap(work: Workspace, shop: Shop, op: Row) -> None:
    """Carry the operation before this one past it in the order, with all on the way that waits for it."""
    order, nodes, even = work.timetable.order, work.timetable.nodes, work.even
    passed = INDEX(nodes[op].unit_prev)
    first, last, count = even[passed].place, even[op].place, 0
    until = work.state.moves + _TENURE + below(work.state, _TENURE + 1)
    for place in range(first, last + 1):
        other = order[at(place)]
        is_tied = other == passed or (other != op and even[nodes[other].unit_prev].is_carried)
        for row in range(shop.operations[other].first_before, shop.operations[other].first_after):
            is_tied |= even[shop.links[at(row)]].is_carried
        if is_tied:
            even[other].is_carried, work.spare[at(count)] = True, other
            count += 1
        else:
            order[at(place - count)] = other
    if even[op].is_carried:
        # It waits for the other by way of its job too.
        even[op].leader, even[op].until = passed, until
    else:
        even[passed].leader, even[passed].until = op, until
        unlink(nodes, passed)
        link(nodes, passed, op)
    for row in range(count):
        other = order[at(last + 1 - count + row)] = work.spare[at(row)]
        even[other].is_carried = False
    retime(work, shop, first)
