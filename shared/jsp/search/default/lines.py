"""The default where the shop is too large for a population: a line of descent for each thread.

An empire is one line. Its imperialist is the best plan on it, and its one colony is where it stands now.
In the largest shops, a team of empires shares a line, and each anneals one region of it.
"""

from functools import partial

import numpy as np

from jsp.search.construction.preparation import Preparation
from jsp.search.construction.rough_cut.dispatching import Attempt, try_again
from jsp.search.country import Country
from jsp.search.default.founding import Founding
from jsp.search.default.methods import cooled, improved
from jsp.search.default.sizing import Sizing
from jsp.search.empires import Empire, Measure
from jsp.search.kernels.compilation import Array
from jsp.search.local_search.annealing.regions import divide, join
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.running.task_pool import Outcome, Task, TaskPool
from jsp.search.shop.tables import Shop

# How far the search has come when rough-cut plans give way to cooling, at the latest, and when that ends.
_PRICED_UNTIL, _COLD_FROM = 0.2, 0.94
_MOST_ATTEMPTS = 24
_CONQUESTS = 8
# The share of worsening moves that a line accepts at first. A region leaves trespasses out of the count.
_ACCEPTANCE_RATE, _REGIONAL_ACCEPTANCE_RATE = 0.05, 0.025


class LinePreset:
    """Lines are dispatched, cooled slowly, and polished. Now and then the leader takes over the rest."""

    def __init__(self, prepared: Preparation, sizing: Sizing, rng: np.random.Generator) -> None:
        self._line_count = sizing.countries
        self._founding = Founding(prepared, sizing)
        self._prepared = prepared
        self._shop = prepared.encoding.shop
        self._sizing = sizing
        self._rng = rng
        self._attempts: list[Attempt] = []
        self._is_pricing = False
        self._progress = self._next_conquest = 0.0

    def found(self, pool: TaskPool, measure: Measure, rng: np.random.Generator) -> list[Empire]:
        """Dispatch by ever better rough-cut plans, or see `Founding`."""
        self._is_pricing = self._founding.pays_to_price and self._prepared.earlier is None
        countries = self._dispatched(pool) if self._is_pricing else self._founding.countries(pool)
        return [Empire(number + 1, country, [country]) for number, country in enumerate(countries or [])]

    def welcome(self, empire: Empire, immigrant: Country) -> None:
        """A line goes on from an immigrant that is better than its best."""
        if immigrant.cost < empire.imperialist.cost:
            _start([empire], [immigrant])

    def assimilate(self, empires: list[Empire], pool: TaskPool, progress: float) -> bool:
        """Take each line one leg further."""
        leg, self._progress = progress - self._progress, progress
        self._is_pricing &= progress + leg < _PRICED_UNTIL and len(self._attempts) < _MOST_ATTEMPTS
        if self._is_pricing:
            if (countries := self._dispatched(pool)) is None:
                return False
            _start(empires, countries)
            return True
        search, all_cool = self._sizing.local_search, all(self._cools(each, progress) for each in empires)
        if isinstance(search, Annealing) and self._sizing.regions > 1 and all_cool:
            return self._cool_in_teams(search, empires, pool, progress)
        results = pool.run(self._leg(empire, progress) for empire in empires)
        for empire, countries in zip(empires, results or [], strict=False):
            _advance(empire, countries)
        return results is not None

    def compete(self, empires: list[Empire], measure: Measure, rng: np.random.Generator) -> None:
        """The weaker half falls, and is founded anew where the leader stands."""
        is_due = self._progress >= self._next_conquest or not self._cools(empires[0], self._progress)
        if self._is_pricing or not is_due:
            return
        self._next_conquest = self._progress + 1 / _CONQUESTS
        last_id = max(empire.id for empire in empires)
        empires.sort(key=lambda empire: empire.countries[-1].cost)
        leader = empires[0]
        leader.imperialist = min((empire.imperialist for empire in empires), key=lambda country: country.cost)
        kept = min(len(empires), max(self._sizing.regions, self._line_count // 2))
        empires[kept:] = (
            Empire(last_id + 1 + number, leader.imperialist, leader.countries[-1:])
            for number in range(self._line_count - kept)
        )

    def _dispatched(self, pool: TaskPool) -> list[Country] | None:
        """One more attempt for each line. Returns the best plans of all attempts."""
        attempts, count = self._attempts, self._line_count
        last, fresh = attempts[0] if attempts else Attempt(self._prepared.first), {}

        def attempt(number: int, rng: np.random.Generator, halt: Array) -> Outcome:
            plans, rounds = self._prepared.first_plans, self._sizing.pricing
            fresh[number] = try_again(self._shop, plans, last, rounds, rounds // 2, rng, halt)
            return [fresh[number].country], 0

        if pool.run(partial(attempt, number) for number in range(count)) is None:
            return None
        attempts += (fresh[number] for number in range(count))
        attempts.sort(key=lambda each: each.country.cost)
        return [each.country for each in attempts[:count]]

    def _cools(self, empire: Empire, progress: float) -> bool:
        """A replan stays near its earlier plan, and a plan that is invalid or optimal has other needs."""
        cost = empire.imperialist.cost
        is_open = not cost.missed and cost.first > self._prepared.bound.first and progress < _COLD_FROM
        return is_open and isinstance(self._sizing.local_search, Annealing) and not len(self._shop.planned)

    def _cool_in_teams(
        self, search: Annealing, empires: list[Empire], pool: TaskPool, progress: float
    ) -> bool:
        """Each team divides its plan into regions, anneals them side by side, and joins them again."""
        size, operations = self._sizing.regions, len(self._shop.operations)
        teams = [empires[first : first + size] for first in range(0, len(empires), size)]
        plans = [min((each.countries[-1] for each in team), key=lambda plan: plan.cost) for team in teams]
        shares = [
            (plan, divide(operations, len(team), self._rng)) for plan, team in zip(plans, teams, strict=True)
        ]
        legs = pool.run(
            self._cooling(search, plan, progress, region) for plan, regions in shares for region in regions
        )
        if legs is None:
            return False
        parts = (last for _, last in legs)
        results = pool.run(
            partial(_joined, self._shop, plan, regions, [next(parts) for _ in regions])
            for plan, regions in shares
        )
        for team, countries in zip(teams, results or [], strict=False):
            for empire in team:
                _advance(empire, countries)
        return results is not None

    def _cooling(self, search: Annealing, country: Country, progress: float, region: range) -> Task:
        is_whole = len(region) == len(country.order)
        rate = (_ACCEPTANCE_RATE if is_whole else _REGIONAL_ACCEPTANCE_RATE) * (1 - progress / _COLD_FROM)
        return partial(search._replace(acceptance_rate=rate, region=region).wander, self._shop, country, rate)

    def _leg(self, empire: Empire, progress: float) -> Task:
        search, country = self._sizing.local_search, empire.countries[-1]
        if isinstance(search, Annealing) and self._cools(empire, progress):
            return self._cooling(search, country, progress, range(len(country.order)))
        if isinstance(search, Annealing) and progress >= _COLD_FROM:
            search = search._replace(polishing_share=0.5, acceptance_rate=0.0)
        return partial(improved, self._shop, empire.imperialist, cooled(search, 1 - progress))


def _joined(shop: Shop, whole: Country, regions: list[range], parts: list[Country], *_: object) -> Outcome:
    """A task for the pool. Regions can still clash, on a unit that had no work after a border."""
    joined, before = join(shop, whole, regions, parts), whole.cost.first
    clashes = joined.cost.first > before + sum(max(0.0, part.cost.first - before) for part in parts)
    return [min(parts, key=lambda part: part.cost) if clashes else joined], 0


def _advance(empire: Empire, leg: list[Country]) -> None:
    """A leg has its best country first, and the one that it ended at last."""
    empire.imperialist = min(leg[0], empire.imperialist, key=lambda country: country.cost)
    empire.colonies = leg[-1:]


def _start(empires: list[Empire], countries: list[Country]) -> None:
    for empire, country in zip(empires, countries, strict=True):
        empire.imperialist, empire.colonies = country, [country]
