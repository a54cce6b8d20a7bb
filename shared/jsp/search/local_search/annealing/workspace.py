"""What one annealing works on: a timetable, and a copy of it as it stood before the move on trial."""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Country, lay_out, timetable_of
from jsp.search.kernels.compilation import INDEX, Array, Record, Row, at, step, table
from jsp.search.kernels.rng import new_seed
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import NEVER, UNPINNED, Shop
from jsp.search.timing.measures import Tally, new_tally
from jsp.search.timing.timetable import Timetable, is_operation

MOST_EDITS = 32


class Workspace(NamedTuple):
    """The arrays of one annealing.

    Attributes
    ----------
    place
        Where each operation stands in the order; -1 for other nodes.
    stale
        A flag per node: it must be timed again. `carried` flags those that an edit takes along.
    journal
        The nodes that differ from the `accepted` ones, perhaps more than once.
    edits
        The move on trial: see `edits.py`.
    goals
        The operations whose times can cost something: pinned ones and the last of each job.
    path
        The critical path that moves are being drawn from.
    outlook
        See `outlook.py`.
    latest_ends
        See `regions.py`.
    prices
        The weight of each of the `Measures` in the one number that annealing goes by.
    """

    timetable: Timetable
    accepted: Timetable
    place: Array
    stale: Array
    carried: Array
    spare: Array
    journal: Array
    edits: Array
    goals: Array
    path: Array
    outlook: Array
    latest_ends: Array
    prices: Array
    tally: Tally
    state: Record


def new_workspace(shop: Shop, country: Country, rng: np.random.Generator) -> tuple[Workspace, Measures]:
    """A workspace that holds a country's plan, in which nothing is held back, and that plan's measures."""
    timetable, tally = timetable_of(shop, country.order, country.nodes, country.holds), new_tally(shop)
    measures, _ = lay_out(shop, timetable, tally)
    accepted = Timetable(*map(np.copy, timetable))
    count, nodes = len(country.order), len(timetable.nodes)
    state = table(
        1,
        seed=np.uint64,
        moves=np.int64,
        effort=np.int64,  # what the search has spent, in timings of one operation,
        budget=np.int64,  # and may spend
        acceptance_rate=np.float64,  # the share of worsening moves to accept at first,
        final_rate=np.float64,  # and at last,
        temperature=np.float64,  # and the temperature that keeps to that share
        margin=np.float64,  # worsening past the acceptable that later gains may still make up for
        hottest=np.float64,
        mean_duration=np.float64,
        wanders=np.bool_,  # in a large shop, where many cheap moves gain more than a few well aimed ones
        polishes=np.bool_,  # only tie-breaks are left to gain
        counts_makespan=np.bool_,
        is_simple=np.bool_,  # every operation is
        region_first=np.int64,  # the places in the order that moves may change
        region_end=np.int64,
        trespasses=np.bool_,  # the move on trial would disturb another region
        edits=np.int64,  # the lengths of those lists
        journal=np.int64,
        path=np.int64,
        path_draws=np.int64,  # left until another path is traced
        pending=np.int64,  # stale operations
        swept=np.int64,  # none of which is before this place
        first=np.int64,  # the places between which the move on trial has changed the order
        last=np.int64,
    )[0]
    state["seed"], state["first"], state["last"] = new_seed(rng), count, -1
    state["region_end"], state["is_simple"] = count, shop.operations["is_simple"].all()
    place = np.full(nodes, -1, np.int32)
    place[country.order] = np.arange(count)
    work = Workspace(
        timetable=timetable,
        accepted=accepted,
        place=place,
        stale=np.zeros(nodes, np.bool_),
        carried=np.zeros(nodes, np.bool_),
        spare=np.empty(count, INDEX),
        journal=np.empty(count + 16 * MOST_EDITS, INDEX),
        edits=table(MOST_EDITS, op=INDEX, option=INDEX, behind=INDEX, past=INDEX, joins=np.bool_),
        goals=np.flatnonzero(shop.operations["is_last"] | (shop.operations["pin"] != UNPINNED)).astype(INDEX),
        path=np.empty(count, INDEX),
        outlook=table(nodes, flow=np.float64, tail=np.int64),
        latest_ends=np.full(count, NEVER, np.int64),
        prices=np.zeros(shop.criteria.shape[1]),
        tally=tally,
        state=state,
    )
    return work, measures


@step
def prices_of(work: Workspace) -> Measures:
    """The prices by name."""
    own = work.prices
    return Measures(own[0], own[1], own[2], own[3], own[4], own[5], own[6], own[7], own[8], own[9])


@step
def record(work: Workspace, node: Row) -> None:
    """Note that the move on trial changes a node."""
    work.journal[at(work.state.journal)] = node
    work.state.journal += 1


@step
def mark_stale(work: Workspace, node: Row) -> int:
    """Have an operation timed again; 1 if that is news."""
    news = is_operation(work.timetable, node) & (not work.stale[node])
    work.stale[node] |= news
    return int(news)


@step
def copy_changes(work: Workspace, is_accepted: bool) -> None:
    """End a trial: keep it by copying to the accepted timetable, or take it back by copying from it."""
    state = work.state
    source, target = (work.timetable, work.accepted) if is_accepted else (work.accepted, work.timetable)
    for row in range(state.journal):
        node = work.journal[at(row)]
        target.nodes[node] = source.nodes[node]
        for slot in range(source.holds.shape[1] if is_operation(source, node) else 0):
            target.holds[node, slot] = source.holds[node, slot]
    for place in range(state.first, state.last + 1):
        op = target.order[at(place)] = source.order[at(place)]
        work.place[op] = place
    state.journal, state.edits, state.first, state.last = 0, 0, len(source.order), -1
