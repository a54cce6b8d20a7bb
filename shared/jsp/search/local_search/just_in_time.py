"""Holding work back, so that orders start late and then pass through the shop without waiting.

Putting every step off as far as it goes only mirrors the queues of an early plan: an order's last step goes
to its due date, while a bottleneck keeps its first one early. So orders then keep their late starts, a short
annealing brings their ends forward, and their first steps close up again.
"""

import numpy as np

from jsp.search.construction.holding_back import postponed
from jsp.search.country import Country, seen_in
from jsp.search.kernels.compilation import Array
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.shop.criteria import Cost, Measures
from jsp.search.shop.tables import NEVER, Shop

_ROUNDS = 24
# The effort of all rounds together, about a third of a second, and a round's least and most per operation.
_EFFORT, _ROUND_EFFORT = 8_000_000, (400, 2500)
_IN_TIME = Cost(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


def just_in_time(shop: Shop, country: Country, margin: int) -> Country:
    """The plan with work put off, while each job ends `margin` before its due date, or as soon as it did."""
    operations, objective = shop.operations, Measures(*shop.criteria[0])
    last_end = int(country.measures.makespan) if objective.makespan else shop.horizon
    job_ends = np.where(operations["due"] == NEVER, 0, np.minimum(operations["due"] - margin, last_end))
    deadlines = np.where(operations["is_last"], np.maximum(job_ends, country.nodes["end"]), NEVER)
    keeps_sequences = bool(len(shop.planned) and (objective.moves or shop.planned["frozen"].any()))
    country = postponed(shop, country, NEVER, deadlines, may_overtake=not keeps_sequences)
    budget = int(np.clip(_EFFORT / _ROUNDS / len(operations), *_ROUND_EFFORT)) * len(operations)
    search = Annealing(_IN_TIME, _IN_TIME, budget, acceptance_rate=0.05)
    rng, halt = np.random.default_rng(0), np.zeros(1, np.bool_)
    for _ in range(0 if keeps_sequences else min(_ROUNDS, _EFFORT // budget)):
        hurried = _with_late_starts(shop, country, deadlines)
        sooner, _ = search.improve(hurried, seen_in(hurried, country), rng, halt)
        if sooner.cost.missed or sooner.cost.first:
            break
        ends = np.where(operations["is_last"], sooner.nodes["end"], NEVER)
        closed_up = postponed(shop, sooner, NEVER, ends, may_overtake=True)
        # Without the late starts, people may be chosen otherwise, and then a job can end later.
        if not closed_up.cost.missed and (closed_up.nodes["end"] <= deadlines).all():
            country = closed_up
    return country


def _with_late_starts(shop: Shop, country: Country, deadlines: Array) -> Shop:
    """The shop in which jobs start no sooner than in this plan, keep their deadlines, and hurry to end."""
    operations = shop.operations.copy()
    is_last, is_first = operations["is_last"], np.roll(operations["is_last"], 1)
    operations["release"][is_first] = country.nodes["start"][is_first]
    operations["due"], operations["weight"], operations["end_counts"] = deadlines, is_last, is_last
    criteria = Measures(tardiness=1), Measures(), Measures(setup=1, backup=1, ends=1), Measures()
    return shop._replace(
        operations=operations, planned=shop.planned[:0], criteria=np.array(criteria, np.float64)
    )
