"""Dispatching by rough-cut plans, each of which learns from the best attempt before it."""

from typing import NamedTuple

import numpy as np

from jsp.search.construction.dispatch_weights import FollowingWeights, tune
from jsp.search.construction.first_plans import FirstPlans
from jsp.search.construction.rough_cut.capacities import Assumptions
from jsp.search.construction.rough_cut.pricing import rough_cut
from jsp.search.country import Country
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import Shop

_SPREAD = Assumptions(idleness=0.5, queueing=0.3, changeovers=0.15)


class Attempt(NamedTuple):
    """A plan, and the settings that led to it."""

    country: Country
    assumed: Assumptions = Assumptions()
    weights: FollowingWeights = FollowingWeights()


def try_again(
    shop: Shop,
    plans: FirstPlans,
    last: Attempt,
    rounds: int,
    tries: int,
    rng: np.random.Generator,
    halt: Array,
) -> Attempt:
    """Vary the assumptions, seek prices for so many `rounds`, and dispatch so many times by them."""
    assumed = Assumptions(*(np.array(last.assumed) * np.exp(rng.normal(0, _SPREAD))).tolist())
    plan = rough_cut(shop, last.country, assumed, rounds, halt)
    country, weights = tune(lambda each: plans.following(plan, each, halt), last.weights, tries, rng, halt)
    return Attempt(country, assumed, weights)
