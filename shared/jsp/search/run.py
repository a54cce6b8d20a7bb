"""One search, from a problem to its result."""

import math

import numpy as np

from jsp.model.numbers import exact
from jsp.model.problem import Problem
from jsp.model.result import Result
from jsp.model.settings import Settings
from jsp.search.country import Cost
from jsp.search.crew import Crew
from jsp.search.default.preset import DefaultPreset
from jsp.search.default.sizing import size_search
from jsp.search.evolution import Preset, evolve
from jsp.search.paper import preset as paper
from jsp.search.preparation import Preparation, prepare
from jsp.search.results import Results
from jsp.search.shop.encoding import Encoding
from jsp.search.shop.tables import UNPINNED
from jsp.search.watch import Callbacks, Limits, Watch

# Under a generation limit, settings must not depend on the machine: they are those of this much time.
_NOMINAL_CORE_SECONDS = 20
# Where every operation is pinned, only units are left to choose.
_GENERATIONS_IF_ALL_PINNED = 3


def search(
    problem: Problem,
    encoding: Encoding,
    settings: Settings,
    threads: int,
    callbacks: Callbacks,
    started: float,
) -> Result:
    """Search until a limit is met. The time limit counts from `started`, on the monotonic clock."""
    seed = int(np.random.default_rng().integers(2**31)) if settings.seed is None else settings.seed
    rng = np.random.default_rng(seed)
    prepared = prepare(problem, encoding)
    limits = _limits(settings, prepared)
    results = Results(problem, prepared.encoding, prepared.bound, prepared.baseline)
    watch = Watch(results, limits, callbacks, prepared.first, seed, started)
    preset = _preset(settings, prepared, limits, threads, rng)
    with Crew(threads, watch, rng) as crew:
        generations = evolve(preset, crew, watch.measure, watch.progress, rng)
        while not watch.is_over() and (empires := next(generations, None)):
            watch.record(empires)
    return watch.finish()


def _limits(settings: Settings, prepared: Preparation) -> Limits:
    encoding, is_paper = prepared.encoding, settings.preset == "paper"
    generations = settings.generations
    if (encoding.shop.operations["pin"] != UNPINNED).all():
        generations = _GENERATIONS_IF_ALL_PINNED
    elif is_paper and generations is None:
        generations = paper.GENERATIONS
    goal = prepared.bound
    if settings.target is not None:
        target = exact(settings.target) * encoding.ticks.per_unit
        if encoding.minimised == "makespan":
            goal = max(goal, Cost(0.0, 0.0, float(min(target, encoding.shop.horizon))))
        else:
            goal = max(goal, Cost(0.0, float(min(target * encoding.weight_scale, 1e300)), math.inf))
    return Limits(settings.seconds_allowed, generations, prepared.bound, goal, one_empire=is_paper)


def _preset(
    settings: Settings, prepared: Preparation, limits: Limits, threads: int, rng: np.random.Generator
) -> Preset:
    shop = prepared.encoding.shop
    if limits.generations is None and limits.seconds is not None:
        sizing = size_search(shop, limits.seconds * threads, threads, limits.goal)
    else:
        sizing = size_search(shop, _NOMINAL_CORE_SECONDS, 1, limits.goal)
    if settings.preset == "paper":
        return paper.PaperPreset(shop, prepared.first_plans, sizing.tabu)
    return DefaultPreset(shop, prepared.first_plans, sizing, rng)
