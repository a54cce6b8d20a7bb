"""The default's settings, which follow from the shop and the time allowed.

Speeds here are those of one core of a server of 2025. On a slower one there are just fewer generations.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Cost
from jsp.search.shop.kinds import has_choices, is_plain
from jsp.search.shop.tables import Shop
from jsp.search.tabu.paths import PathGraph
from jsp.search.tabu.rules import RuleGraph
from jsp.search.tabu.search import Tabu

# A generation ends at least about this often, so that little is lost when a search is interrupted.
_GENERATION_SECONDS = 2.0
_LONGEST_TABU_SECONDS = 1.0


class Sizing(NamedTuple):
    """How a search spends its time.

    Attributes
    ----------
    brood
        Children per generation.
    dispatches
        How many dispatching recipes are tried for each founding country.
    backtracking
        The effort for `backtracking.meet_bound`.
    founding
        The share of a tabu search's budget that a founder gets.
    strangers
        The share of founders that are random plans, which only small shops have time to improve.
    spacing
        The distance that countries keep at first, per operation.
    """

    countries: int
    empires: int
    brood: int
    dispatches: int
    backtracking: int
    founding: float
    strangers: float
    spacing: float
    tabu: Tabu


def size_search(shop: Shop, seconds: float, threads: int, goal: Cost) -> Sizing:
    """Settings for a search of that many seconds on that many threads."""
    count, core_seconds = len(shop.operations), seconds * threads
    if is_plain(shop):
        graph_type, speed = PathGraph, 1e9 / (400 + count * (6 if has_choices(shop) else 2))
        move_effort = 1.0
    else:
        graph_type, speed = RuleGraph, 2.5e7
        move_effort = 200.0
    depth = speed * core_seconds / move_effort / count**2
    countries = _whole_rounds(np.clip(2.6 * depth**0.33, 2, 48), threads)
    budget = speed * min(core_seconds / (countries * 40), _LONGEST_TABU_SECONDS)
    budget = max(min(budget, 4 * count**2 * move_effort), 50 * move_effort)
    affordable = _GENERATION_SECONDS * threads * speed / budget
    dispatch_seconds = 3e-4 + count * 1e-6
    founder_seconds = min(0.04 * core_seconds, _GENERATION_SECONDS * threads) / countries
    tenure = 3 + min(10, int(shop.operations["job"][-1] + 1) // len(shop.units)) if is_plain(shop) else 2
    return Sizing(
        countries=countries,
        empires=(max(1, countries // 4)),
        brood=min(countries, _whole_rounds(affordable, threads)),
        dispatches=int(np.clip(founder_seconds / dispatch_seconds, 1, 1 + count // 8)),
        backtracking=int(min(core_seconds * 2e6, 5000 * count)),
        founding=min(1.0, affordable / countries),
        strangers=0.5 if depth > 30 else 0,
        spacing=0.5 if depth > 0.5 else 0,
        tabu=Tabu(graph_type, goal, int(budget), tenure, (6 if is_plain(shop) else 3), daring=0.1),
    )


def _whole_rounds(tasks: float, threads: int) -> int:
    """About that many tasks, at least two, in a number that keeps all threads busy to the end."""
    threads = max(threads, 2)
    return threads * max(1, round(tasks / threads))
