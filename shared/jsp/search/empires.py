"""Empires: how they are founded, how they compete for colonies, and how they collapse."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jsp.search.country import Country
from jsp.search.kernels.compilation import Array

# The share that the colonies' mean cost has in an empire's total cost.
COLONY_SHARE = 0.1

Measure = Callable[[Country], float]


@dataclass(eq=False)
class Empire:
    """An imperialist and its colonies, none of which is better than it."""

    id: int
    imperialist: Country
    colonies: list[Country]

    @property
    def countries(self) -> list[Country]:
        """The imperialist, then the colonies."""
        return [self.imperialist, *self.colonies]

    def total_cost(self, measure: Measure) -> float:
        """The imperialist's cost plus a share of the colonies' mean."""
        colonies = self.colonies or [self.imperialist]
        return measure(self.imperialist) + COLONY_SHARE * sum(map(measure, colonies)) / len(colonies)

    def settle(self, place: int, country: Country) -> None:
        """Put a country in a colony's place; if it beats the imperialist, the two change roles."""
        if country.cost < self.imperialist.cost:
            country, self.imperialist = self.imperialist, country
        self.colonies[place] = country

    def annex(self, country: Country) -> None:
        """Take in one more country."""
        self.colonies.append(country)
        self.settle(-1, country)


def powers(costs: list[float]) -> Array:
    """Shares that sum to 1, each in proportion to how far a cost lies below the worst."""
    margins = max(costs) - np.array(costs, np.float64)
    return margins / margins.sum() if margins.any() else np.full(len(costs), 1 / len(costs))


def found_empires(
    countries: list[Country], count: int, measure: Measure, rng: np.random.Generator
) -> list[Empire]:
    """Make the best countries imperialists, and deal them the rest at random: one each, then by power."""
    ranked = sorted(countries, key=lambda country: country.cost)
    count = max(1, min(count, len(ranked) // 2))
    imperialists, colonies = ranked[:count], [ranked[count + n] for n in rng.permutation(len(ranked) - count)]
    # Rounding the running total, not each share, deals exactly all colonies.
    by_power = np.cumsum(powers(list(map(measure, imperialists)))) * (len(colonies) - count)
    edges = [0, *(np.rint(by_power).astype(int) + np.arange(1, count + 1))]
    return [Empire(n + 1, imperialists[n], colonies[edges[n] : edges[n + 1]]) for n in range(count)]


def compete(empires: list[Empire], measure: Measure, rng: np.random.Generator) -> None:
    """One empire, more likely a strong one, takes the weakest empire's weakest colony.

    Any empire then left without colonies collapses, and the winner takes its imperialist too.
    """
    costs = [empire.total_cost(measure) for empire in empires]
    weakest = empires[int(np.argmax(costs))]
    rivals = [number for number, empire in enumerate(empires) if empire is not weakest]
    if not rivals:
        return
    luck = powers(costs) - rng.random(len(empires))
    winner = empires[max(rivals, key=lambda number: luck[number])]
    if weakest.colonies:
        colony = max(weakest.colonies, key=lambda country: country.cost)
        weakest.colonies.remove(colony)
        winner.annex(colony)
    for empire in [empire for empire in empires if not empire.colonies and empire is not winner]:
        winner.annex(empire.imperialist)
        empires.remove(empire)


def secede(empires: list[Empire], number: int, rng: np.random.Generator) -> None:
    """Found an empire with this id from two colonies of the largest, if it can spare them."""
    largest = max(empires, key=lambda empire: len(empire.colonies))
    if len(largest.colonies) > 2:
        rebels = [largest.colonies.pop(rng.integers(len(largest.colonies))) for _ in range(2)]
        imperialist, colony = sorted(rebels, key=lambda country: country.cost)
        empires.append(Empire(number, imperialist, [colony]))
