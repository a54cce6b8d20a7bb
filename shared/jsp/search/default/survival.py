"""Who lives on: good countries that are not too like a better one (Constantino and Segura, 2022)."""

import numpy as np

from jsp.search.country import Country, seen_in
from jsp.search.empires import Empire
from jsp.search.kernels.compilation import Array, kernel
from jsp.search.shop.tables import Shop

# An operation on another unit counts as this many places out of line.
_OTHER_UNIT = 4


def distances(countries: list[Country]) -> Array:
    """For each pair, the places on their units by which operations differ, summed."""
    units = np.array([country.unit for country in countries])
    ranks = np.array([country.ranks for country in countries], np.int32)
    matrix = np.zeros((len(countries), len(countries)))
    _measure_pairs(units, ranks, matrix)
    return matrix


def ranked(members: list[tuple[Empire, Country]], view: Shop | None) -> list[tuple[Empire, Country]]:
    """The truly best first, and then by their cost in the `view`, if there is one."""
    best, *others = sorted(members, key=lambda member: member[1].cost)
    if view is not None:
        others.sort(key=lambda member: seen_in(view, member[1]).cost)
    return [best, *others]


def regroup(empires: list[Empire], members: list[tuple[Empire, Country]], count: int, spacing: float) -> None:
    """Fill the empires with those of their ranked members that survive, and remove those that have none."""
    living = [members[number] for number in survivors([country for _, country in members], count, spacing)]
    for empire in list(empires):
        if countries := [country for home, country in living if home is empire]:
            empire.imperialist, *empire.colonies = countries
        else:
            empires.remove(empire)


def survivors(countries: list[Country], count: int, spacing: float) -> list[int]:
    """The numbers of those that live on, best first.

    They are chosen in the order given. Where too few keep the spacing, the remotest live on.
    """
    matrix = distances(countries)
    left = list(range(len(countries)))
    nearest = np.full(len(countries), np.inf)
    chosen: list[int] = []
    while len(chosen) < count:
        apart = next((number for number in left if nearest[number] > spacing), None)
        chosen.append(max(left, key=lambda number: nearest[number]) if apart is None else apart)
        left.remove(chosen[-1])
        nearest = np.minimum(nearest, matrix[chosen[-1]])
    return sorted(chosen, key=lambda number: countries[number].cost)


@kernel
def _measure_pairs(units: Array, ranks: Array, matrix: Array) -> None:
    for first in range(len(units)):
        for second in range(first):
            total = 0
            for op in range(units.shape[1]):
                apart = abs(ranks[first, op] - ranks[second, op])
                total += apart if units[first, op] == units[second, op] else _OTHER_UNIT
            matrix[first, second] = matrix[second, first] = total
