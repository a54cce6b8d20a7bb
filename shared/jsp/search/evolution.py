"""The HICATS loop, which both presets share."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from jsp.search.country import Country
from jsp.search.crew import Crew
from jsp.search.empires import Empire, compete, found_empires


class Preset(Protocol):
    """The replaceable parts of the loop. Each gives up, with None or False, when the crew is halted."""

    empire_count: int

    def first_countries(self, crew: Crew) -> list[Country] | None:
        """The founding population."""

    def welcome(self, empire: Empire, immigrant: Country) -> None:
        """Take in a country from another search."""

    def assimilate(self, empires: list[Empire], crew: Crew, progress: float) -> bool:
        """Draw colonies towards their imperialists and improve them. `progress` runs from 0 to 1."""


class Surroundings(Protocol):
    """What the loop asks of whoever runs it."""

    def measure(self, country: Country) -> float:
        """One number for a country, by which empires are weighed."""

    def progress(self) -> float:
        """How far the search has come, from 0 to 1."""

    def immigrants(self) -> list[Country]:
        """Countries that have arrived from other searches."""


def evolve(
    preset: Preset, empires: list[Empire], crew: Crew, world: Surroundings, rng: np.random.Generator
) -> Iterator[list[Empire]]:
    """Yield the empires, founded first if there are none, and again after each generation, until halted."""
    if not empires:
        countries = preset.first_countries(crew)
        if countries is None:
            return
        empires = found_empires(countries, preset.empire_count, world.measure, rng)
    yield empires
    while preset.assimilate(empires, crew, world.progress()):
        compete(empires, world.measure, rng)
        for immigrant in world.immigrants():
            if all(immigrant.cost != country.cost for empire in empires for country in empire.countries):
                preset.welcome(empires[rng.integers(len(empires))], immigrant)
        yield empires
