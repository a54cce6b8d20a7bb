"""The one timing step: when an operation runs, given all that comes before it."""

import math

from jsp.search.kernels.compilation import Row, at, signed, step
from jsp.search.shop.tables import NO_UNIT, UNPINNED, Shop
from jsp.search.timing.calendars import joint_span, least_run_of, work_span
from jsp.search.timing.changeovers import available_from, changeover
from jsp.search.timing.resources import Stage, supply, time_holds
from jsp.search.timing.timetable import Timetable, nothing

# Keeps a share that is a whole number of ticks from being rounded up for the error of floats.
_JUST_UNDER_ONE = 1 - 4e-16


@step
def time_load(shop: Shop, timetable: Timetable, first: int, end: int, not_before: int) -> None:
    """Time the operations at the places from `first` to `end`, which are one load or a single one.

    The first must know its `unit_prev`. Their resources stay free until they `occupy` them.
    """
    op = timetable.order[at(first)]
    if shop.operations[op].is_simple:
        time_simple(shop, timetable, op, not_before)
    else:
        _time_stages(shop, timetable, first, end, not_before)


@step
def arrival(shop: Shop, timetable: Timetable, op: Row, ready: int, cause: Row) -> tuple[int, Row]:
    """When an operation's parts are there, if that is after `ready`, and where they come from."""
    operation = shop.operations[op]
    if operation.release > ready:
        ready, cause = operation.release, nothing(timetable)
    for row in range(operation.first_before, operation.first_after):
        before = shop.links[at(row)]
        if timetable.nodes[before].handover > ready:
            ready, cause = timetable.nodes[before].handover, before
    return ready, cause


@step
def share_of(share: float, duration: int) -> int:
    """That share of a duration, in whole ticks."""
    return signed(math.ceil(share * duration * _JUST_UNDER_ONE))  # type: ignore[no-any-return]


@step
def time_simple(shop: Shop, timetable: Timetable, op: Row, not_before: int) -> int:
    """`time_load` for an operation that `is_simple`. Returns when its parts are there."""
    node, operation = timetable.nodes[op], shop.operations[op]
    unit, previous = shop.units[node.unit], timetable.nodes[node.unit_prev]
    arrives, cause = arrival(shop, timetable, op, not_before, nothing(timetable))
    ready, node.setup = arrives, changeover(shop, unit, previous.family, node.family)
    free = available_from(unit, op, 0 if unit.outside else previous.end)
    set_up = work_span(shop, unit, free, node.setup, 0)[1]
    if set_up > ready:
        ready, cause = set_up, node.unit_prev
    node.cause, node.overrun = cause, 0
    if operation.pin != UNPINNED:
        # It runs at its pin whatever comes before, so that a missed pin does not upset the later ones.
        ready, node.overrun = operation.pin, ready - operation.pin
    node.start, node.end = work_span(
        shop, unit, ready, node.duration, least_run_of(unit, operation.splittable)
    )
    node.handover = node.end + operation.lag
    if operation.pin != UNPINNED:
        node.overrun += node.start - operation.pin
    return arrives


@step
def _time_stages(shop: Shop, timetable: Timetable, first: int, end: int, not_before: int) -> None:
    """The changeover and then the work, each with its resources."""
    nodes, lead = timetable.nodes, timetable.order[at(first)]
    unit, previous = shop.units[nodes[lead].unit], nodes[nodes[lead].unit_prev]
    arrives, sender, duration, splittable = not_before, nothing(timetable), 0, True
    for place in range(first, end):
        op = timetable.order[at(place)]
        arrives, sender = arrival(shop, timetable, op, arrives, sender)
        duration, splittable = max(duration, nodes[op].duration), splittable & shop.operations[op].splittable
        nodes[op].setup = nodes[op].overrun = 0
        for slot in range(timetable.holds.shape[1]):
            timetable.holds[op, slot].unit = NO_UNIT
    nodes[lead].setup = changeover(shop, unit, previous.family, nodes[lead].family)
    ready, cause = available_from(unit, lead, 0 if unit.outside else previous.end), nodes[lead].unit_prev
    stage = Stage(first, first + 1, True, nodes[lead].setup, 0)
    if stage.duration == 0:
        stage = Stage(first, end, False, duration, least_run_of(unit, splittable))
    while True:
        if not stage.is_changeover and arrives >= ready:
            ready, cause = arrives, sender
        ready, cause, calendars = supply(shop, timetable, stage, ready, cause)
        if not stage.is_changeover:
            ready, cause = _behind_last_parts(shop, timetable, stage, calendars, ready, cause)
        start, ready = joint_span(
            shop, timetable.calendars, calendars, ready, stage.duration, stage.least_run
        )
        time_holds(shop, timetable, stage, calendars, start, ready)
        if not stage.is_changeover:
            break
        stage = Stage(first, end, False, duration, least_run_of(unit, splittable))
    for place in range(first, end):
        op = timetable.order[at(place)]
        node, operation = nodes[op], shop.operations[op]
        node.start, node.end, node.cause, node.handover = start, ready, cause, ready + operation.lag
        if operation.transfer_out:
            passed_on = share_of(operation.transfer_out, duration)
            node.handover = joint_span(shop, timetable.calendars, calendars, start, passed_on, 0)[1]
            node.handover += operation.lag
        if operation.pin != UNPINNED:
            node.overrun += start - operation.pin


@step
def _behind_last_parts(
    shop: Shop, timetable: Timetable, stage: Stage, calendars: int, ready: int, cause: Row
) -> tuple[int, Row]:
    """Work that overlaps the step before must still have its share to do when the last parts come."""
    for place in range(stage.first, stage.end):
        op = timetable.order[at(place)]
        operation = shop.operations[op]
        if not operation.transfer_in:
            continue
        last_parts, sender = operation.last_parts, nothing(timetable)
        if operation.first_before < operation.first_after:
            sender = shop.links[operation.first_before]
            last_parts = timetable.nodes[sender].end + shop.operations[sender].lag
        too_much = stage.duration - share_of(operation.transfer_in, stage.duration) + 1
        # Calendars can only be read forwards, so bisect for the earliest start that does not do too much.
        late_enough = last_parts
        if calendars == 0 or stage.duration == 0:
            late_enough = last_parts - too_much + 1
            ready, cause = (late_enough, sender) if late_enough > ready else (ready, cause)
        trial = ready
        while ready < late_enough:
            start = joint_span(shop, timetable.calendars, calendars, trial, stage.duration, stage.least_run)[
                0
            ]
            if joint_span(shop, timetable.calendars, calendars, start, too_much, 0)[1] > last_parts:
                late_enough = trial
            else:
                ready, cause = start + 1, sender
            trial = (ready + late_enough) // 2
    return ready, cause
