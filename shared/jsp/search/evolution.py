"""The HICATS loop, which both presets share."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from jsp.search.country import Country
from jsp.search.crew import Crew
from jsp.search.empires import Empire, Measure, compete, found_empires


class Preset(Protocol):
    """The replaceable parts of the loop. Each gives up, with None or False, when the crew is halted."""

    empire_count: int

    def first_countries(self, crew: Crew) -> list[Country] | None:
        """The founding population."""

    def assimilate(self, empires: list[Empire], crew: Crew, progress: float) -> bool:
        """Draw colonies towards their imperialists and improve them. `progress` runs from 0 to 1."""


def evolve(
    preset: Preset, crew: Crew, measure: Measure, progress: Callable[[], float], rng: np.random.Generator
) -> Iterator[list[Empire]]:
    """Yield the empires once founded, and again after each generation, until the crew is halted."""
    countries = preset.first_countries(crew)
    if countries is None:
        return
    empires = found_empires(countries, preset.empire_count, measure, rng)
    yield empires
    while preset.assimilate(empires, crew, progress()):
        compete(empires, measure, rng)
        yield empires
