"""The loop: a few swaps, rounds of taking jobs out and putting them back, and a few swaps again."""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Country, decode
from jsp.search.kernels.compilation import Array, at, kernel, step
from jsp.search.kernels.rng import below
from jsp.search.local_search.reinsertion.insertion import put_back, take_out
from jsp.search.local_search.reinsertion.swaps import swap_until_stuck
from jsp.search.local_search.reinsertion.tails import find_tails, retime
from jsp.search.local_search.reinsertion.workspace import Workspace, load, new_workspace, save
from jsp.search.shop.tables import Shop

_MOST_JOBS_OUT = 3
_ROUNDS_BETWEEN_SWAPS = 60


class Reinsertion(NamedTuple):
    """One search's settings."""

    rounds: int

    def improve(
        self, shop: Shop, country: Country, rng: np.random.Generator, halt: Array
    ) -> tuple[Country, int]:
        """The best country found from this one, and the number of moves made. `halt[0]` ends it at once."""
        work = new_workspace(shop, country, rng)
        cycles = 1 + self.rounds // _ROUNDS_BETWEEN_SWAPS
        reinsert(work, shop, cycles, self.rounds // cycles, halt)
        best, nodes = work.best, work.timetable.nodes
        nodes["option"][best["op"]], nodes["unit"][best["op"]] = best["option"], best["unit"]
        return decode(shop, best["op"], nodes), int(work.state["moves"])


@kernel
def reinsert(work: Workspace, shop: Shop, cycles: int, rounds: int, halt: Array) -> None:
    """Improve the workspace's `best` plan, in cycles of so many rounds."""
    for cycle in range(cycles + 1):
        load(work, shop, work.best)
        retime(work, shop, 0)
        least = swap_until_stuck(work, shop, halt)
        for _ in range(rounds if cycle < cycles else 0):
            if halt[0] or least == 0:
                break
            load(work, shop, work.best)
            # Taking equals too lets the search cross plateaus.
            if _rebuild(work, shop, least * (1 + 1e-5)) and work.state.lateness <= least:
                least = work.state.lateness
                save(work, work.best)


@step
def _rebuild(work: Workspace, shop: Shop, limit: float) -> bool:
    """Take out a few jobs at random and put them back. False if that would pass the limit."""
    state, count = work.state, 0
    for _ in range(1 + below(state, _MOST_JOBS_OUT)):
        job = below(state, len(work.jobs))
        if not work.jobs[at(job)].is_out:
            take_out(work, shop, job)
            work.spare[at(count)] = job
            count += 1
    for turn in range(count):
        state.moves += 1
        retime(work, shop, 0)
        _sort_by_time(work)
        find_tails(work, shop)
        if not put_back(work, shop, work.spare[at(turn)], limit):
            return False
    retime(work, shop, 0)
    return True


@step
def _sort_by_time(work: Workspace) -> None:
    """A job's steps must keep their sequence in the order too, which rules out least if it follows time."""
    order, nodes = work.timetable.order, work.timetable.nodes
    for place in range(1, work.state.count):
        op, hole = order[at(place)], place
        middle = nodes[op].start + nodes[op].end
        while hole > 0 and nodes[order[at(hole - 1)]].start + nodes[order[at(hole - 1)]].end > middle:
            order[at(hole)] = order[at(hole - 1)]
            hole -= 1
        order[at(hole)] = op
