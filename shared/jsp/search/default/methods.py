"""The ways in which a country can be improved."""

import numpy as np

from jsp.search.country import Country
from jsp.search.kernels.compilation import Array
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.local_search.reinsertion.search import Reinsertion
from jsp.search.local_search.tabu.search import Tabu
from jsp.search.running.task_pool import Outcome
from jsp.search.shop.tables import Shop

Method = Tabu | Annealing | Reinsertion


def improved(shop: Shop, country: Country, method: Method, rng: np.random.Generator, halt: Array) -> Outcome:
    """A task for the pool."""
    country, moves = method.improve(shop, country, rng, halt)
    return [country], moves


def cooled(method: Method, heat: float) -> Method:
    """An annealing that accepts only that share of the worsening moves. The others have no such setting."""
    if isinstance(method, Annealing):
        return method._replace(acceptance_rate=method.acceptance_rate * heat)
    return method
