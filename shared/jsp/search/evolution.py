"""The HICATS loop, which both presets share."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from jsp.search.country import Country
from jsp.search.empires import Empire, Measure
from jsp.search.running.task_pool import TaskPool


class Preset(Protocol):
    """The replaceable parts of the loop. Each gives up, with no empires or False, when the pool is halted."""

    def found(self, pool: TaskPool, measure: Measure, rng: np.random.Generator) -> list[Empire]:
        """The first empires."""

    def welcome(self, empire: Empire, immigrant: Country) -> None:
        """Take in a country from another search."""

    def assimilate(self, empires: list[Empire], pool: TaskPool, progress: float) -> bool:
        """Draw colonies towards their imperialists and improve them. `progress` runs from 0 to 1."""

    def compete(self, empires: list[Empire], measure: Measure, rng: np.random.Generator) -> None:
        """Let strong empires take from weak ones."""


class Environment(Protocol):
    """What the loop asks of whoever runs it."""

    def measure(self, country: Country) -> float:
        """One number for a country, by which empires are weighed."""

    def progress(self) -> float:
        """How far the search has come, from 0 to 1."""

    def immigrants(self) -> list[Country]:
        """Countries that have arrived from other searches."""


def evolve(
    preset: Preset, empires: list[Empire], pool: TaskPool, environment: Environment, rng: np.random.Generator
) -> Iterator[list[Empire]]:
    """Yield the empires, founded first if there are none, and again after each generation, until halted."""
    empires = empires or preset.found(pool, environment.measure, rng)
    if not empires:
        return
    yield empires
    while preset.assimilate(empires, pool, environment.progress()):
        preset.compete(empires, environment.measure, rng)
        for immigrant in environment.immigrants():
            if all(immigrant.cost != country.cost for empire in empires for country in empire.countries):
                preset.welcome(empires[rng.integers(len(empires))], immigrant)
        yield empires
