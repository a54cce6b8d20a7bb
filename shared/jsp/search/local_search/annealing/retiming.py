"""Timing a move exactly, as far as its effects reach."""

from jsp.search.kernels.compilation import at, signed, step
from jsp.search.local_search.annealing.edits import first_of_load
from jsp.search.local_search.annealing.outlook import foreseen
from jsp.search.local_search.annealing.regions import crosses_border
from jsp.search.local_search.annealing.workspace import Workspace, mark_stale, prices_of
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import NO_UNIT, Shop
from jsp.search.timing.measures import NO_MEASURES, added, measures_of
from jsp.search.timing.placement import time_load, time_simple
from jsp.search.timing.resources import occupy
from jsp.search.timing.timetable import load_end, nothing

# This near the end of the plan, giving up would save little.
_ALWAYS_TIMED = 8


@step
def measure_change(work: Workspace, shop: Shop, first_timed: int, makespan: int) -> tuple[Measures, int]:
    """What the operations from that row of the journal on add to the measures, and the new makespan."""
    nodes, old_nodes = work.timetable.nodes, work.accepted.nodes
    change, latest, may_be_shorter = NO_MEASURES, 0, False
    for row in range(first_timed, work.state.journal):
        op = work.journal[at(row)]
        change = added(
            change, added(measures_of(shop, op, old_nodes[op], -1), measures_of(shop, op, nodes[op], 1))
        )
        if shop.operations[op].is_last:
            latest, may_be_shorter = (
                max(latest, nodes[op].end),
                may_be_shorter | (old_nodes[op].end == makespan),
            )
    if latest >= makespan or not may_be_shorter:
        return change, max(latest, makespan)
    for op in work.goals:
        latest = max(latest, nodes[op].end * shop.operations[op].is_last)
    return change, latest


@step
def retime(work: Workspace, shop: Shop, makespan: int, hopeless: float, is_simple: bool) -> bool:
    """Time the stale operations in order, and add them to the journal.

    Most moves make the plan worse, so it gives up, with False, once the worsening looks `hopeless`.
    It does the same if the move would disturb another region.
    """
    timetable, state, stale = work.timetable, work.state, work.stale
    order, nodes, old_nodes = timetable.order, timetable.nodes, work.accepted.nodes
    # Who supplies a need depends on all that came before, so every later need is looked at again.
    has_resources = not is_simple and len(shop.resources) > 0
    has_border = is_simple and state.region_end < len(order)
    state.trespasses = state.first < state.region_first or state.last >= state.region_end
    if state.trespasses:
        return False
    # The operation before the first that has changed may have lost it from its load.
    place = signed(work.place[first_of_load(work, order[at(max(0, state.first - 1))])])
    if has_resources:
        _recall_resources(work, place)
    pending, written, weighed_up_to = state.pending, state.journal, state.journal
    prices, worsening, longest = prices_of(work), 0.0, 0
    while pending or (has_resources and place < len(order)):
        while is_simple and not stale[order[at(place)]]:
            place += 1
        first, place = place, place + 1 if is_simple else load_end(timetable, place)
        if is_simple:
            time_simple(shop, timetable, order[at(first)], 0)
        else:
            is_stale = has_resources and not shop.operations[order[at(first)]].is_simple
            for member in range(first, place):
                is_stale |= stale[order[at(member)]]
            if not is_stale:
                continue
            time_load(shop, timetable, first, place, 0)
        for member in range(first, place):
            op = work.journal[at(written)] = order[at(member)]
            node, old, operation = nodes[op], old_nodes[op], shop.operations[op]
            pending, written, stale[op] = pending - stale[op], written + 1, False
            if has_resources:
                occupy(timetable, op)
            if has_border and crosses_border(work, op, member):
                state.pending, state.journal, state.swept, state.trespasses = pending, written, place, True
                return False
            if node.end != old.end or node.handover != old.handover:
                pending += mark_stale(work, node.unit_next)
                for row in range(operation.first_after, operation.end_after):
                    pending += mark_stale(work, shop.links[at(row)])
        # The outlook holds only beyond what the move has rearranged.
        if place > state.last:
            for row in range(weighed_up_to, written):
                worsening += foreseen(work, shop, work.journal[at(row)], prices, old_nodes)
            weighed_up_to = written
            if first > state.last and prices.tardiness == 0:
                longest = max(
                    longest, nodes[order[at(first)]].end + work.outlook[order[at(first)]].tail - makespan
                )
            if worsening + prices.makespan * longest > hopeless and place + _ALWAYS_TIMED < len(order):
                state.pending, state.journal, state.swept = pending, written, place
                return False
    state.pending, state.journal = 0, written
    return True


@step
def _recall_resources(work: Workspace, place: int) -> None:
    """Put the resources as they stand at a place in the order, looking back until each has been seen."""
    timetable = work.timetable
    for resource in timetable.resources:
        resource.free, resource.holder = 0, nothing(timetable)
    unseen, is_inside_load = len(timetable.resources), False
    while place > 0 and (unseen > 0 or is_inside_load):
        place -= 1
        op = timetable.order[at(place)]
        is_inside_load = timetable.nodes[op].joins
        for slot in range(timetable.holds.shape[1]):
            hold = timetable.holds[op, slot]
            if hold.unit != NO_UNIT:
                resource = timetable.resources[at(hold.unit)]
                is_new = resource.holder == nothing(timetable)
                if is_new or hold.end > resource.free:
                    resource.free, resource.holder = hold.end, op
                unseen -= is_new


@step
def forget_stale(work: Workspace) -> None:
    """Clear the flags that a trial has left behind."""
    state, order, stale = work.state, work.timetable.order, work.stale
    place, pending = max(state.swept, state.first - 1), state.pending
    while pending:
        op = order[at(place)]
        pending, place, stale[op] = pending - stale[op], place + 1, False
    state.pending = state.swept = 0
