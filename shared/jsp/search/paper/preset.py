"""The published settings and assimilation (Yang, Kang, Liu and Sun, 2017)."""

from dataclasses import replace
from functools import partial

import numpy as np

from jsp.search.construction.first_plans import FirstPlans
from jsp.search.country import Country, decode
from jsp.search.empires import Empire, Measure, compete, found_empires
from jsp.search.kernels.compilation import Array
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.local_search.tabu.published_moves import PublishedGraph
from jsp.search.local_search.tabu.search import Tabu
from jsp.search.paper.crossing import FULL_ACTIVE, Genes, best_child
from jsp.search.paper.full_active import decode_fully, new_decoder
from jsp.search.paper.pox import mutated
from jsp.search.running.task_pool import Outcome, TaskPool
from jsp.search.shop.kinds import is_plain, is_textbook
from jsp.search.shop.tables import Shop

COUNTRIES = 100
IMPERIALISTS = 10
GENERATIONS = 200
CROSSOVER_RATE = 0.8
MUTATION_RATE = 0.1
CROSSINGS = 200
# The paper leaves these open; docs/algorithm.md says how they were chosen.
IMPERIALIST_RATE = 0.8
TABU_MOVES = 8000
CYCLE = 50


class PaperPreset:
    """HICATS as published. Its moves are defined for textbook shops; others get the default's."""

    compete = staticmethod(compete)

    def __init__(self, shop: Shop, first_plans: FirstPlans, search: Tabu | Annealing) -> None:
        self._shop = shop
        self._first_plans = first_plans
        self._generation = 0
        self._textbook = is_textbook(shop)
        self._search = search._replace(budget=TABU_MOVES * (1 if is_plain(shop) else len(shop.operations)))
        if self._textbook:
            self._search = Tabu(PublishedGraph, search.goal, TABU_MOVES)

    def found(self, pool: TaskPool, measure: Measure, rng: np.random.Generator) -> list[Empire]:
        """Random operation strings."""
        results = pool.run([self._random_country] * COUNTRIES)
        if results is None:
            return []
        return found_empires([country for (country,) in results], IMPERIALISTS, measure, rng)

    def assimilate(self, empires: list[Empire], pool: TaskPool, progress: float) -> bool:
        """Empires work side by side; within one, each pair of colonies follows the last."""
        if isinstance(self._search, Tabu):
            self._search = self._search._replace(width=self._generation // CYCLE + 1)
        self._generation += 1
        by_size = sorted(empires, key=lambda empire: -len(empire.colonies))
        results = pool.run(partial(self._assimilate_empire, empire) for empire in by_size)
        for empire, countries in zip(by_size, results or [], strict=False):
            empire.imperialist, *empire.colonies = countries
        return results is not None

    def welcome(self, empire: Empire, immigrant: Country) -> None:
        """An immigrant replaces the weakest colony."""
        empire.settle(
            max(range(len(empire.colonies)), key=lambda place: empire.colonies[place].cost), immigrant
        )

    def warm_up(self, rng: np.random.Generator, halt: Array) -> None:
        """Call each of this preset's kernels once."""
        (country,), _ = self._random_country(rng, halt)
        genes = Genes(country.order, country.nodes)
        self._search.improve(self._shop, best_child(self._shop, genes, genes, 1, rng, halt), rng, halt)

    def _random_country(self, rng: np.random.Generator, _halt: Array) -> Outcome:
        country = self._first_plans.at_random(rng)
        if self._textbook:
            string = country.order.copy()
            decode_fully(self._shop, string, new_decoder(self._shop), FULL_ACTIVE)
            country = decode(self._shop, string, country.nodes)
        return [country], 0

    def _assimilate_empire(self, empire: Empire, rng: np.random.Generator, halt: Array) -> Outcome:
        empire = replace(empire, colonies=[empire.colonies[n] for n in rng.permutation(len(empire.colonies))])
        moves = 0
        for place in range(0, len(empire.colonies), 2):
            if halt[0] or empire.imperialist.cost <= self._search.goal:
                break
            pair = empire.colonies[place : place + 2]
            with_imperialist = len(pair) == 1 or rng.random() < IMPERIALIST_RATE
            child = self._breed(pair[0], empire.imperialist if with_imperialist else pair[1], rng, halt)
            child, made = self._search.improve(self._shop, child, rng, halt)
            moves += made
            empire.settle(place + int(pair[-1].cost > pair[0].cost), child)
        return empire.countries, moves

    def _breed(self, colony: Country, partner: Country, rng: np.random.Generator, halt: Array) -> Country:
        order = colony.order
        if colony.cost == partner.cost or rng.random() < MUTATION_RATE:
            order = mutated(self._shop, order, rng)
        if rng.random() >= CROSSOVER_RATE:
            return decode(self._shop, order, colony.nodes)
        parents = Genes(order, colony.nodes), Genes(partner.order, partner.nodes)
        return best_child(self._shop, *parents, CROSSINGS, rng, halt)
