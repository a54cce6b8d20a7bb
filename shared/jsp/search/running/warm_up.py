"""Compiling kernels, or loading them from the cache, before any clock starts.

Each kernel that a search may call is called once, on a toy shop of the same kind.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from jsp.model.problem import Problem
from jsp.model.result import ScheduledOperation
from jsp.model.settings import Preset, Settings
from jsp.search.bounds.tardiness import tardiness_bound
from jsp.search.construction.preparation import prepare
from jsp.search.construction.rough_cut.dispatching import Attempt, try_again
from jsp.search.default.backtracking import meet_bound
from jsp.search.default.sizing import size_search
from jsp.search.default.survival import distances
from jsp.search.kernels.compilation import compiling
from jsp.search.local_search.reinsertion.search import Reinsertion
from jsp.search.local_search.tabu.paths import is_narrow
from jsp.search.paper.preset import PaperPreset
from jsp.search.shop.encoding import encode
from jsp.search.shop.kinds import is_plain
from jsp.search.shop.tables import Shop


def warm_up_for(shop: Shop, settings: Settings, on_compile: Callable[[], None] | None) -> None:
    """Ready the kernels for a shop and its settings."""
    plain = is_plain(shop)
    with compiling(on_compile):
        _call_kernels(plain, is_narrow(shop), "default")
        _call_kernels(plain, is_narrow(shop), settings.preset)
        if settings.hold_back is not None:
            _call_kernels(False, True, "default")


def warm_up_default(on_compile: Callable[[], None] | None) -> None:
    """Ready the default preset's kernels, for shops with and without rules."""
    with compiling(on_compile):
        _call_kernels(True, True, "default")
        _call_kernels(False, True, "default")


@cache
def _call_kernels(plain: bool, narrow: bool, preset: Preset) -> None:
    step = {"machine": "M", "duration": 1 if narrow else 2**32}
    second = step if plain else step | {"pin": {"machine": "M", "start": 0}}
    first = {"id": "A", "operations": [step]} | ({} if plain else {"due": 0})
    problem = Problem.model_validate({"jobs": [first, {"id": "B", "operations": [second]}]})
    earlier = () if plain else [ScheduledOperation("A", 1, "M", 1, 0, 1)]
    prepared = prepare(problem, encode(problem, Settings(), earlier), Settings(), earlier)
    shop, rng, halt = prepared.encoding.shop, np.random.default_rng(0), np.ones(1, np.bool_)
    tardiness_bound(shop, 1, 1, lambda: False)
    unreachable = prepared.bound._replace(first=-1.0)
    search = size_search(shop, 1, 1, unreachable, unreachable).local_search
    country = prepared.first_plans.at_random(rng)
    if preset == "paper":
        PaperPreset(shop, prepared.first_plans, search).warm_up(rng, halt)
    else:
        if plain:
            meet_bound(shop, 0, 100, halt)
        else:
            try_again(shop, prepared.first_plans, Attempt(country), 1, 1, rng, halt)
            Reinsertion(1).improve(shop, country, rng, halt)
        distances([search.improve(shop, country, rng, halt)[0]])
