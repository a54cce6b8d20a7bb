"""Which waiting operation a free unit takes."""

from typing import NamedTuple

import numpy as np

from jsp.search.construction.simulation import Simulation, last_on
from jsp.search.kernels.compilation import Array, Record, signed, step
from jsp.search.kernels.heap import remove
from jsp.search.shop.tables import Shop
from jsp.search.timing.calendars import least_run_of, work_span
from jsp.search.timing.changeovers import available_from, changeover


class Rule(NamedTuple):
    """How a machine chooses: of about the `look` operations with the least `latest_start`, the least score.

    A score is the sum of its `bias`, its slack, and these, each times its weight: how far it is `overdue` and
    its `urgency` (both negative), its changeover, how much `slower` this machine is than its best, and the
    work that its next machine has in hand. `tie_up_weight` is for choosing the unit: see `dispatch._assign`.

    `edges` bound the periods for which `urgency` has a column. Latest starts count all periods as
    equally long.
    """

    latest_start: Array
    bias: Array
    look: int = 1
    setup_weight: float = 0.0
    slower_weight: float = 0.0
    next_queue_weight: float = 0.0
    tie_up_weight: float = 0.0
    overdue_weight: float = 0.0
    urgency_weight: float = 0.0
    urgency: Array = np.zeros((0, 0), np.float32)
    edges: Array = np.array([0.0, 1.0])


@step
def highest_priority(shop: Shop, rule: Rule, simulation: Simulation, unit: int, now: int, look: int) -> int:
    """The operation that the rule picks, or -1. Drops those that were taken meanwhile from the queue."""
    own, last = shop.units[unit], simulation.timetable.nodes[last_on(simulation, unit)]
    machine, best, least, place = simulation.machines[own.owner], -1, np.inf, 0
    period_now = _period_time(rule.edges, simulation.state, now)
    while place < min(machine.waiting, look):
        option = shop.options[simulation.queues[machine.queue + place].item]
        op = signed(option.operation)
        if simulation.progress[op].taken:
            machine.waiting = remove(simulation.queues, machine.queue, machine.waiting, place)
            continue
        place += 1
        setup = changeover(shop, own, last.family, option.family)
        slack = rule.latest_start[op] - period_now
        score = max(slack, rule.overdue_weight * slack) + rule.bias[op] + rule.setup_weight * setup
        score += rule.slower_weight * (option.duration - shop.operations[op].shortest)
        if rule.urgency_weight:
            score -= rule.urgency_weight * rule.urgency[op, simulation.state.period]
        if simulation.progress[op].next_machine >= 0:
            ahead = simulation.machines[simulation.progress[op].next_machine]
            score += rule.next_queue_weight * _work_in_hand(simulation, ahead, now)
        if score < least and simulation.next_pins[unit] >= 0:
            ready = max(now, work_span(shop, own, available_from(own, op, last.end), setup, 0)[1])
            least_run = least_run_of(own, shop.operations[op].splittable)
            end = work_span(shop, own, ready, option.duration, least_run)[1]
            score = score if fits_before_pin(shop, simulation, unit, option.family, end) else np.inf
        if score < least:
            best, least = op, score
    return best


@step
def _period_time(edges: Array, state: Record, now: int) -> float:
    """The time as `latest_start` counts it. Brings the simulation's period up to date."""
    while state.period + 2 < len(edges) and edges[state.period + 1] <= now:
        state.period += 1
    begins, ends = edges[state.period], edges[state.period + 1]
    return float(
        (state.period + (now - begins) / (ends - begins)) * (edges[-1] - edges[0]) / (len(edges) - 1)
    )


@step
def fits_before_pin(shop: Shop, simulation: Simulation, unit: int, family: int, end: int) -> bool:
    """Whether work that ends then leaves a unit ready in time for its next pinned operation."""
    pinned, own = simulation.next_pins[unit], shop.units[unit]
    if pinned < 0 or own.outside:
        return True
    setup = changeover(shop, own, family, shop.options[shop.operations[pinned].first_option].family)
    return bool(work_span(shop, own, end, setup, 0)[1] <= shop.operations[pinned].pin)


@step
def _work_in_hand(simulation: Simulation, machine: Record, now: int) -> float:
    busy: int = max(simulation.timetable.nodes[last_on(simulation, machine.first_unit)].end - now, 0)
    return float(busy + machine.backlog / machine.units)
