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
        effort=np.int64,  # what the search has spent, as its evaluation counts it,
        budget=np.int64,  # and may spend
        tenure=np.int64,  # a move stays forbidden for this many moves,
        tenure_spread=np.int64,  # and at random up to this many more
        cycle=np.int64,  # for published moves: the choice widens after every so many
        daring=np.float64,  # for sampled moves: the share of harmful ones to accept at first,
        tolerance=np.float64,  # the harm that is tolerated so as to keep to that share,
        margin=np.float64,
        cool=np.float64,
        tick_cost=np.float64,  # and the harm of a tick of makespan
        missed=np.float64,  # the `Cost` of the graph as it stands,
        tardiness=np.float64,
        makespan=np.float64,
        drift=np.float64,
        best_missed=np.float64,  # and of the best plan seen
        best_tardiness=np.float64,
        best_makespan=np.float64,
        best_drift=np.float64,
        choice_rank=np.int64,  # for estimated moves: the best on offer in this step
        choice_op=np.uint32,
        choice_behind=np.uint32,
    )[0]


@step
def is_forbidden(graph: Graph, op: int, behind: int) -> bool:
    """Whether a move would undo part of a recent one."""
    return _visit_pairs(graph, op, behind, False, graph.state.moves)


@step
def record_move(graph: Graph, op: int, old_behind: int) -> None:
    """Count a move that was just made, and forbid the way back."""
    state = graph.state
    state.moves += 1
    _visit_pairs(graph, op, old_behind, True, state.moves + state.tenure + below(state, state.tenure_spread))


@step
def _visit_pairs(graph: Graph, op: int, behind: int, forbid: bool, move: int) -> bool:
    """Forbid, until that `move`, the pairs that a move would create; or say if any is forbidden beyond it."""
    nodes, unit = graph.nodes, unit_of(graph, behind)
    if unit != graph.unit[op]:
        return _visit(graph, anchor(graph, unit), op, forbid, move)
    passed = op
    if nodes[behind].place > nodes[op].place:
        while passed != behind:
            passed = nodes[passed].unit_next
            if _visit(graph, passed, op, forbid, move):
                return True
    else:
        while nodes[passed].unit_prev != behind:
            passed = nodes[passed].unit_prev
            if _visit(graph, op, passed, forbid, move):
                return True
    return False


@step
def _visit(graph: Graph, first: int, second: int, forbid: bool, move: int) -> bool:
    slot = at((((np.int64(first) * 0x9E3779B1) >> 12) + np.int64(second)) & (_SLOTS - 1))
    if forbid:
        graph.forbidden[slot] = move
    return bool(graph.forbidden[slot] > move)
