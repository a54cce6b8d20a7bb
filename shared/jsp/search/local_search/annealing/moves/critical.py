"""Drawing an operation to move: mostly one from the critical path of something that costs."""

from jsp.search.kernels.compilation import INDEX, Row, at, step
from jsp.search.kernels.rng import below, fraction
from jsp.search.local_search.annealing.workspace import Workspace
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import Shop
from jsp.search.timing.timetable import is_operation, nothing

_RANDOM_LOOKS = 32
_LOOKS = 3


@step
def draw_operation(work: Workspace, shop: Shop, measures: Measures) -> Row:
    """One in eight is any operation at all."""
    state = work.state
    if below(state, 8) == 0:
        return _draw_any(work)
    if state.wanders and measures.tardiness > 0 and measures.missed == 0:
        return _draw_critical(work)
    if state.path_draws <= 0:
        _trace(work, _draw_goal(work, shop, measures))
    state.path_draws -= 1
    if state.path == 0:
        return _draw_wasteful(work)
    # The nearer a due date or pin, the surer that a gain reaches it.
    position = fraction(state)
    return work.path[
        at(int(state.path * position * (position if measures.missed + measures.tardiness else 1)))
    ]


@step
def _draw_any(work: Workspace) -> Row:
    """Of the region, if there is one."""
    state, order = work.state, work.timetable.order
    size = state.region_end - state.region_first
    number = below(state, size)
    return INDEX(number) if size == len(order) else INDEX(order[at(state.region_first + number)])


@step
def _draw_critical(work: Workspace) -> Row:
    """Likely one that some late job waits for."""
    op = INDEX(0)
    for _ in range(_LOOKS):
        op = _draw_any(work)
        if work.outlook[op].flow > 0:
            break
    return op


@step
def _draw_wasteful(work: Workspace) -> Row:
    """Likely one that needs a changeover, leaves one behind it, or runs on a second choice."""
    nodes, op = work.timetable.nodes, INDEX(0)
    for _ in range(_LOOKS):
        op = _draw_any(work)
        if nodes[op].setup > 0 or nodes[op].backup or nodes[nodes[op].unit_next].setup > 0:
            break
    return op


@step
def _draw_goal(work: Workspace, shop: Shop, measures: Measures) -> Row:
    """A missed pin if there is one; else, mostly, a late job; else the last to end, if that counts."""
    state, nodes, goals = work.state, work.timetable.nodes, work.goals
    count, first = len(goals), below(state, len(goals))
    if measures.missed > 0 or (measures.tardiness > 0 and not state.polishes and below(state, 16) > 0):
        for turn in range(count):
            op = goals[at((first + turn) % count if turn > _RANDOM_LOOKS else below(state, count))]
            is_late = shop.operations[op].weight > 0 and nodes[op].end > shop.operations[op].due
            if nodes[op].overrun > 0 if measures.missed > 0 else is_late:
                state.effort += turn // 8
                return op
    if not state.counts_makespan:
        return nothing(work.timetable)
    state.effort += count // 8
    for turn in range(count):
        op = goals[at((first + turn) % count)]
        if nodes[op].end == measures.makespan:
            return op
    return nothing(work.timetable)


@step
def _trace(work: Workspace, goal: Row) -> None:
    state, op, length = work.state, INDEX(goal), 0
    while is_operation(work.timetable, op):
        work.path[at(length)] = op
        length += 1
        op = work.timetable.nodes[op].cause
    # Tracing takes a while, so a long path serves several draws.
    state.path, state.path_draws = length, length // 8
    state.effort += length // 8
