"""The annealing loop: draw a move, time it, and keep it if it worsens the plan little enough.

The temperature adapts until the share of worsening moves accepted is the `acceptance_rate`, which falls as
the budget runs out. So it needs no setting in the shop's own units.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jsp.search.country import Country, decode, timetable_of
from jsp.search.kernels.compilation import Array, Record, at, kernel, step
from jsp.search.kernels.rng import fraction
from jsp.search.local_search.annealing.edits import apply_edits, sort_by_start
from jsp.search.local_search.annealing.moves.critical import draw_operation
from jsp.search.local_search.annealing.moves.draw import draw_move
from jsp.search.local_search.annealing.outlook import refresh_outlook
from jsp.search.local_search.annealing.prices import Phase, has_tie_breaks_to_polish, set_prices
from jsp.search.local_search.annealing.regions import confine
from jsp.search.local_search.annealing.retiming import forget_stale, measure_change, retime
from jsp.search.local_search.annealing.workspace import Workspace, copy_changes, new_workspace, prices_of
from jsp.search.shop.criteria import Cost, Measures
from jsp.search.shop.tables import Shop
from jsp.search.timing.measures import NO_MEASURES, added, cost_of, count_changes, weighed, with_whole_plan
from jsp.search.timing.timetable import Timetable

# The effort of a draw, in timings of one operation.
_DRAW_EFFORT = 10
# The temperature moves by about this much, relatively, for each worsening move accepted.
_ADAPTATION = 0.03
# A move that is worse by less than this, about half a tick of the objective, does not count as worse.
_NOTICEABLE = 0.5
# The order is sorted after this many moves for each operation, and the outlook refreshed after this effort.
_SORTING_INTERVAL, _OUTLOOK_INTERVAL, _WANDERING_OUTLOOK_INTERVAL = 0.2, 1, 3
_WANDERING_MARGIN = 0.2


class Annealing(NamedTuple):
    """One annealing's settings. It ends at the `goal`, and turns to tie-breaks at the `bound`.

    With a `region`, it changes only those places in the order: see `regions.py`.
    """

    goal: Cost
    bound: Cost
    budget: int
    acceptance_rate: float = 0.0
    polishing_share: float = 0.1
    region: range | None = None

    def improve(
        self, shop: Shop, country: Country, rng: np.random.Generator, halt: Array
    ) -> tuple[Country, int]:
        """The best country found from this one, and the number of moves made. `halt[0]` ends it at once."""
        budget, moves = self.budget, 0
        for phase, goal, share in self._phases(shop):
            if country.cost > goal and budget > 0 and (phase is Phase.REPAIR or not country.cost.missed):
                stage = self._replace(goal=goal, budget=int(share * budget))
                country, work = stage._run(shop, country, phase, None, rng, halt)
                budget, moves = budget - work.state["effort"], moves + int(work.state["moves"])
        return country, moves

    def wander(
        self, shop: Shop, country: Country, final_rate: float, rng: np.random.Generator, halt: Array
    ) -> tuple[list[Country], int]:
        """One leg of a longer cooling: its best country, and the last, from which the next leg goes on."""
        best, work = self._replace(goal=self._unbeatable)._run(
            shop, country, Phase.OBJECTIVE, final_rate, rng, halt
        )
        return [best, decode(shop, *work.timetable[:3])], int(work.state["moves"])

    def _run(
        self,
        shop: Shop,
        country: Country,
        phase: Phase,
        final_rate: float | None,
        rng: np.random.Generator,
        halt: Array,
    ) -> tuple[Country, Workspace]:
        work, measures = new_workspace(shop, country, rng)
        work.state["budget"], work.state["acceptance_rate"] = self.budget, self.acceptance_rate
        set_prices(work, shop, phase)
        if self.region and len(self.region) < len(country.order):
            confine(work, shop, self.region)
        if final_rate is not None:
            work.state["wanders"], work.state["final_rate"] = True, final_rate
            work.state["margin"] *= _WANDERING_MARGIN
        best = timetable_of(shop, country.order, country.nodes, country.holds)
        anneal(work, shop, measures, Cost(*map(float, self.goal)), halt, best)
        return decode(shop, best.order, best.nodes, best.holds), work

    @property
    def _unbeatable(self) -> Cost:
        return max(self.goal, self.bound._replace(second=np.inf, third=np.inf, fourth=np.inf))

    def _phases(self, shop: Shop) -> Iterator[tuple[Phase, Cost, float]]:
        """Each with the cost that ends it, and the share of the budget left that it may spend."""
        yield Phase.REPAIR, Cost(0.0, *[np.inf] * 5), 1.0
        if has_tie_breaks_to_polish(shop):
            yield Phase.OBJECTIVE, self._unbeatable, 1 - self.polishing_share
            yield Phase.POLISH, self.goal, 1.0
        else:
            yield Phase.OBJECTIVE, self.goal, 1.0


@kernel
def anneal(
    work: Workspace, shop: Shop, measures: Measures, goal: Cost, halt: Array, best: Timetable
) -> Measures:
    """Search from the workspace's plan, which has these measures and which `best` holds too.

    Afterwards `best` has the order and choices of the best plan found. Returns the last plan's measures.
    """
    state, count = work.state, len(work.timetable.order)
    changes = count_changes(shop, work.timetable, work.tally)
    least, is_best_unsaved = cost_of(shop, measures), False
    refreshed_after, next_refresh, next_sorting = -1, 0, count * _SORTING_INTERVAL
    while least > goal and state.effort < state.budget and not halt[0]:
        if state.moves > refreshed_after and state.effort >= next_refresh:
            refresh_outlook(work, shop, prices_of(work))
            interval = _WANDERING_OUTLOOK_INTERVAL if state.wanders else _OUTLOOK_INTERVAL
            refreshed_after, next_refresh = state.moves, state.effort + count * interval
        state.effort += _DRAW_EFFORT
        is_sorting = state.moves > next_sorting and measures.missed == 0
        if is_sorting:
            sort_by_start(work)
            next_sorting = state.moves + 1 + count * _SORTING_INTERVAL
        else:
            draw_move(work, shop, draw_operation(work, shop, measures))
        is_accepted = False
        if is_sorting or apply_edits(work, shop):
            limit = -state.temperature * np.log(1 - fraction(state))
            worsening, change, new_changes = _evaluate(work, shop, measures, changes, limit)
            is_accepted = worsening < limit
            _adapt_temperature(state, worsening, is_accepted)
            if is_accepted:
                measures, changes, state.moves = added(measures, change), new_changes, state.moves + 1
                cost = cost_of(shop, measures)
                if cost > least and is_best_unsaved:
                    _save(work, best)
                # Taking equals too lets the search cross plateaus.
                is_best_unsaved = cost <= least
                least = cost if is_best_unsaved else least
        forget_stale(work)
        copy_changes(work, is_accepted)
    if is_best_unsaved:
        _save(work, best)
    return measures


@step
def _evaluate(
    work: Workspace, shop: Shop, measures: Measures, changes: tuple[float, ...], limit: float
) -> tuple[float, Measures, tuple[float, ...]]:
    """The move's worsening, its change to the measures, and the new `count_changes`.

    They are exact only where the worsening is below the `limit`.
    """
    limit += _most_saved(work, changes)
    state, makespan = work.state, int(measures.makespan)
    first_timed, hopeless = state.journal, limit + state.margin
    # Inlined twice, so that the loop of a simple shop has no trace of the other rules.
    if state.is_simple:
        is_timed = retime(work, shop, makespan, hopeless, True)
    else:
        is_timed = retime(work, shop, makespan, hopeless, False)
    state.effort += state.journal - first_timed
    if not is_timed:
        return np.inf, NO_MEASURES, changes
    change, makespan = measure_change(work, shop, first_timed, makespan)
    beyond = max(makespan, shop.horizon) - max(measures.makespan, shop.horizon)
    change = with_whole_plan(change, beyond, makespan - measures.makespan, (0.0, 0.0, 0.0))
    if len(shop.planned) and weighed(change, work.prices) < limit:
        old, changes = changes, count_changes(shop, work.timetable, work.tally)
        change = with_whole_plan(
            change, 0.0, 0.0, (changes[0] - old[0], changes[1] - old[1], changes[2] - old[2])
        )
        state.effort += len(work.timetable.order) // 8
    return weighed(change, work.prices), change, changes


@step
def _adapt_temperature(state: Record, worsening: float, is_accepted: bool) -> None:
    # No temperature would let a trespass pass.
    if worsening > _NOTICEABLE and not state.trespasses:
        left = max(0.0, 1 - state.effort / state.budget)
        share = state.final_rate + (state.acceptance_rate - state.final_rate) * left
        state.temperature = min(state.hottest, state.temperature * (1 + _ADAPTATION * (share - is_accepted)))


@step
def _most_saved(work: Workspace, changes: tuple[float, ...]) -> float:
    """The most that a move can gain by restoring the earlier plan."""
    displaced, moves, reassigned = changes
    saved = Measures(0.0, displaced, min(moves, work.state.edits), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, reassigned)
    return weighed(saved, work.prices)


@step
def _save(work: Workspace, best: Timetable) -> None:
    source = work.accepted
    for op in range(len(source.order)):
        best.order[at(op)] = source.order[at(op)]
        node, saved = source.nodes[at(op)], best.nodes[at(op)]
        saved.unit, saved.option, saved.joins = node.unit, node.option, node.joins
        for slot in range(source.holds.shape[1]):
            best.holds[op, slot].wants = source.holds[op, slot].wants
    work.state.effort += len(source.order) // 16
