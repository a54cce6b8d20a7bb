"""Plans made without search: by dispatching rules, or at random."""

import numpy as np

from jsp.search.construction.dispatch import dispatch
from jsp.search.construction.dispatch_weights import USUAL, DispatchWeights, FollowingWeights, tune, varied
from jsp.search.construction.ordering import order_by
from jsp.search.construction.pins import assign_pins, pin_ends
from jsp.search.construction.priorities import Rule
from jsp.search.construction.rough_cut.pricing import RoughCut
from jsp.search.construction.routes import latest_starts, work_left
from jsp.search.country import Country, decode
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import NEVER, Shop
from jsp.search.timing.timetable import new_nodes

# A machine weighs at least this many waiting operations, and more as far as the looks in all allow.
_LEAST_LOOK, _ALL_LOOKS = 48, 6_000_000
_NO_HALT = np.zeros(1, np.bool_)


class FirstPlans:
    """Makes plans for one shop. Threads may share it."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        operations = shop.operations
        self._pin_units = assign_pins(shop)
        self._work_left = work_left(shop)
        self._pin_ends = pin_ends(shop)
        self._pin_starts = latest_starts(shop, self._pin_ends)
        self._leads_to_pin = np.isfinite(self._pin_starts)
        self._mean_work = max(1.0, operations["shortest"].mean())
        self._slope = _slopes(shop)
        weight = np.bincount(operations["job"], weights=operations["weight"])[operations["job"]]
        # A job with no date may be a part of the most urgent one.
        self._dispatch_weight = np.where(weight > 0, weight, weight.max())
        self._look = max(_LEAST_LOOK, _ALL_LOOKS // len(operations))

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
        return self._dispatched(Rule(np.minimum(keys, float(NEVER)), np.zeros(len(keys))))

    def dispatched(
        self, weights: DispatchWeights = USUAL, rng: np.random.Generator | None = None, halt: Array = _NO_HALT
    ) -> Country:
        """By a rule that suits the objective; `rng` adds noise to the priorities."""
        shop, operations = self._shop, self._shop.operations
        job = operations["job"]
        lead = weights.slope * self._slope
        if rng is not None:
            lead = lead + weights.noise * (rng.normal(size=len(job)) + rng.normal(size=job[-1] + 1)[job])
        last_call = float(
            shop.horizon + weights.lead_time_factor * self._work_left.max() + self._mean_work * lead.max()
        )
        deadlines = np.minimum(
            self._pin_ends, np.where(operations["weight"] > 0, operations["due"], last_call)
        )
        latest = (
            latest_starts(shop, deadlines / weights.lead_time_factor) * weights.lead_time_factor
            - self._mean_work * lead
        )
        bias = operations["shortest"] * float(weights.duration_weight)
        if self._dispatch_weight.any():
            # The apparent tardiness cost rule (Vepsalainen and Morton, 1987), in logarithms.
            work = operations["shortest"] + self._work_left * weights.remaining_work_share + 1
            bias += weights.lookahead * self._mean_work * np.log(work / self._dispatch_weight)
        waste = float(weights.setup_weight)
        rule = Rule(latest, bias, self._look, waste, waste, float(weights.next_queue_weight), waste)
        return self._dispatched(self._pins_first(rule, weights.pin_urgency), halt)

    def following(self, plan: RoughCut, weights: FollowingWeights, halt: Array = _NO_HALT) -> Country:
        """By a rule that keeps near to a rough-cut plan."""
        durations, edges = self._shop.operations["shortest"], plan.edges
        periods = np.minimum(
            plan.starts, np.where(self._leads_to_pin, plan.period_at(self._pin_starts), np.inf)
        )
        lead = weights.job_weight * np.log(self._dispatch_weight)
        lead -= weights.shortness * np.log(durations + 0.2 * self._mean_work)
        rule = Rule(
            latest_start=periods * (edges[-1] - edges[0]) / (len(edges) - 1),
            bias=weights.duration_weight * durations - self._mean_work * lead,
            look=self._look,
            setup_weight=weights.setup_weight,
            slower_weight=weights.slower_weight,
            next_queue_weight=weights.next_queue_weight,
            tie_up_weight=weights.tie_up_weight,
            overdue_weight=min(1.0, weights.overdue_weight),
            urgency_weight=weights.urgency_weight * self._mean_work,
            urgency=plan.urgency,
            edges=edges,
        )
        return self._dispatched(self._pins_first(rule, weights.pin_urgency), halt)

    def tuned(self, tries: int, rng: np.random.Generator, halt: Array) -> Country:
        """The best of that many dispatched plans, each by a variation of the best weights so far."""
        return tune(
            lambda weights: self.dispatched(weights, rng, halt), varied(USUAL, rng), tries, rng, halt
        )[0]

    def at_random(self, rng: np.random.Generator) -> Country:
        """A random operation string, with random machines."""
        shop, operations = self._shop, self._shop.operations
        keys = rng.random(len(operations))
        keys = keys[np.lexsort((keys, operations["job"]))]
        nodes = new_nodes(len(operations))
        nodes["option"] = rng.integers(operations["first_option"], operations["end_option"])
        options = shop.options[nodes["option"]]
        nodes["unit"], nodes["joins"] = rng.integers(options["first_unit"], options["end_unit"]), True
        nodes["unit"][list(self._pin_units)] = list(self._pin_units.values())
        return decode(shop, order_by(shop, keys), nodes)

    def _pins_first(self, rule: Rule, urgency: float) -> Rule:
        rule.bias[self._leads_to_pin] = rule.bias.min() - urgency * self._mean_work
        return rule

    def _dispatched(self, rule: Rule, halt: Array = _NO_HALT) -> Country:
        order, nodes, *_ = dispatch(self._shop, rule, self._pin_units, halt)
        if self._pin_units:
            # A pinned operation was taken when its time came, even if its parts had not.
            own = nodes[: len(order)]
            keys = np.lexsort((np.argsort(order), own["unit"], own["start"] < own["end"], own["start"]))
            order = order_by(self._shop, keys.argsort())
        return decode(self._shop, order, nodes)


def _slopes(shop: Shop) -> Array:
    """For each operation, how much of its job's work lies on machines that routes reach late (Palmer, 1965).

    Such jobs should start first, to feed those machines. Where routes are random, it is near 0.
    """
    operations = shop.operations
    job, machine = operations["job"], shop.options["machine"][operations["first_option"]]
    stage = (np.arange(len(job)) - np.searchsorted(job, job) + 0.5) / np.bincount(job)[job] - 0.5
    machine_stage = np.bincount(machine, weights=stage) / np.maximum(np.bincount(machine), 1)
    work = operations["shortest"] / max(1.0, operations["shortest"].mean())
    return np.bincount(job, weights=work * machine_stage[machine])[job]
