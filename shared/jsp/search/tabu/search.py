"""The tabu search loop. The kind of graph decides how moves are found and evaluated."""

from typing import Any, NamedTuple

import numpy as np

from jsp.search.chance import new_seed
from jsp.search.compiled import INDEX, Array, by_type_of_first, kernel
from jsp.search.country import Cost, Country, decode
from jsp.search.shop.tables import UNPINNED, Shop
from jsp.search.tabu.estimated_moves import take_best_estimate
from jsp.search.tabu.graph import Graph
from jsp.search.tabu.memory import new_forbidden, new_state
from jsp.search.tabu.paths import PathGraph, load_paths, new_path_nodes
from jsp.search.tabu.published_moves import PublishedGraph, new_candidates, take_one_of_the_best
from jsp.search.tabu.rules import RuleGraph, load_rules, new_journal, new_rule_nodes
from jsp.search.tabu.sampled_moves import first_tolerance, take_tolerable_sample, tick_cost

_load = by_type_of_first({PathGraph: load_paths, PublishedGraph: load_paths, RuleGraph: load_rules})
_make_move = by_type_of_first(
    {PathGraph: take_best_estimate, PublishedGraph: take_one_of_the_best, RuleGraph: take_tolerable_sample}
)


class Tabu(NamedTuple):
    """One tabu search's settings. `memory.new_state` explains the numbers; `goal` ends it early."""

    graph_type: type
    goal: Cost
    budget: int
    tenure: int
    tenure_spread: int
    cycle: int = 1
    daring: float = 0.0


def improve(
    shop: Shop, country: Country, tabu: Tabu, rng: np.random.Generator, halt: Array
) -> tuple[Country, int]:
    """The best country that a tabu search from this one finds, and the number of moves made.

    It returns at once when another thread sets `halt[0]`.
    """
    graph = new_graph(shop, country, tabu, rng)
    order, unit = country.order.copy(), country.unit.copy()
    _search(graph, shop, tuple(map(float, tabu.goal)), halt, order, unit)
    return decode(shop, order, unit), int(graph.state["moves"])


def new_graph(shop: Shop, country: Country, tabu: Tabu, rng: np.random.Generator) -> Graph:
    """The arrays of one search, not yet loaded."""
    state = new_state()
    state["seed"] = new_seed(rng)
    for setting in ("budget", "tenure", "tenure_spread", "cycle", "daring"):
        state[setting] = getattr(tabu, setting)
    own: dict[str, Any]
    if tabu.graph_type is RuleGraph:
        operations = shop.operations
        is_last = np.append(operations["job"][1:] != operations["job"][:-1], True)
        goals = np.flatnonzero(is_last | (operations["pin"] != UNPINNED)).astype(INDEX)
        state["tick_cost"], state["tolerance"] = tick_cost(shop), first_tolerance(shop, country.cost)
        state["margin"], state["cool"] = state["tolerance"] * 3, 2
        own = {"nodes": new_rule_nodes(shop), "journal": new_journal(shop), "goals": goals}
    elif tabu.graph_type is PathGraph:
        own = {"nodes": new_path_nodes(shop), "cursor": np.empty(len(shop.units), INDEX)}
    else:
        own = {"nodes": new_path_nodes(shop), "candidates": new_candidates(shop)}
    return tabu.graph_type(
        order=country.order.copy(),
        unit=country.unit.copy(),
        spare=np.empty(len(country.order), INDEX),
        marked=np.zeros(len(own["nodes"]), np.bool_),
        forbidden=new_forbidden(),
        state=state,
        **own,
    )


@kernel
def _search(
    graph: Graph,
    shop: Shop,
    goal: tuple[float, ...],
    halt: Array,
    best_order: Array,
    best_unit: Array,
) -> None:
    state = graph.state
    _load(graph, shop)
    state.best_missed = np.inf
    while True:
        cost = (state.missed, state.tardiness, state.makespan, state.drift)
        if cost < (state.best_missed, state.best_tardiness, state.best_makespan, state.best_drift):
            state.best_missed, state.best_tardiness, state.best_makespan, state.best_drift = cost
            for op in range(len(best_order)):
                best_order[op], best_unit[op] = graph.order[op], graph.unit[op]
        if cost <= goal or state.effort >= state.budget or halt[0] or not _make_move(graph, shop):
            return
