"""A graph timed under every shop rule. A move is timed exactly, as far as its effects reach.

An anchor's `family` is its unit's initial one. `cause` is the operation whose end an operation waited
for last, or "no operation": following causes back from any operation gives its critical path.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.compiled import INDEX, Array, Record, at, step, table
from jsp.search.shop.tables import UNPINNED, Shop
from jsp.search.shop.timing import changeover, drift, option_on, set_up_by, work_span
from jsp.search.tabu.graph import anchor, is_operation, link_units, new_nodes, order_repair, relink

_MISSED_WEIGHT = 1e6
# Timing a move is never given up within this many operations.
_ALWAYS_TIMED = 16


class RuleGraph(NamedTuple):
    """See `graph.py`.

    `journal` has room for the times that one move overwrites. `goals` lists the operations whose times
    can cost something: pinned ones and the last of each job.
    """

    nodes: Array
    order: Array
    unit: Array
    spare: Array
    marked: Array
    forbidden: Array
    journal: Array
    goals: Array
    state: Record


class Change(NamedTuple):
    """What a move adds to each part of the `Cost`."""

    missed: float
    tardiness: float
    makespan: float
    drift: float


def new_rule_nodes(shop: Shop) -> Array:
    """The nodes of a `RuleGraph`."""
    return new_nodes(shop, start=np.int64, end=np.int64, duration=np.int64, family=np.int64, cause=INDEX)


def new_journal(shop: Shop) -> Array:
    """The journal of a `RuleGraph`."""
    return table(len(shop.operations), start=np.int64, end=np.int64, cause=INDEX, op=INDEX)


@step
def load_rules(graph: RuleGraph, shop: Shop) -> None:
    """Build and time the graph of `order` and `unit`."""
    link_units(graph)
    for unit in range(len(shop.units)):
        graph.nodes[anchor(graph, unit)].family = shop.units[unit].initial_family
    state = graph.state
    state.missed = state.tardiness = state.drift = 0.0
    for op in graph.order:
        node, operation = graph.nodes[op], shop.operations[op]
        _adopt_option(graph, shop, op)
        _time(graph, shop, op)
        if operation.pin != UNPINNED:
            state.missed += node.start - operation.pin
        state.tardiness += operation.weight * max(0, node.end - operation.due)
        state.drift += drift(operation, graph.unit[op], node.end)
    state.makespan = _makespan(graph)
    state.missed += max(0, state.makespan - shop.horizon)


@step
def _adopt_option(graph: RuleGraph, shop: Shop, op: int) -> None:
    option = option_on(shop, op, graph.unit[op])
    graph.nodes[op].duration, graph.nodes[op].family = option.duration, option.family


@step
def _time(graph: RuleGraph, shop: Shop, op: int) -> None:
    nodes, operation, unit = graph.nodes, shop.operations[op], shop.units[graph.unit[op]]
    node = nodes[op]
    ready, cause = operation.release, INDEX(len(graph.order))
    for link in range(operation.first_before, operation.first_after):
        before = shop.links[at(link)]
        arrives = nodes[before].end + shop.operations[before].lag
        if arrives > ready:
            ready, cause = arrives, before
    previous = nodes[node.unit_prev]
    set_up = set_up_by(shop, unit, previous.end, changeover(shop, unit, previous.family, node.family))
    if set_up > ready:
        ready, cause = set_up, node.unit_prev
    node.start, node.end = work_span(shop, unit, ready, node.duration, operation.splittable)
    node.cause = cause


@step
def _makespan(graph: RuleGraph) -> int:
    makespan = 0
    for ring in range(len(graph.order) + 1, len(graph.nodes)):
        makespan = max(makespan, graph.nodes[graph.nodes[at(ring)].unit_prev].end)
    return makespan


@step
def harm(graph: RuleGraph, change: Change) -> float:
    """A change as one number, in which each part of the cost weighs far more than the next."""
    tick_cost: float = graph.state.tick_cost
    mean_drift = change.drift / len(graph.order)
    return change.tardiness + tick_cost * (_MISSED_WEIGHT * change.missed + change.makespan + mean_drift)


@step
def _waits_for_marked(graph: RuleGraph, shop: Shop, op: int) -> bool:
    found: bool = graph.marked[graph.nodes[op].unit_prev]
    for link in range(shop.operations[op].first_before, shop.operations[op].first_after):
        found |= graph.marked[shop.links[at(link)]]
    return found


@step
def _holds_up_marked(graph: RuleGraph, shop: Shop, op: int) -> bool:
    found: bool = graph.marked[graph.nodes[op].unit_next]
    for link in range(shop.operations[op].first_after, shop.operations[op].end_after):
        found |= graph.marked[shop.links[at(link)]]
    return found


_repair_order = order_repair(_waits_for_marked, _holds_up_marked)


@step
def _shift(graph: RuleGraph, shop: Shop, op: int, behind: int) -> int:
    """Make a move without timing it, and return the first place that it touched."""
    relink(graph, op, behind)
    _adopt_option(graph, shop, op)
    return _repair_order(graph, shop, op)[0]


@step
def _mark(graph: RuleGraph, node: int) -> int:
    """Mark an operation for retiming; 1 if that is news."""
    news = is_operation(graph, node) and not graph.marked[node]
    graph.marked[node] |= news
    return int(news)


@step
def try_move(graph: RuleGraph, shop: Shop, op: int, behind: int, hopeless: float) -> tuple[Change, int]:
    """Make and time a move. Returns what it changes, and the journal's length for `take_back`.

    Most moves do harm, so timing is given up, with an infinite change, once the harm is `hopeless`.
    """
    nodes, old_next, old_unit = graph.nodes, graph.nodes[op].unit_next, graph.unit[op]
    place = np.int64(_shift(graph, shop, op, behind))
    pending = _mark(graph, op) + _mark(graph, old_next) + _mark(graph, nodes[op].unit_next)
    missed, tardiness, written = 0.0, 0.0, 0
    drifted = drift(shop.operations[op], graph.unit[op], 0) - drift(shop.operations[op], old_unit, 0)
    while pending:
        other = graph.order[at(place)]
        place += 1
        if not graph.marked[other]:
            continue
        graph.marked[other] = False
        pending -= 1
        if missed == np.inf:
            continue
        node, operation, old = nodes[other], shop.operations[other], graph.journal[at(written)]
        old.op, old.start, old.end, old.cause = other, node.start, node.end, node.cause
        written += 1
        _time(graph, shop, other)
        if operation.pin != UNPINNED:
            missed += node.start - old.start
        if node.end != old.end:
            tardiness += operation.weight * (max(node.end, operation.due) - max(old.end, operation.due))
            drifted += drift(operation, graph.unit[other], node.end) - drift(
                operation, graph.unit[other], old.end
            )
            pending += _mark_followers(graph, shop, other)
            if written > _ALWAYS_TIMED and harm(graph, Change(missed, tardiness, 0.0, drifted)) > hopeless:
                missed = np.inf
    makespan, old_makespan = _makespan(graph), np.int64(graph.state.makespan)
    missed += max(makespan, shop.horizon) - max(old_makespan, shop.horizon)
    return Change(missed, tardiness, float(makespan - old_makespan), drifted), written


@step
def _mark_followers(graph: RuleGraph, shop: Shop, op: int) -> int:
    news = _mark(graph, graph.nodes[op].unit_next)
    for link in range(shop.operations[op].first_after, shop.operations[op].end_after):
        news += _mark(graph, shop.links[at(link)])
    return news


@step
def keep(graph: RuleGraph, change: Change) -> None:
    """Let the last move stand."""
    state = graph.state
    state.missed += change.missed
    state.tardiness += change.tardiness
    state.makespan += change.makespan
    state.drift += change.drift


@step
def take_back(graph: RuleGraph, shop: Shop, op: int, old_behind: int, written: int) -> None:
    """Undo the last move."""
    _shift(graph, shop, op, old_behind)
    for row in range(written):
        old = graph.journal[at(row)]
        node = graph.nodes[old.op]
        node.start, node.end, node.cause = old.start, old.end, old.cause


@step
def _may_lead_to(graph: RuleGraph, source: int, target: int) -> bool:
    first, second = graph.nodes[source], graph.nodes[target]
    return is_operation(graph, source) and (
        source == target or (first.place < second.place and first.end <= second.start)
    )


@step
def is_too_early(graph: RuleGraph, shop: Shop, op: int, behind: int) -> bool:
    """Whether a move might put an operation ahead of one that it waits for."""
    for link in range(shop.operations[op].first_before, shop.operations[op].first_after):
        if _may_lead_to(graph, graph.nodes[behind].unit_next, shop.links[at(link)]):
            return True
    return False


@step
def is_too_late(graph: RuleGraph, shop: Shop, op: int, behind: int) -> bool:
    """Whether a move might put an operation behind one that waits for it."""
    for link in range(shop.operations[op].first_after, shop.operations[op].end_after):
        if _may_lead_to(graph, shop.links[at(link)], behind):
            return True
    return False
