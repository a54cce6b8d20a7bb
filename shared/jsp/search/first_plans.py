"""Plans made without search: by dispatching rules, or at random."""

import numpy as np

from jsp.search.compiled import INDEX, Array
from jsp.search.country import Country, order_by
from jsp.search.dispatch import Rule, dispatch
from jsp.search.pins import decode_around_pins, seat_pins
from jsp.search.shop.routes import latest_starts, work_left
from jsp.search.shop.tables import NEVER, UNPINNED, Shop

# How many waiting operations a machine weighs against each other.
_LOOK = 128


class FirstPlans:
    """Makes plans for one shop. Threads may share it."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        operations = shop.operations
        self._seats = seat_pins(shop)
        self._work_left = work_left(shop)
        self._pin_ends = np.where(
            operations["pin"] == UNPINNED, np.inf, operations["pin"] + operations["shortest"]
        )
        self._mean_work = max(1.0, operations["shortest"].mean())
        self._job_weight = np.bincount(operations["job"], weights=operations["weight"])[operations["job"]]

    def baseline(self) -> Country:
        """Earliest due date first, or first come, first served where there are no due dates."""
        operations = self._shop.operations
        has_dues = (operations["due"] != NEVER).any()
        dues = np.where(operations["due"] == NEVER, np.inf, operations["due"])
        firsts = np.flatnonzero(np.diff(operations["job"], prepend=-1))
        job_dues = np.minimum.reduceat(dues, firsts)[operations["job"]]
        # A part with no date of its own is as urgent as its assembly.
        job_dues = np.where(np.isinf(job_dues), latest_starts(self._shop, dues), job_dues)
        keys = job_dues if has_dues else operations["release"][firsts][operations["job"]]
        return self._dispatched(Rule(np.minimum(keys, NEVER), np.zeros(len(keys)), 0.0, 1))

    def dispatched(self, rng: np.random.Generator | None = None) -> Country:
        """By a rule that suits the objective; with `rng`, by a random variation of it."""
        shop, operations = self._shop, self._shop.operations
        spread, slowness, patience, thrift = (0.0, 1.0, 4.0, 4.0) if rng is None else _draw_parameters(rng)
        noise = np.zeros(len(operations)) if rng is None else rng.normal(size=len(operations))
        last_call = float(shop.horizon + slowness * self._work_left.max())
        deadlines = np.minimum(
            self._pin_ends, np.where(operations["weight"] > 0, operations["due"], last_call)
        )
        # Work takes longer than its duration, for it waits in queues and for shifts.
        latest = latest_starts(shop, deadlines / slowness) * slowness + spread * self._mean_work * noise
        bias = np.zeros(len(operations))
        if self._job_weight.any():
            # The apparent tardiness cost rule (Vepsalainen and Morton, 1987), in logarithms.
            weight = np.where(self._job_weight > 0, self._job_weight, self._job_weight.max())
            work = operations["shortest"] + self._work_left * 0.25 + 1
            bias = patience * self._mean_work * np.log(work / weight)
        is_plain = not (bias.any() or shop.setups.any() or len(shop.options) > len(operations))
        return self._dispatched(Rule(latest, bias, thrift, 1 if is_plain else _LOOK))

    def at_random(self, rng: np.random.Generator) -> Country:
        """A random operation string, with random machines."""
        shop, operations = self._shop, self._shop.operations
        keys = rng.random(len(operations))
        keys = keys[np.lexsort((keys, operations["job"]))]
        options = shop.options[rng.integers(operations["first_option"], operations["end_option"])]
        unit = rng.integers(options["first_unit"], options["end_unit"]).astype(INDEX)
        return self._decoded(order_by(shop, keys), unit)

    def _dispatched(self, rule: Rule) -> Country:
        return self._decoded(
            *dispatch(self._shop, rule._replace(latest_start=rule.latest_start.astype(float)))
        )

    def _decoded(self, order: Array, unit: Array) -> Country:
        unit[list(self._seats)] = list(self._seats.values())
        return decode_around_pins(self._shop, order, unit)


def _draw_parameters(rng: np.random.Generator) -> tuple[float, float, float, float]:
    spread, slowness, patience, thrift = np.exp(
        rng.uniform(np.log([0.05, 1, 1, 0.5]), np.log([2, 6, 200, 100]))
    )
    return float(spread), float(slowness), float(patience), float(thrift)
