"""The default's founding and assimilation."""

from functools import partial

import numpy as np

from jsp.search.compiled import Array
from jsp.search.country import Country
from jsp.search.crew import Crew
from jsp.search.default.blending import blend
from jsp.search.default.sizing import Sizing
from jsp.search.default.survival import distances, survivors
from jsp.search.empires import Empire
from jsp.search.first_plans import FirstPlans
from jsp.search.shop.tables import Shop
from jsp.search.tabu.search import improve


class DefaultPreset:
    """Every country has a child each generation, and those that are good and unlike the rest live on."""

    def __init__(self, shop: Shop, first_plans: FirstPlans, sizing: Sizing, rng: np.random.Generator) -> None:
        self.empire_count = sizing.empires
        self._shop = shop
        self._first_plans = first_plans
        self._sizing = sizing
        self._rng = rng
        self._spacing = 0.0

    def first_countries(self, crew: Crew) -> list[Country] | None:
        """Dispatched plans, improved by tabu search."""
        results = crew.run([self._founder] * self._sizing.countries)
        if results is None:
            return None
        countries = [country for (country,) in results]
        pairs = len(countries) * (len(countries) - 1)
        self._spacing = self._sizing.spacing * distances(countries).sum() / pairs
        return countries

    def assimilate(self, empires: list[Empire], crew: Crew, progress: float) -> bool:
        """A child belongs to its parent's empire, so an empire grows as far as its children are good."""
        parents = [(empire, country) for empire in empires for country in empire.countries]
        everyone = [country for _, country in parents]
        results = crew.run(
            partial(self._child, country, self._guide(empire, country, everyone))
            for empire, country in parents
        )
        if results is None:
            return False
        # Children come first, so that of two equal countries the newer lives on.
        countries = [child for (child,) in results] + everyone
        members: dict[Empire, list[Country]] = {}
        for number in survivors(countries, len(parents), self._spacing * (1 - progress)):
            members.setdefault(parents[number % len(parents)][0], []).append(countries[number])
        empires[:] = [empire for empire in empires if empire in members]
        for empire in empires:
            empire.imperialist, *empire.colonies = members[empire]
        return True

    def _guide(self, empire: Empire, country: Country, everyone: list[Country]) -> Country:
        if country is not empire.imperialist and self._rng.random() < 0.3:
            return empire.imperialist
        others = [other for other in everyone if other is not country]
        return others[self._rng.integers(len(others))]

    def _founder(self, rng: np.random.Generator, halt: Array) -> tuple[list[Country], int]:
        best = self._first_plans.dispatched(rng)
        for _ in range(self._sizing.dispatches - 1):
            if halt[0]:
                break
            best = min(best, self._first_plans.dispatched(rng), key=lambda country: country.cost)
        return self._improved(best, rng, halt)

    def _child(
        self, country: Country, guide: Country, rng: np.random.Generator, halt: Array
    ) -> tuple[list[Country], int]:
        return self._improved(blend(self._shop, country, guide, rng.uniform(0.3, 0.7), rng), rng, halt)

    def _improved(self, country: Country, rng: np.random.Generator, halt: Array) -> tuple[list[Country], int]:
        country, moves = improve(self._shop, country, self._sizing.tabu, rng, halt)
        return [country], moves
