"""The default where there is time for a varied population."""

from collections import Counter
from functools import partial

import numpy as np

from jsp.search.construction.preparation import Preparation
from jsp.search.country import Country, seen_in
from jsp.search.default.blending import blend
from jsp.search.default.easing import eased
from jsp.search.default.founding import Founding
from jsp.search.default.methods import Method, cooled, improved
from jsp.search.default.sizing import Sizing
from jsp.search.default.survival import distances, ranked, regroup
from jsp.search.empires import Empire, Measure, compete, found_empires, secede
from jsp.search.kernels.compilation import Array
from jsp.search.running.task_pool import Outcome, Task, TaskPool
from jsp.search.shop.tables import Shop

_PULL = 0.3, 0.7
# With fewer empires than this, one is founded anew.
_LEAST_EMPIRES = 4


class PopulationPreset:
    """Countries have children, and those that are good and unlike the rest live on.

    An empire improves its children by one method, which follows from its id, and keeps those that live on.
    So the method that suits the shop gains countries, and with them the processors.
    """

    def __init__(self, prepared: Preparation, sizing: Sizing, rng: np.random.Generator) -> None:
        self._founding = Founding(prepared, sizing)
        self._prepared = prepared
        self._shop = prepared.encoding.shop
        self._sizing = sizing
        self._rng = rng
        self._scale: float | None = None
        self._last_id = 0
        # The empire of each child that the pool has been asked for and has not handed back.
        self._homes: list[Empire] = []

    def found(self, pool: TaskPool, measure: Measure, rng: np.random.Generator) -> list[Empire]:
        """See `Founding`."""
        countries = self._founding.countries(pool)
        return found_empires(countries, self._sizing.empires, measure, rng) if countries else []

    def welcome(self, empire: Empire, immigrant: Country) -> None:
        """An immigrant joins as one more; the next generation decides who stays."""
        empire.annex(immigrant)

    def assimilate(self, empires: list[Empire], pool: TaskPool, progress: float) -> bool:
        """Each country has a child in turn, as far as a generation has time."""
        sizing = self._sizing
        members = [(empire, country) for empire in empires for country in empire.countries]
        everyone = [country for _, country in members]
        self._last_id = max(self._last_id, *(empire.id for empire in empires))
        if self._scale is None:
            # The first plan is as far from the population as unrelated good plans are from each other.
            self._scale = distances([self._prepared.first, *everyone])[0, 1:].mean()
        wanted = sizing.offspring + sizing.ahead - len(self._homes)
        parents = [members[number] for number in np.resize(self._rng.permutation(len(members)), wanted)]
        leader = min(members, key=lambda member: member[1].cost)
        # Once the objective is at its bound, tie-breaks are left, which only the local search works on.
        is_open = leader[1].cost.first > self._prepared.bound.first
        methods = sizing.methods if is_open else (sizing.local_search,)
        view = eased(self._shop, progress) if is_open and sizing.breeding.eases else self._shop
        tasks: list[Task] = [
            partial(
                self._child,
                view,
                country,
                self._guide(empire, country, everyone),
                cooled(self._method(empire, methods), 1 - progress),
            )
            for empire, country in parents
        ]
        if methods != (sizing.local_search,) or view is not self._shop:
            # Children then neglect the tie-breaks or the true cost, so the leader is polished for both.
            parents[-1] = leader
            tasks[-1] = partial(improved, self._shop, leader[1], cooled(sizing.local_search, 0))
        # A search that goes on with more time than it began with has room for new founders.
        missing = min(sizing.offspring, max(0, sizing.countries - len(members)))
        results = pool.run([self._founding.founder] * missing + tasks[missing:], sizing.ahead)
        if results is None:
            return False
        homes = [home if home in empires else empires[0] for home in self._homes]
        homes += [empire for empire, _ in parents]
        children = [(home, child) for home, (child,) in zip(homes, results, strict=False)]
        self._homes = homes[len(children) :]
        # Children come first, so that of two equal countries the newer lives on.
        rivals = ranked(children + members, None if view is self._shop else view)
        room = min(sizing.countries, len(members) + missing)
        regroup(empires, rivals, room, sizing.spacing * self._scale * (1 - progress))
        return True

    def compete(self, empires: list[Empire], measure: Measure, rng: np.random.Generator) -> None:
        """As published. Then a fallen empire is founded anew, with the method that has fewest countries."""
        compete(empires, measure, rng)
        if len(empires) < min(self._sizing.empires, _LEAST_EMPIRES):
            count = len(self._sizing.methods)
            users = Counter(empire.id % count for empire in empires for _ in empire.countries)
            free_ids = range(self._last_id + 1, self._last_id + 1 + count)
            self._last_id = min(free_ids, key=lambda number: users[number % count])
            secede(empires, self._last_id, rng)

    def _method(self, empire: Empire, methods: tuple[Method, ...]) -> Method:
        return methods[empire.id % len(methods)]

    def _guide(self, empire: Empire, country: Country, everyone: list[Country]) -> Country:
        """Whom a country moves towards: its imperialist, or any other country."""
        if country is not empire.imperialist and self._rng.random() < self._sizing.breeding.loyalty:
            return empire.imperialist
        others = [other for other in everyone if other is not country] or everyone
        return others[self._rng.integers(len(others))]

    def _child(
        self,
        view: Shop,
        country: Country,
        guide: Country,
        method: Method,
        rng: np.random.Generator,
        halt: Array,
    ) -> Outcome:
        breeding = self._sizing.breeding
        pull, scatter = rng.uniform(*_PULL), rng.uniform(0, breeding.scatter)
        start = blend(view, country, guide, pull, scatter, breeding.job_scatter, rng)
        child, moves = method.improve(view, start, rng, halt)
        return [child if view is self._shop else seen_in(self._shop, child)], moves
