"""Putting a job back where it and all that it pushes aside are least late, by dynamic programming.

A *label* is one way to place the job's steps so far. It has the time of the `handover` to the next step, and
a row with the others' lateness, whose weighted sum is its `cost`. Each step keeps its Pareto front: the
labels that no other beats on both. Its last step stands before the `place` in the order, and pushes the
operation `ahead` of it on its unit to start no sooner than `push`.

A job that is pushed aside may hold up the inserted one later on. That is not foreseen.
"""

from jsp.search.kernels.compilation import INDEX, Record, Row, at, signed, step, subroutine
from jsp.search.kernels.lanes import merge, weighed_excess
from jsp.search.local_search.reinsertion.tails import end_row, even_time
from jsp.search.local_search.reinsertion.workspace import (
    FIRST_LABEL,
    LATENESS,
    MOST_LABELS,
    WEIGHTS,
    Workspace,
    extra_row,
)
from jsp.search.shop.tables import NEVER, Shop
from jsp.search.timing.calendars import least_run_of, work_span
from jsp.search.timing.changeovers import changeover
from jsp.search.timing.placement import arrival
from jsp.search.timing.timetable import anchor, choose, is_operation, nothing


@step
def take_out(work: Workspace, shop: Shop, number: int) -> None:
    """Take a job out of the order."""
    order, job, count = work.timetable.order, work.jobs[at(number)], 0
    for place in range(work.state.count):
        op = order[at(count)] = order[at(place)]
        count += (op < job.first) | (op > job.last)
    work.state.count, job.is_out, work.timetable.nodes[job.last].handover = count, True, 0


@subroutine
def put_back(work: Workspace, shop: Shop, number: int, limit: float) -> bool:
    """Needs the tails. False, with nothing changed, if no way is found to stay within that lateness."""
    job, labels, nowhere = work.jobs[at(number)], work.labels, nothing(work.timetable)
    last, origin = shop.operations[job.last], labels[0]
    origin.handover, origin.cost = (
        arrival(shop, work.timetable, job.first, 0, nowhere)[0],
        work.state.lateness,
    )
    origin.place, latest_place = _places_between_parts_and_assemblies(work, shop, job)
    merge(work.rows, _row_of(work, 0), extra_row(work, LATENESS), 0.0, nowhere, 0.0)
    # The job is on time only if a step is handed on by the deadline.
    deadline = last.due
    for op in range(job.first, job.last + 1):
        deadline -= shop.operations[at(op)].shortest + shop.operations[at(op)].lag
    first, end = 0, 1
    for op in range(job.first, job.last + 1):
        operation, size = shop.operations[at(op)], 0
        deadline += operation.shortest + operation.lag
        for option in range(operation.first_option, operation.end_option):
            for unit in range(shop.options[at(option)].first_unit, shop.options[at(option)].end_unit):
                bounds = limit, last.weight, deadline, latest_place
                size = _extend_on(
                    work, shop, (INDEX(op), INDEX(option), INDEX(unit)), first, end, size, bounds
                )
        first, end = end, end + size
        for own in range(first, end):
            label = labels[at(own)]
            merge(work.rows, _row_of(work, own), _row_of(work, label.parent), 0.0, label.ahead, label.push)
    best, least = -1, limit
    for own in range(first, end):
        ending = end_row(work, shop, job.last, labels[at(own)].end)
        cost = weighed_excess(work.rows, extra_row(work, WEIGHTS), _row_of(work, own), ending, 0.0)
        if cost < least:
            best, least = own, cost
    if best >= 0:
        _follow(work, shop, job, best)
    return best >= 0


@step
def _row_of(work: Workspace, label: int) -> Row:
    return extra_row(work, FIRST_LABEL + signed(label))


@step
def _places_between_parts_and_assemblies(work: Workspace, shop: Shop, job: Record) -> tuple[int, int]:
    first, last, earliest, latest = shop.operations[job.first], shop.operations[job.last], 0, work.state.count
    for row in range(first.first_before, first.first_after):
        part = shop.links[at(row)]
        if not work.jobs[shop.operations[part].job].is_out:
            earliest = max(earliest, work.even[part].place + 1)
    for row in range(last.first_after, last.end_after):
        assembly = shop.links[at(row)]
        if not work.jobs[shop.operations[assembly].job].is_out:
            latest = min(latest, work.even[assembly].place)
    return earliest, latest


@step
def _extend_on(
    work: Workspace,
    shop: Shop,
    choice: tuple[Row, Row, Row],
    first: int,
    end: int,
    size: int,
    bounds: tuple[float, float, int, int],
) -> int:
    """Try a step in each gap of a unit, after the labels from `first` to `end`. Returns the front's size."""
    (op, option, number), (limit, weight, deadline, latest_place) = choice, bounds
    nodes, labels, operation = work.timetable.nodes, work.labels, shop.operations[op]
    unit, duration, family = shop.units[number], shop.options[option].duration, shop.options[option].family
    behind, parent, cheapest = anchor(work.timetable, number), first, labels[at(end - 1)].cost
    while True:
        ahead = nothing(work.timetable) if unit.outside else INDEX(nodes[behind].unit_next)
        is_end = not is_operation(work.timetable, ahead)
        gap_end = NEVER if is_end else nodes[ahead].end
        if labels[at(first)].handover < gap_end:
            setup = changeover(shop, unit, nodes[behind].family, family)
            free = max(
                work_span(shop, unit, max(nodes[behind].end, unit.idle_since), setup, 0)[1], operation.release
            )
            # Of the labels that are there in time, the last is the cheapest.
            while parent + 1 < end and labels[at(parent + 1)].handover <= nodes[behind].end:
                parent += 1
            onward = unit.pace * changeover(shop, unit, family, nodes[ahead].family)
            earliest = work.even[behind].place + 1 if is_operation(work.timetable, behind) else 0
            latest = latest_place if is_end else min(latest_place, work.even[ahead].place)
            for own in range(parent, end):
                label = labels[at(own)]
                if label.handover >= gap_end:
                    break
                place = max(earliest, label.place)
                if place > latest:
                    continue
                ready, least_run = max(free, label.handover), least_run_of(unit, operation.splittable)
                ends = work_span(shop, unit, ready, duration, least_run)[1]
                push = even_time(shop, unit, ends) + onward
                cost = weighed_excess(work.rows, extra_row(work, WEIGHTS), _row_of(work, own), ahead, push)
                if cost + weight * max(0, ends + operation.lag - deadline) < limit:
                    slot, size = _make_room(work, end, size, ends + operation.lag, cost)
                    if slot >= 0:
                        new = labels[at(slot)]
                        new.handover, new.end, new.cost, new.push = ends + operation.lag, ends, cost, push
                        new.place, new.parent, new.option, new.unit, new.ahead = (
                            place,
                            own,
                            option,
                            number,
                            ahead,
                        )
        if is_end or cheapest + weight * max(0, gap_end + duration - deadline) >= limit:
            return size
        if size and labels[at(end + size - 1)].cost <= cheapest and labels[at(end + size - 1)].end <= gap_end:
            return size
        behind = ahead


@step
def _make_room(work: Workspace, first: int, size: int, handover: int, cost: float) -> tuple[int, int]:
    """The slot for a label in the front that begins at `first`, or -1 if it is beaten, and the new size."""
    labels, end, slot = work.labels, first + size, first + size
    while slot > first and labels[at(slot - 1)].handover > handover:
        slot -= 1
    if slot > first and labels[at(slot - 1)].cost <= cost:
        return -1, size
    slot -= slot > first and labels[at(slot - 1)].handover == handover
    unbeaten = slot
    while unbeaten < end and labels[at(unbeaten)].cost >= cost:
        unbeaten += 1
    if unbeaten > slot:
        for own in range(unbeaten, end):
            labels[at(own - unbeaten + slot + 1)] = labels[at(own)]
        return slot, size + 1 - (unbeaten - slot)
    if size == MOST_LABELS:
        return -1, size
    for own in range(end, slot, -1):
        labels[at(own)] = labels[at(own - 1)]
    return slot, size + 1


@step
def _follow(work: Workspace, shop: Shop, job: Record, last_label: int) -> None:
    """Put the job's steps into the order as a label and its parents have them."""
    order, label, hole = work.timetable.order, work.labels[at(last_label)], work.state.count
    steps = signed(job.last) + 1 - signed(job.first)
    for before in range(steps - 1, -1, -1):
        while hole > label.place:
            hole -= 1
            order[at(hole + before + 1)] = order[at(hole)]
        op = order[at(hole + before)] = INDEX(job.first + before)
        choose(shop, work.timetable.nodes[op], label.option, label.unit)
        label = work.labels[label.parent]
    work.state.count, job.is_out = work.state.count + steps, False
