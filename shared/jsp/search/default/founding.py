"""The default's first countries."""

from functools import partial

import numpy as np

from jsp.search.construction.preparation import Preparation
from jsp.search.construction.rough_cut.dispatching import Attempt, try_again
from jsp.search.country import Country
from jsp.search.default.backtracking import meet_bound
from jsp.search.default.methods import cooled, improved
from jsp.search.default.sizing import Sizing
from jsp.search.kernels.compilation import Array
from jsp.search.running.task_pool import Outcome, Task, TaskPool
from jsp.search.shop.kinds import is_textbook

_PRICED_SHARE = 0.5


class Founding:
    """Dispatched or random plans, improved by local search. Half come from the earlier plan, if any."""

    def __init__(self, prepared: Preparation, sizing: Sizing) -> None:
        self._prepared = prepared
        self._shop = prepared.encoding.shop
        self._sizing = sizing

    @property
    def pays_to_price(self) -> bool:
        """Whether there is time for a rough-cut plan, and lateness for it to share out."""
        return self._sizing.pricing > 0 and self._prepared.first.cost.first > self._prepared.bound.first

    def countries(self, pool: TaskPool) -> list[Country] | None:
        """The founding population, or None if the search has ended."""
        if is_textbook(self._shop):
            pool.run([self._backtracker])
        search, earlier, count = self._sizing.local_search, self._prepared.earlier, self._sizing.countries
        tasks: list[Task] = [self.founder] * count
        if earlier is not None:
            heats = np.arange(0, count, 2) / count
            tasks[::2] = (partial(improved, self._shop, earlier, cooled(search, heat)) for heat in heats)
        results = pool.run(tasks)
        return None if results is None else [country for (country,) in results]

    def founder(self, rng: np.random.Generator, halt: Array) -> Outcome:
        """One more country, from no other."""
        sizing, plans = self._sizing, self._prepared.first_plans
        if rng.random() < sizing.random_share:
            country = plans.at_random(rng)
        elif self.pays_to_price and (not sizing.spacing or rng.random() < _PRICED_SHARE):
            first = Attempt(self._prepared.first)
            country = try_again(
                self._shop, plans, first, sizing.pricing, sizing.dispatches, rng, halt
            ).country
        else:
            country = plans.tuned(sizing.dispatches, rng, halt)
        search = sizing.local_search._replace(budget=int(sizing.local_search.budget * sizing.founding))
        return improved(self._shop, country, search, rng, halt)

    def _backtracker(self, _rng: np.random.Generator, halt: Array) -> Outcome:
        country = meet_bound(self._shop, int(self._prepared.bound.first), self._sizing.backtracking, halt)
        return [country] if country else [], 0
