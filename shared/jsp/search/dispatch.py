"""Dispatching: each free machine takes the most pressing operation that waits for it.

It makes the first plans, and the baseline that a result is compared with, in time near linear.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.compiled import INDEX, Array, Record, kernel, signed, step, table
from jsp.search.country import clear_units, new_unit_states
from jsp.search.heap import new_heap, push, remove
from jsp.search.shop.tables import NEVER, Shop
from jsp.search.shop.timing import changeover, ready_time, set_up_by, work_span


class Rule(NamedTuple):
    """How a machine chooses.

    Among about the `look` waiting operations with the least `latest_start`, it takes the one with the
    least slack + `bias` + `thrift` * waste + `foresight` * the work that its next machine has in hand.
    Waste is a changeover, or being the slower machine.
    """

    latest_start: Array
    bias: Array
    thrift: float
    foresight: float
    look: int


class _Floor(NamedTuple):
    """The shop floor while it is simulated.

    `events` is a heap by time: an item is an operation whose part arrives or, counting on from the
    operations, a machine that looks for work. `queues` holds each machine's heap of options.
    A machine's `backlog` is the work that is on its way to it or waiting, counting first options.
    """

    progress: Array
    machines: Array
    states: Array
    events: Array
    queues: Array


def dispatch(shop: Shop, rule: Rule, halt: Array) -> tuple[Array, Array]:
    """The order in which operations are taken, and the unit of each. Once halted, it hurries to end."""
    count = len(shop.operations)
    unit_counts = np.bincount(shop.units["machine"])
    queue_room = np.bincount(shop.options["machine"], minlength=len(unit_counts))
    machines = table(
        len(unit_counts),
        first_unit=np.int64,
        units=np.int64,
        queue=np.int64,
        waiting=np.int64,
        backlog=np.int64,
        awake=np.bool_,
    )
    machines["first_unit"], machines["units"] = np.cumsum(unit_counts) - unit_counts, unit_counts
    machines["queue"] = np.cumsum(queue_room) - queue_room
    progress = table(count, end=np.int64, awaited=np.int64, next_machine=np.int64, unit=INDEX, taken=np.bool_)
    usual_machine = shop.options["machine"][shop.operations["first_option"]].astype(np.int64)
    has_next = np.diff(shop.operations["job"], append=-1) == 0
    progress["next_machine"] = np.where(has_next, np.roll(usual_machine, -1), -1)
    progress["awaited"] = shop.operations["first_after"] - shop.operations["first_before"]
    events, queues = new_heap(count + len(machines)), new_heap(len(shop.options))
    order = np.empty(count, INDEX)
    _simulate(shop, rule, _Floor(progress, machines, new_unit_states(shop), events, queues), halt, order)
    return order, progress["unit"].copy()


@kernel
def _simulate(shop: Shop, rule: Rule, floor: _Floor, halt: Array, order: Array) -> None:
    count, events = len(order), floor.events
    clear_units(shop, floor.states)
    pending = taken = 0
    for op in range(count):
        if floor.progress[op].awaited == 0:
            pending = push(events, 0, pending, float(shop.operations[op].release), op)
    while taken < count:
        now, item = int(events[0].key), events[0].item
        pending = remove(events, 0, pending, 0)
        if item < count:
            pending = _join_queues(shop, rule, floor, item, now, pending)
            continue
        machine = floor.machines[item - count]
        unit = _first_free_unit(floor, machine)
        can_start = work_span(shop, shop.units[unit], max(now, floor.states[unit].free), 1, True)[0]
        if can_start == now:
            op = _most_pressing(shop, rule, floor, machine, unit, now, 1 if halt[0] else rule.look)
            if op < 0:
                machine.awake = False
                continue
            _place(shop, rule, floor, op)
            order[taken] = op
            taken += 1
            pending = _send_on(shop, floor, op, pending)
        pending = push(events, 0, pending, float(can_start), item)


@step
def _join_queues(shop: Shop, rule: Rule, floor: _Floor, op: int, now: int, pending: int) -> int:
    for row in range(shop.operations[op].first_option, shop.operations[op].end_option):
        number = shop.options[row].machine
        machine = floor.machines[number]
        machine.waiting = push(floor.queues, machine.queue, machine.waiting, rule.latest_start[op], int(row))
        if not machine.awake:
            machine.awake = True
            pending = push(floor.events, 0, pending, float(now), len(shop.operations) + number)
    return pending


@step
def _first_free_unit(floor: _Floor, machine: Record) -> int:
    first: int = machine.first_unit
    for unit in range(first + 1, first + machine.units):
        if floor.states[unit].free < floor.states[first].free:
            first = unit
    return first


@step
def _most_pressing(
    shop: Shop, rule: Rule, floor: _Floor, machine: Record, unit: int, now: int, look: int
) -> int:
    """The operation that the rule picks, or -1. Drops those that were taken meanwhile from the queue."""
    best, least, place = -1, np.inf, 0
    while place < min(machine.waiting, look):
        option = shop.options[floor.queues[machine.queue + place].item]
        op = option.operation
        if floor.progress[op].taken:
            machine.waiting = remove(floor.queues, machine.queue, machine.waiting, place)
            continue
        setup = changeover(shop, shop.units[unit], floor.states[unit].family, option.family)
        waste = setup + option.duration - shop.operations[op].shortest
        score = max(rule.latest_start[op] - now, 0.0) + rule.bias[op] + rule.thrift * waste
        if floor.progress[op].next_machine >= 0:
            score += rule.foresight * _work_in_hand(
                floor, floor.machines[floor.progress[op].next_machine], now
            )
        if score < least:
            best, least = op, score
        place += 1
    return best


@step
def _work_in_hand(floor: _Floor, machine: Record, now: int) -> float:
    busy: int = max(floor.states[machine.first_unit].free - now, 0)
    return float(busy + machine.backlog / machine.units)


@step
def _place(shop: Shop, rule: Rule, floor: _Floor, op: int) -> None:
    """Give an operation to the unit that ends it soonest, counting the time that it ties the unit up."""
    operation, progress = shop.operations[op], floor.progress[op]
    ready, least, family = ready_time(shop, op, floor.progress), 2.0 * NEVER, 0
    for row in range(operation.first_option, operation.end_option):
        option = shop.options[row]
        for unit in range(option.first_unit, option.end_unit):
            place, state = shop.units[unit], floor.states[unit]
            setup = changeover(shop, place, state.family, option.family)
            start = max(ready, set_up_by(shop, place, op, state.free, setup))
            end = work_span(shop, place, start, option.duration, operation.splittable)[1]
            score = end + rule.thrift * (setup + option.duration)
            if score < least:
                least, family, progress.end, progress.unit = score, option.family, end, unit
    progress.taken = True
    if progress.next_machine >= 0:
        floor.machines[progress.next_machine].backlog += shop.operations[op + 1].shortest
    if op > 0 and floor.progress[op - 1].next_machine >= 0:
        floor.machines[floor.progress[op - 1].next_machine].backlog -= operation.shortest
    floor.states[progress.unit].free, floor.states[progress.unit].family = progress.end, family


@step
def _send_on(shop: Shop, floor: _Floor, op: int, pending: int) -> int:
    for link in range(shop.operations[op].first_after, shop.operations[op].end_after):
        after = shop.links[link]
        floor.progress[after].awaited -= 1
        if floor.progress[after].awaited == 0:
            arrives = float(ready_time(shop, after, floor.progress))
            pending = push(floor.events, 0, pending, arrives, signed(after))
    return pending
