"""What one search works on: a timetable that some jobs may have left, and a tail to every job's end."""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Country, timetable_of
from jsp.search.kernels.compilation import INDEX, Array, Record, Row, at, step, table
from jsp.search.kernels.lanes import new_rows
from jsp.search.kernels.rng import new_seed
from jsp.search.shop.tables import Shop
from jsp.search.timing.timetable import Timetable, choose

# Rows after the jobs' own: see `Workspace.rows`.
WEIGHTS, LATENESS, TRIAL, UNAFFECTED, FIRST_LABEL = range(5)
# No more ways to begin a job are followed up from one step to the next.
MOST_LABELS = 16


class Workspace(NamedTuple):
    """The arrays of one search.

    Estimates are in *even time*: a unit's open time, stretched by its pace to the length of clock time. In
    it a delay neither vanishes in a night nor leaps over one.

    Attributes
    ----------
    timetable
        Only the first `state.count` places of its order are in use.
    even
        For each node, when it is `ready` and when it `ends`, and how long its `setup` and `work` take. Its
        job goes on by the row `exit`, to whose lanes `exit_shift` and its end must be added.
    rows
        A lane for each job. A node's row is its tails: add its start for each job's lateness by way of it.
        Then come a row for each job's end, and those that `extra_row` names.
    kept, best
        Plans, as a row for each place in the order.
    labels
        See `insertion.py`.
    """

    timetable: Timetable
    even: Array
    jobs: Array
    rows: Array
    kept: Array
    best: Array
    labels: Array
    spare: Array
    state: Record


def new_workspace(shop: Shop, country: Country, rng: np.random.Generator) -> Workspace:
    """A workspace whose `best` is the country's plan."""
    operations, timetable = shop.operations, timetable_of(shop, country.order, country.nodes)
    count, lasts = len(operations), np.flatnonzero(operations["is_last"])
    jobs = table(len(lasts), first=INDEX, last=INDEX, is_out=np.bool_)
    jobs["first"][1:], jobs["last"] = lasts[:-1] + 1, lasts
    times = dict.fromkeys(("ready", "ends", "setup", "work", "exit_shift"), np.float32)
    even = table(
        len(timetable.nodes),
        **times,
        exit=INDEX,
        place=np.int32,
        seen=np.int32,  # the last move for which it was looked at
        leader=INDEX,  # the operation that it may not pass,
        until=np.int32,  # and up to which move
        is_carried=np.bool_,
    )
    labels = table(
        1 + MOST_LABELS * int((jobs["last"] - jobs["first"]).max() + 1),
        handover=np.int64,
        end=np.int64,
        cost=np.float32,
        push=np.float32,
        place=np.int32,
        parent=INDEX,
        option=INDEX,
        unit=INDEX,
        ahead=INDEX,
    )
    rows = new_rows(len(even) + len(jobs) + FIRST_LABEL + len(labels), len(jobs))
    rows[len(even) + len(jobs) + WEIGHTS] = 0
    rows[len(even) + len(jobs) + WEIGHTS, : len(jobs)] = operations["weight"][lasts]
    best = table(count, op=INDEX, option=INDEX, unit=INDEX)
    best["op"], best["option"], best["unit"] = (
        country.order,
        country.nodes["option"][country.order],
        country.unit[country.order],
    )
    state = table(1, seed=np.uint64, count=np.int64, moves=np.int64, lateness=np.float64)[0]
    state["seed"] = new_seed(rng)
    return Workspace(timetable, even, jobs, rows, best.copy(), best, labels, np.empty(count, INDEX), state)


@step
def extra_row(work: Workspace, name: int) -> Row:
    """One of the rows that belong to no node and no job."""
    return at(len(work.even) + len(work.jobs) + name)


@step
def save(work: Workspace, plan: Array) -> None:
    """Copy the timetable's order and choices, when all jobs are in it."""
    for place in range(len(plan)):
        entry = plan[at(place)]
        op = entry.op = work.timetable.order[at(place)]
        entry.option, entry.unit = work.timetable.nodes[op].option, work.timetable.nodes[op].unit


@step
def load(work: Workspace, shop: Shop, plan: Array) -> None:
    """The reverse of `save`. The timetable is yet to be timed."""
    for place in range(len(plan)):
        entry = plan[at(place)]
        work.timetable.order[at(place)] = entry.op
        choose(shop, work.timetable.nodes[entry.op], entry.option, entry.unit)
    for job in work.jobs:
        job.is_out = False
    work.state.count = len(plan)
