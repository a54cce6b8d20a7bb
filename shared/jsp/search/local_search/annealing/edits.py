"""A move is a short list of edits, each of one operation.

An edit may put its operation `behind` another node, on that node's unit and by some `option`, where it
may also join that node's load. It may then carry the operation `past` another in the order, which decides
who gets a resource first. Whatever must stay before or after the operation is carried along.
"""

from jsp.search.kernels.compilation import INDEX, Row, at, signed, step
from jsp.search.local_search.annealing.workspace import Workspace, mark_stale, record
from jsp.search.shop.tables import Shop
from jsp.search.timing.timetable import choose, is_operation, link, may_join, nothing, unlink


@step
def add_edit(work: Workspace, op: Row, option: Row, behind: Row, past: Row, joins: bool) -> None:
    """Add an edit to the move, if there is room. `behind` and `past` may be "no operation"."""
    if work.state.edits < len(work.edits):
        edit = work.edits[at(work.state.edits)]
        edit.op, edit.option, edit.behind, edit.past, edit.joins = op, option, behind, past, joins
        work.state.edits += 1


@step
def want(work: Workspace, op: Row, slot: int, unit: int) -> None:
    """Change the unit that one of an operation's needs wants, as a part of the move."""
    nowhere = nothing(work.timetable)
    if work.state.edits < len(work.edits):
        work.timetable.holds[op, slot].wants = unit
        record(work, op)
        add_edit(work, op, nowhere, nowhere, nowhere, False)


@step
def sort_by_start(work: Workspace) -> None:
    """Moves leave the order ever less like that of time, which draws go by. Put that right, as a move."""
    order, nodes, state = work.timetable.order, work.timetable.nodes, work.state
    for place in range(state.region_first + 1, state.region_end):
        op, hole = order[at(place)], place
        # At a subcontractor, the ring need not be in order of time.
        while hole > state.region_first and nodes[order[at(hole - 1)]].start > nodes[op].start:
            if order[at(hole - 1)] == nodes[op].unit_prev:
                break
            other = order[at(hole)] = order[at(hole - 1)]
            work.place[other] = hole
            hole -= 1
        if hole < place:
            order[at(hole)], work.place[op] = op, hole
            state.first, state.last = min(state.first, hole), place
    state.effort += len(order) // 4


@step
def first_of_load(work: Workspace, node: Row) -> Row:
    """The first operation that shares a load with this one."""
    nodes, first = work.timetable.nodes, INDEX(node)
    while nodes[first].joins:
        first = nodes[first].unit_prev
    return first


@step
def last_of_load(work: Workspace, node: Row) -> Row:
    """The last operation that shares a load with this one."""
    nodes, last = work.timetable.nodes, INDEX(node)
    while nodes[nodes[last].unit_next].joins:
        last = nodes[last].unit_next
    return last


@step
def apply_edits(work: Workspace, shop: Shop) -> bool:
    """Make the move without timing it. False if it turns out impossible, and must be taken back."""
    timetable, place = work.timetable, work.place
    for turn in range(2 * work.state.edits):
        edit = work.edits[at(turn // 2)]
        op, target, relinks = edit.op, edit.past, turn % 2 == 0
        if relinks:
            _touch(work, op, signed(place[op]))
            if edit.behind == nothing(timetable):
                continue
            target = _relink(work, shop, op, edit.option, edit.behind, edit.joins)
            if target == op:
                return False
        if not is_operation(timetable, target):
            continue
        is_later = place[target] > place[op]
        if not _carry(work, shop, op, target):
            return False
        if relinks and edit.joins:
            joiner = op if is_later else target
            timetable.nodes[joiner].joins = True
            _touch(work, joiner, signed(place[joiner]))
    return bool(work.state.edits > 0)


@step
def _touch(work: Workspace, node: Row, place: int) -> None:
    """A node has changed, and so must be timed again, from `place` on."""
    record(work, node)
    work.state.pending += mark_stale(work, node)
    work.state.first, work.state.last = min(work.state.first, place), max(work.state.last, place)


@step
def _relink(work: Workspace, shop: Shop, op: Row, option: Row, behind: Row, joins: bool) -> Row:
    """Move an operation in the rings. Returns whom it must be carried past, or itself if it can't move."""
    nodes, place = work.timetable.nodes, work.place
    if behind == op:
        return op
    _take_out(work, op)
    behind = last_of_load(work, behind)
    target = behind if place[behind] > place[op] else nodes[behind].unit_next
    if joins:
        if not is_operation(work.timetable, behind) or not may_join(shop, nodes, op, behind):
            return op
        if target != behind:
            # Coming from later in the order, it joins at the front.
            target = first_of_load(work, behind)
            behind = nodes[target].unit_prev
    elif target != behind and place[target] > place[op]:
        target = nothing(work.timetable)
    link(nodes, op, behind)
    choose(shop, nodes[op], option, nodes[behind].unit)
    record(work, behind)
    _touch(work, nodes[op].unit_next, signed(place[op]))
    return target


@step
def _take_out(work: Workspace, op: Row) -> None:
    """Take an operation out of its ring, and out of its load, which it then follows in the order."""
    nodes, order, place = work.timetable.nodes, work.timetable.order, work.place
    before, after, last = nodes[op].unit_prev, nodes[op].unit_next, last_of_load(work, op)
    if nodes[op].joins:
        work.state.pending += mark_stale(work, before)
    else:
        nodes[after].joins = False
    nodes[op].joins = False
    unlink(nodes, op)
    record(work, before)
    _touch(work, after, signed(place[last]))
    for here in range(place[op], place[last]):
        mate = order[at(here)] = order[at(here + 1)]
        order[at(here + 1)], place[mate], place[op] = op, here, here + 1


@step
def _carry(work: Workspace, shop: Shop, op: Row, target: Row) -> bool:
    """Carry an operation's load just past another's, with all on the way that is tied to it.

    False if the other is tied to it too.
    """
    order, place, carried, spare = work.timetable.order, work.place, work.carried, work.spare
    later = place[target] > place[op]
    direction = 1 if later else -1
    origin = signed(place[first_of_load(work, op) if later else last_of_load(work, op)])
    goal = signed(place[last_of_load(work, target) if later else first_of_load(work, target)])
    here, free, count = origin, origin, 0
    while here != goal + direction:
        beyond, is_tied = here, here == origin
        while True:
            other = order[at(beyond)]
            is_tied |= _is_tied(work, shop, other, later)
            beyond += direction
            if (
                beyond == goal + direction
                or not work.timetable.nodes[order[at(beyond)] if later else other].joins
            ):
                break
        while here != beyond:
            other = order[at(here)]
            if is_tied:
                carried[other], spare[at(count)] = True, other
                count += 1
            else:
                order[at(free)], place[other] = other, free
                free += direction
            here += direction
    succeeded = not carried[target]
    for row in range(count):
        other = spare[at(row)]
        carried[other], order[at(free)], place[other] = False, other, free
        free += direction
    work.state.effort += abs(goal - origin) // 8
    work.state.first, work.state.last = (
        min(work.state.first, origin, goal),
        max(work.state.last, origin, goal),
    )
    return succeeded


@step
def _is_tied(work: Workspace, shop: Shop, op: Row, later: bool) -> bool:
    """Whether an operation waits for one that is carried later, or holds up one that is carried earlier."""
    node, operation = work.timetable.nodes[op], shop.operations[op]
    found: bool = work.carried[node.unit_prev if later else node.unit_next]
    first = operation.first_before if later else operation.first_after
    for row in range(first, operation.first_after if later else operation.end_after):
        found |= work.carried[shop.links[at(row)]]
    return found
