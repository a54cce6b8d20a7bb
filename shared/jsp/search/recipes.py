"""The weights in a dispatching rule. No one set suits all shops, so the search tries variations."""

from typing import NamedTuple

import numpy as np

_LEAST, _MOST = 1e-3, 1e4


class Recipe(NamedTuple):
    """How much each consideration counts when a machine chooses.

    Attributes
    ----------
    slowness
        How many times its duration work is expected to take, with queues and closed hours.
    brevity
        The preference for short operations.
    thrift, foresight
        See `dispatch.Rule`.
    slope
        The head start of jobs whose work lies mostly on the later machines.
    patience
        How far ahead of its due date a job's weight begins to count.
    breadth
        How far a job's weight is spread over its later steps.
    shake
        Random change to the priorities, in mean durations.
    """

    slowness: float
    brevity: float
    thrift: float
    foresight: float
    slope: float
    patience: float
    breadth: float
    shake: float

    def varied(self, rng: np.random.Generator) -> "Recipe":
        """This recipe with about half of its weights changed, each by a factor of about 2."""
        factors = np.exp(rng.normal(size=len(self)) * rng.integers(2, size=len(self)))
        return Recipe(*np.clip(np.array(self) * factors, _LEAST, _MOST).tolist())


USUAL = Recipe(slowness=2, brevity=2, thrift=16, foresight=2, slope=8, patience=16, breadth=0.5, shake=0.5)
