"""The default's settings, which follow from the shop and the time allowed."""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Cost
from jsp.search.shop.kinds import has_choices, is_plain
from jsp.search.shop.tables import Shop
from jsp.search.tabu.paths import PathGraph
from jsp.search.tabu.rules import RuleGraph
from jsp.search.tabu.search import Tabu


class Sizing(NamedTuple):
    """How a search spends its time.

    Attributes
    ----------
    dispatches
        How many dispatching rules are tried for each founding country.
    spacing
        The distance that countries keep at first, as a share of the founders' mean distance.
    """

    countries: int
    empires: int
    dispatches: int
    spacing: float
    tabu: Tabu


def size_search(shop: Shop, core_seconds: float, threads: int, goal: Cost) -> Sizing:
    """Settings for a search with that much processor time in all."""
    count = len(shop.operations)
    if is_plain(shop):
        graph_type, rate = PathGraph, 1e9 / (500 + count * (10 if has_choices(shop) else 1.6))
    else:
        graph_type, rate = RuleGraph, 1e9 / (300 + count * 6)
    total = rate * core_seconds
    countries = 2 * int(np.clip(round((total / count**2) ** 0.33 * 1.3), 1, 24))
    effort = max(50, int(total / (countries * 40)))
    effort = min(effort, count**2 * 4, int(rate * 4))
    tenure = 3 + min(10, int(shop.operations["job"][-1] + 1) // len(shop.units))
    tabu = Tabu(graph_type, effort, tenure, 6, 24, goal)
    dispatches = int(np.clip(0.03 * core_seconds / countries / (count * 3e-7 + 3e-4), 1, 1 + count // 20))
    return Sizing(
        countries,
        max(1, countries // 4),
        dispatches,
        0.3 if countries > 2 else 0,
        tabu,
    )
