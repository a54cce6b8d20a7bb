"""What a tabu search remembers: its counters, its best plan's cost, and which moves are forbidden.

A move reverses the order of its operation and each one that it passes. Restoring any such pair is
forbidden for a while, and so is a return to a unit just left. `graph.forbidden` holds, hashed by pair,
the move number at which that ends; its size does not grow with the shop.
"""

import numpy as np

from jsp.search.chance import below
from jsp.search.compiled import Array, Record, at, step, table
from jsp.search.tabu.graph import Graph, anchor, unit_of

_SLOTS = 1 << 15


def new_forbidden() -> Array:
    """An empty tabu list."""
    return np.zeros(_SLOTS, np.int32)


def new_state() -> Record:
    """The scalars of one search."""
    return table(
        1,
        seed=np.uint64,
        moves=np.int64,
        effort=np.int64,  # moves made or tried in full, which is what a budget counts
        tenure=np.int64,  # a move stays forbidden for this many moves,
        tenure_spread=np.int64,  # and at random up to this many more
        width=np.int64,  # how many candidates an evaluation that samples may choose among
        missed=np.float64,  # the `Cost` of the graph as it stands,
        tardiness=np.float64,
        makespan=np.float64,
        best_missed=np.float64,  # and of the best plan seen
        best_tardiness=np.float64,
        best_makespan=np.float64,
        choice_rank=np.int64,  # the best move on offer in this step
        choice_op=np.uint32,
        choice_behind=np.uint32,
    )[0]


@step
def _slot(first: int, second: int) -> np.uintp:
    return at((((np.int64(first) * 0x9E3779B1) >> 12) + np.int64(second)) & (_SLOTS - 1))


@step
def is_forbidden(graph: Graph, op: int, behind: int) -> bool:
    """Whether a move would undo part of a recent one."""
    nodes, until, now = graph.nodes, graph.forbidden, graph.state.moves
    unit = unit_of(graph, behind)
    if unit != graph.unit[op]:
        return bool(until[_slot(anchor(graph, unit), op)] > now)
    passed = op
    if nodes[behind].place > nodes[op].place:
        while passed != behind:
            passed = nodes[passed].unit_next
            if until[_slot(passed, op)] > now:
                return True
    else:
        while nodes[passed].unit_prev != behind:
            passed = nodes[passed].unit_prev
            if until[_slot(op, passed)] > now:
                return True
    return False


@step
def forbid_undoing(graph: Graph, op: int, behind: int) -> None:
    """Record a move that is about to be made."""
    nodes, until, state = graph.nodes, graph.forbidden, graph.state
    ends = state.moves + 1 + state.tenure + below(state, state.tenure_spread)
    passed = op
    if unit_of(graph, behind) != graph.unit[op]:
        until[_slot(anchor(graph, graph.unit[op]), op)] = ends
    elif nodes[behind].place > nodes[op].place:
        while passed != behind:
            passed = nodes[passed].unit_next
            until[_slot(op, passed)] = ends
    else:
        while nodes[passed].unit_prev != behind:
            passed = nodes[passed].unit_prev
            until[_slot(passed, op)] = ends
