"""Timing the jobs that are in the plan, exactly, and estimating what a delay would do to each of them."""

import numpy as np

from jsp.search.kernels.compilation import INDEX, Record, Row, at, step, subroutine
from jsp.search.kernels.lanes import ABSENT, merge
from jsp.search.local_search.reinsertion.workspace import LATENESS, Workspace, extra_row
from jsp.search.shop.tables import Shop
from jsp.search.timing.calendars import open_time
from jsp.search.timing.measures import lateness_of
from jsp.search.timing.placement import time_simple
from jsp.search.timing.timetable import anchor, clear, link, nothing


@step
def even_time(shop: Shop, unit: Record, time: int) -> float:
    """A moment in a unit's even time."""
    return np.float32(unit.pace * open_time(shop, unit, time))  # type: ignore[return-value]


@subroutine
def retime(work: Workspace, shop: Shop, first: int) -> None:
    """Time the order from a place on, and sum up the lateness. From the first place, link it too."""
    timetable, nodes = work.timetable, work.timetable.nodes
    if first == 0:
        clear(shop, timetable)
    for place in range(first, work.state.count):
        op = timetable.order[at(place)]
        node, even = nodes[op], work.even[op]
        if first == 0:
            link(nodes, op, INDEX(nodes[anchor(timetable, node.unit)].unit_prev))
        arrives, unit = time_simple(shop, timetable, op, 0), shop.units[node.unit]
        even.ready, even.ends = even_time(shop, unit, arrives), even_time(shop, unit, node.end)
        even.setup, even.work = unit.pace * node.setup, unit.pace * node.duration
    total = 0.0
    for number in range(len(work.jobs)):
        job = work.jobs[at(number)]
        lateness = 0 if job.is_out else lateness_of(shop, job.last, nodes[job.last].unit, nodes[job.last].end)
        work.rows[extra_row(work, LATENESS), number] = lateness
        total += shop.operations[job.last].weight * max(lateness, 0)
    work.state.lateness = total


@subroutine
def find_tails(work: Workspace, shop: Shop) -> None:
    """Fill the rows of the operations that are in the plan, and note their places."""
    timetable = work.timetable
    for place in range(work.state.count - 1, -1, -1):
        op = timetable.order[at(place)]
        node, even = timetable.nodes[op], work.even[op]
        if shop.operations[op].is_last:
            even.exit, even.exit_shift = end_row(work, shop, op, node.end), -even.ends
        else:
            even.exit, even.exit_shift = op + 1, work.even[at(op + 1)].ready - even.ends
        following = nothing(timetable) if shop.units[node.unit].outside else node.unit_next
        even.place = place
        merge(
            work.rows,
            op,
            even.exit,
            even.exit_shift + even.work,
            following,
            work.even[following].setup + even.work,
        )


@step
def end_row(work: Workspace, shop: Shop, last: Row, end: int) -> Row:
    """Fill a job's row with the lateness that its end brings to itself and, by its assemblies, to others."""
    operation, nowhere = shop.operations[last], nothing(work.timetable)
    row = at(len(work.even) + operation.job)
    if operation.first_after < operation.end_after:
        merge(work.rows, row, nowhere, 0.0, nowhere, 0.0)
    for number in range(operation.first_after, operation.end_after):
        assembly = shop.links[at(number)]
        if not work.jobs[shop.operations[assembly].job].is_out:
            unit = shop.units[work.timetable.nodes[assembly].unit]
            merge(work.rows, row, row, 0.0, assembly, even_time(shop, unit, end))
    work.rows[row, operation.job] = (
        lateness_of(shop, last, work.timetable.nodes[last].unit, end) if operation.weight else ABSENT
    )
    return row
