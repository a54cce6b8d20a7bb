"""One search, from a problem to its result."""

import math
from dataclasses import dataclass, replace

import numpy as np

from jsp.model.numbers import exact
from jsp.model.problem import Problem
from jsp.model.result import Result, Schedule
from jsp.model.settings import Settings
from jsp.search.bounds.tardiness import tardiness_bound
from jsp.search.construction.preparation import Preparation, prepare
from jsp.search.default.lines import LinePreset
from jsp.search.default.population import PopulationPreset
from jsp.search.default.sizing import size_search
from jsp.search.evolution import Preset, evolve
from jsp.search.paper import preset as paper
from jsp.search.running.checkpoints import Checkpoint, restore
from jsp.search.running.monitor import Limits, Monitor
from jsp.search.running.reports import Callbacks, Reports
from jsp.search.running.results import Results, settled_objective
from jsp.search.running.task_pool import TaskPool
from jsp.search.shop.criteria import Cost, Measures, counts_running_cost
from jsp.search.shop.encoding import Encoding
from jsp.search.shop.tables import UNPINNED

# Under a generation limit, settings must not depend on the machine: they are those of this search.
_NOMINAL_SECONDS, _NOMINAL_THREADS = 5, 4
# Where every operation is pinned, only units are left to choose.
_GENERATIONS_IF_ALL_PINNED = 3


@dataclass(frozen=True)
class Request:
    """What `jsp.solve` was asked. The time limit counts from `started`, on the monotonic clock."""

    settings: Settings
    threads: int
    start_from: Schedule
    checkpoint: bytes | None
    callbacks: Callbacks
    started: float


def search(problem: Problem, encoding: Encoding, request: Request) -> Result:
    """Search until a limit is met."""
    settings = request.settings
    seed = int(np.random.default_rng().integers(2**31)) if settings.seed is None else settings.seed
    rng = np.random.default_rng(seed)
    prepared = prepare(problem, encoding, settings, request.start_from)
    shop = prepared.encoding.shop
    origin = restore(shop, request.checkpoint) if request.checkpoint else Checkpoint(prepared.first, [], 0)
    limits = _limits(settings, prepared)
    results = Results(problem, prepared, limits.bound, settings.hold_back)
    reports = Reports(results, request.callbacks, shop, seed)
    monitor = Monitor(shop, origin, limits, reports, request.started)
    prepared = _with_queues(prepared, limits, monitor)
    monitor.tighten(limits := _limits(settings, prepared))
    preset = _preset(request, prepared, limits, origin.seconds, rng)
    with TaskPool(request.threads, monitor, rng) as pool:
        generations = evolve(preset, origin.empires, pool, monitor, rng)
        while not monitor.is_over() and (empires := next(generations, None)):
            monitor.record(empires)
    return monitor.finish()


def _with_queues(prepared: Preparation, limits: Limits, monitor: Monitor) -> Preparation:
    """Raise the bound on tardiness. That takes a while, so the monitor hands out the first plan before."""
    shop, first, bound = prepared.encoding.shop, prepared.first.measures, prepared.bound
    if not shop.criteria[0] @ Measures(tardiness=1) or first.tardiness <= bound.first or monitor.is_over():
        return prepared
    seconds = limits.seconds if limits.seconds and limits.generations is None else _NOMINAL_SECONDS
    tardiness = tardiness_bound(shop, int(first.makespan), seconds, monitor.is_over)
    return replace(prepared, bound=bound._replace(first=max(bound.first, tardiness)))


def _limits(settings: Settings, prepared: Preparation) -> Limits:
    encoding, is_paper = prepared.encoding, settings.preset == "paper"
    generations = settings.generations
    if (encoding.shop.operations["pin"] != UNPINNED).all():
        generations = _GENERATIONS_IF_ALL_PINNED
    elif is_paper and generations is None:
        generations = paper.GENERATIONS
    shop, bound = encoding.shop, prepared.bound
    goal = optimal = bound._replace(fourth=math.inf)
    if not counts_running_cost(encoding.minimised):
        optimal = bound._replace(third=math.inf, fourth=math.inf)
        # Of optimal plans, one may be nearer to the earlier plan, or have fewer changeovers.
        goal = goal._replace(fourth=1.0) if shop.setups.any() and not prepared.earlier else goal
    if settings.target is not None:
        target = (exact(settings.target) - settled_objective(encoding)) * encoding.objective_scale
        most = shop.horizon if encoding.minimised == "makespan" else 1e300
        goal = max(goal, Cost(0.0, 0.0, float(min(target, most)), math.inf, math.inf, math.inf))
    return Limits(settings.seconds_allowed, generations, optimal, goal, one_empire=is_paper)


def _preset(
    request: Request, prepared: Preparation, limits: Limits, seconds_spent: float, rng: np.random.Generator
) -> Preset:
    shop = prepared.encoding.shop
    if limits.generations is None and limits.seconds is not None:
        sizing = size_search(
            shop, seconds_spent + limits.seconds, request.threads, limits.goal, prepared.bound
        )
    else:
        sizing = size_search(shop, _NOMINAL_SECONDS, _NOMINAL_THREADS, limits.goal, prepared.bound)
    if request.settings.preset == "paper":
        return paper.PaperPreset(shop, prepared.first_plans, sizing.local_search)
    return (PopulationPreset if sizing.spacing else LinePreset)(prepared, sizing, rng)
