"""The default's settings, which follow from the shop and the time allowed.

Speeds here are those of the machine in docs/benchmarks.md. On a slower one there are just fewer generations.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.default.easing import has_cliffs
from jsp.search.default.methods import Method
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.local_search.reinsertion.search import Reinsertion
from jsp.search.local_search.tabu.paths import PathGraph
from jsp.search.local_search.tabu.search import Tabu
from jsp.search.shop.criteria import Cost
from jsp.search.shop.kinds import has_choices, is_plain, suits_regions, suits_reinsertion
from jsp.search.shop.tables import Shop

# A generation ends at least about this often, so that little is lost when a search is interrupted.
_GENERATION_SECONDS = 2.0
_LONGEST_LOCAL_SECONDS = 1.0
# Past this, a long run gains more from further generations than from longer tabu searches.
_MOST_TABU_MOVES = 150_000
_MOST_COUNTRIES = 96
_DISPATCHING_SHARE = 0.04
_PRICING_ROUNDS, _LEAST_PRICING_ROUNDS = 40, 12
# Reinsertion keeps a number for every pair of an operation and a job.
_MOST_PAIRS = 60_000
# In a region of fewer operations, the borders cost what another thread gains.
_LEAST_REGION = 2500


class Breeding(NamedTuple):
    """What suits a kind of shop, whatever the time allowed.

    Attributes
    ----------
    breadth, generations
        A factor on the number of countries, and the generations aimed at.
    loyalty
        How often a colony moves towards its imperialist, and not towards any country.
    scatter, job_scatter
        The most that `blend` is given.
    acceptance_rate
        The most that annealing is given.
    eases
        Whether children are bred and chosen with closures eased: see `easing.py`.
    """

    breadth: float = 2.6
    generations: int = 40
    loyalty: float = 0.5
    scatter: float = 0.4
    job_scatter: float = 0.0
    acceptance_rate: float = 0.2
    eases: bool = False


# Lateness is decided by which jobs go first. That has many deep valleys, so the population must stay varied.
_FOR_LATENESS = Breeding(4.0, 30, loyalty=0.0, scatter=0.3, job_scatter=0.5, acceptance_rate=0.4)
_FOR_REINSERTION_ALONE = Breeding(7.0, 200, loyalty=0.0, scatter=0.0, job_scatter=0.5)


class Sizing(NamedTuple):
    """How a search spends its time.

    Attributes
    ----------
    offspring
        Children per generation.
    ahead
        Children that are begun a generation early, so that no thread waits for the slowest.
    dispatches
        How many dispatching weights are tried for each founding country.
    pricing
        The rounds in which a rough-cut plan seeks its prices, or 0 if there is none.
    backtracking
        The effort for `backtracking.meet_bound`.
    founding
        The share of a local search's budget that a founder gets.
    random_share
        The share of founders that are random plans, which only small shops have time to improve.
    spacing
        The distance that countries keep at first, as a share of that between unrelated plans. With none,
        the shop is too large for a population: see `lines.py`.
    regions
        How many empires share a line, each annealing one region of it.
    local_search
        What founders get. It knows every rule and criterion.
    methods
        What empires may improve their children by. Each takes about as long.
    """

    countries: int
    empires: int
    offspring: int
    ahead: int
    dispatches: int
    pricing: int
    backtracking: int
    founding: float
    random_share: float
    spacing: float
    regions: int
    local_search: Tabu | Annealing
    methods: tuple[Method, ...]
    breeding: Breeding


def size_search(shop: Shop, seconds: float, threads: int, goal: Cost, bound: Cost) -> Sizing:
    """Settings for a search of that many seconds on that many threads."""
    count, core_seconds = len(shop.operations), seconds * threads
    # `speed` is effort a second, and `move_effort` what it takes to find one useful move.
    if plain := is_plain(shop):
        speed, move_effort, least_depth = 1e9 / (500 + count * (6 if has_choices(shop) else 2)), 1, 0.5
    else:
        speed, move_effort, least_depth = 2.5e7 / _timing_effort(shop), 500, _least_depth(shop)
    # A local search settles in about `count**2` moves. Depth is how often the whole run could do that.
    # Below `least_depth`, one line of descent gains more than a varied population.
    depth = speed * core_seconds / move_effort / count**2
    is_varied = depth > least_depth
    reinserts = is_varied and suits_reinsertion(shop) and count * _jobs(shop) <= _MOST_PAIRS
    breeding = _breeding(shop, reinserts) if is_varied else Breeding()
    countries = np.clip(breeding.breadth * depth ** (1 / 3), 2, min(_MOST_COUNTRIES, 2 * count))
    # A replan needs one line from its earlier plan, and one afresh.
    lines = max(threads, 2 if len(shop.planned) else 1)
    countries = _whole_rounds(countries, threads) if is_varied else lines
    budget = speed * min(core_seconds / (countries * breeding.generations), _LONGEST_LOCAL_SECONDS)
    budget = np.clip(budget, 20 * move_effort, max(100, 2 * count**2) * move_effort)
    budget = min(budget, _MOST_TABU_MOVES) if plain else budget
    affordable = _GENERATION_SECONDS * threads * speed / budget
    dispatching = min(_DISPATCHING_SHARE * core_seconds, _GENERATION_SECONDS * threads) / countries
    dispatch_seconds, pricing_seconds = 3e-4 + count * 1e-6, 1.5e-4 + len(shop.options) * 3e-7
    pricing = min(_PRICING_ROUNDS, int((dispatching if is_varied else min(seconds / 8, 4)) / pricing_seconds))
    search: Tabu | Annealing = Tabu(PathGraph, goal, int(budget), patience=1500)
    if not plain:
        search = Annealing(goal, bound, int(budget), min(breeding.acceptance_rate, 0.8 * depth**0.5))
    methods: tuple[Method, ...] = (search,)
    if reinserts:
        rival = Reinsertion(max(5, int(budget / speed / (count * (2.2e-7 + _jobs(shop) * 1e-9)))))
        methods = (rival,) if breeding is _FOR_REINSERTION_ALONE else (search, rival)
    return Sizing(
        countries=countries,
        empires=max(1, countries // 3),
        offspring=min(countries, _whole_rounds(affordable, threads)),
        ahead=threads if is_varied and threads > 1 else 0,
        dispatches=int(np.clip(dispatching / dispatch_seconds, 1, 1 + count // 8)),
        pricing=pricing if pricing >= _LEAST_PRICING_ROUNDS and shop.operations["weight"].any() else 0,
        backtracking=int(min(core_seconds * 2e6, 5000 * count)),
        founding=min(1.0, affordable / countries),
        random_share=1.0 if breeding is _FOR_REINSERTION_ALONE else 0.5 * (depth > 200),
        spacing=0.4 if is_varied else 0,
        regions=int(np.clip(count // _LEAST_REGION, 1, threads)) if suits_regions(shop) else 1,
        local_search=search,
        methods=methods,
        breeding=breeding,
    )


def _least_depth(shop: Shop) -> float:
    """A population loses to a line from about these sizes on. How steeply is a guess for long runs."""
    count, size = len(shop.operations), 360 if has_cliffs(shop) else 700
    return 2 * max(1, count / 500, (count / size) ** 8)


def _breeding(shop: Shop, reinserts: bool) -> Breeding:
    # Reinsertion's estimates are exact where nothing closes or is changed over, and annealing only distracts.
    if reinserts and not (len(shop.stretches) or shop.setups.any() or has_choices(shop)):
        return _FOR_REINSERTION_ALONE
    eases = has_cliffs(shop) and (reinserts or not len(shop.resources))
    return _FOR_LATENESS._replace(eases=eases) if reinserts or eases else Breeding()


def _jobs(shop: Shop) -> int:
    return int(shop.operations["job"][-1]) + 1


def _timing_effort(shop: Shop) -> float:
    """How long timing an operation takes, beside one that needs only its machine."""
    needs, options = shop.needs, shop.options
    looks = np.cumsum([0, *(needs["end_supplier"] - needs["first_supplier"]).tolist()])
    suppliers = (looks[options["end_need"]] - looks[options["first_need"]]).mean()
    return float(2 - shop.operations["is_simple"].mean() + suppliers * (1.0 if len(shop.stretches) else 0.1))


def _whole_rounds(tasks: float, threads: int) -> int:
    """About that many tasks, at least two, in a number that keeps all threads busy to the end."""
    threads = max(threads, 2)
    return threads * max(1, round(tasks / threads))
