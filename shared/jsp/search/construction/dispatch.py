"""Dispatching: each free machine takes the most pressing operation that waits for it.

It makes the first plans, and the baseline that a result is compared with, in time near linear. Pinned
operations are fixed obstacles: each runs when its time comes, and a unit takes only what it can end before.
"""

import numpy as np

from jsp.search.construction.priorities import Rule, fits_before_pin, highest_priority
from jsp.search.construction.simulation import Simulation, last_on, new_simulation
from jsp.search.kernels.compilation import Array, Record, Row, at, kernel, signed, step, subroutine
from jsp.search.kernels.heap import push, remove
from jsp.search.shop.tables import NEVER, UNPINNED, Shop
from jsp.search.timing.calendars import work_span
from jsp.search.timing.placement import arrival, time_load
from jsp.search.timing.resources import occupy
from jsp.search.timing.timetable import Timetable, choose, clear, is_operation, link, may_join, nothing


def dispatch(shop: Shop, rule: Rule, pin_units: dict[int, int], halt: Array) -> Timetable:
    """A plan whose order is that in which operations were taken. Once halted, it hurries to end."""
    simulation = new_simulation(shop, pin_units)
    _simulate(shop, rule, simulation, halt)
    return simulation.timetable


@kernel
def _simulate(shop: Shop, rule: Rule, simulation: Simulation, halt: Array) -> None:
    timetable, events, state = simulation.timetable, simulation.events, simulation.state
    count = len(timetable.order)
    clear(shop, timetable)
    for op in range(count):
        if simulation.progress[op].awaited == 0:
            _schedule(simulation, shop.operations[op].release, op)
    while state.taken < count:
        now, item = int(events[0].key), events[0].item
        state.events = remove(events, 0, state.events, 0)
        op = item
        if item >= count:
            op = _choose_work(shop, rule, simulation, item - count, now, 1 if halt[0] else rule.look)
        elif shop.operations[op].pin == UNPINNED:
            _join_queues(shop, rule, simulation, op, now)
            continue
        if op >= 0:
            _take(shop, rule, simulation, signed(op), now)


@step
def _schedule(simulation: Simulation, time: int, item: int) -> None:
    simulation.state.events = push(simulation.events, 0, simulation.state.events, float(time), signed(item))


@step
def _wake(shop: Shop, simulation: Simulation, number: int, time: int) -> None:
    if not simulation.machines[number].awake:
        simulation.machines[number].awake = True
        _schedule(simulation, time, len(shop.operations) + signed(number))


@step
def _join_queues(shop: Shop, rule: Rule, simulation: Simulation, op: int, now: int) -> None:
    for row in range(shop.operations[op].first_option, shop.operations[op].end_option):
        number = signed(shop.options[row].machine)
        machine = simulation.machines[number]
        machine.waiting = push(
            simulation.queues, machine.queue, machine.waiting, rule.latest_start[op], int(row)
        )
        _wake(shop, simulation, number, now)


@step
def _choose_work(shop: Shop, rule: Rule, simulation: Simulation, number: int, now: int, look: int) -> int:
    """The operation that a machine takes now, or -1. It looks again when its next unit can start."""
    machine, op, soonest = simulation.machines[number], -1, NEVER
    for unit in range(machine.first_unit, machine.first_unit + machine.units):
        free = 0 if shop.units[unit].outside else simulation.timetable.nodes[last_on(simulation, unit)].end
        can_start = work_span(shop, shop.units[unit], max(now, free), 1, 0)[0]
        if can_start == now:
            op = highest_priority(shop, rule, simulation, unit, now, look)
        if can_start > now or op >= 0:
            soonest = min(soonest, can_start)
        if op >= 0 or machine.waiting == 0:
            break
    machine.awake = False
    if soonest < NEVER and machine.waiting > 0:
        _wake(shop, simulation, number, soonest)
    return op


@step
def _take(shop: Shop, rule: Rule, simulation: Simulation, op: int, now: int) -> None:
    timetable, first = simulation.timetable, simulation.state.taken
    nodes, node, operation = timetable.nodes, timetable.nodes[op], shop.operations[op]
    timetable.order[first], end = op, first + 1
    _assign(shop, rule, simulation, op)
    last = last_on(simulation, node.unit)
    simulation.progress[op].taken = True
    link(nodes, op, last)
    machine = shop.units[node.unit].owner
    if operation.pin != UNPINNED:
        next_pins, progress = simulation.next_pins, simulation.progress
        while next_pins[node.unit] >= 0 and progress[next_pins[node.unit]].taken:
            next_pins[node.unit] = progress[next_pins[node.unit]].next_pin
        _wake(shop, simulation, machine, now)
        node.joins = is_operation(timetable, last) and shop.operations[last].pin == operation.pin
    elif shop.units[node.unit].load:
        end = _fill_load(shop, simulation, simulation.machines[machine], end, rule.look)
    _time(shop, timetable, first, end)
    if node.joins:
        node.start, node.end = nodes[last].start, max(nodes[last].end, nodes[last].start + node.duration)
    simulation.state.taken = end
    for place in range(first, end):
        occupy(timetable, timetable.order[at(place)])
        _send_on(shop, simulation, timetable.order[at(place)])


@subroutine
def _time(shop: Shop, timetable: Timetable, first: int, end: int) -> None:
    time_load(shop, timetable, first, end, 0)


@step
def _assign(shop: Shop, rule: Rule, simulation: Simulation, op: int) -> None:
    """Give an operation to the unit that ends it soonest, counting the time that it ties the unit up."""
    timetable, operation, place = simulation.timetable, shop.operations[op], simulation.state.taken
    node, pin_unit = timetable.nodes[op], simulation.progress[op].pin_unit
    least = True, NEVER, np.inf
    best = (signed(operation.first_option), signed(shop.options[operation.first_option].first_unit))
    for row in range(operation.first_option, operation.end_option):
        option = shop.options[at(row)]
        if operation.end_option - operation.first_option == option.end_unit - option.first_unit == 1:
            break
        for unit in range(option.first_unit, option.end_unit):
            if pin_unit >= 0 and pin_unit != unit:
                continue
            choose(shop, node, signed(row), signed(unit))
            node.unit_prev = last_on(simulation, signed(unit))
            _time(shop, timetable, place, place + 1)
            score = node.end + rule.tie_up_weight * (node.setup + option.duration * (1 + option.backup))
            fits = pin_unit >= 0 or fits_before_pin(shop, simulation, signed(unit), node.family, node.end)
            if (not fits, node.overrun, score) < least:
                least, best = (not fits, node.overrun, score), (signed(row), signed(unit))
    choose(shop, node, *best)


@step
def _fill_load(shop: Shop, simulation: Simulation, machine: Record, end: int, look: int) -> int:
    """Add waiting operations to the load that ends at this place in the order. Returns its new end."""
    timetable = simulation.timetable
    lead = timetable.nodes[timetable.order[end - 1]]
    for place in range(min(machine.waiting, look)):
        row, last = simulation.queues[machine.queue + place].item, timetable.order[end - 1]
        op = signed(shop.options[row].operation)
        is_apt = not simulation.progress[op].taken and shop.options[row].duration <= 2 * lead.duration
        if is_apt and may_join(shop, timetable.nodes, op, last):
            is_longer = shop.options[row].duration > lead.duration
            if not is_longer or simulation.next_pins[lead.unit] < 0:
                choose(shop, timetable.nodes[op], row, signed(lead.unit))
                link(timetable.nodes, op, last)
                timetable.order[end], timetable.nodes[op].joins, simulation.progress[op].taken = (
                    op,
                    True,
                    True,
                )
                end += 1
    return end


@step
def _send_on(shop: Shop, simulation: Simulation, op: Row) -> None:
    progress, operation = simulation.progress, shop.operations[op]
    if progress[op].next_machine >= 0:
        simulation.machines[progress[op].next_machine].backlog += shop.operations[op + 1].shortest
    if op > 0 and progress[op - 1].next_machine >= 0:
        simulation.machines[progress[op - 1].next_machine].backlog -= operation.shortest
    for row in range(operation.first_after, operation.end_after):
        after = shop.links[at(row)]
        progress[after].awaited -= 1
        if progress[after].awaited == 0:
            arrives = arrival(shop, simulation.timetable, after, 0, nothing(simulation.timetable))[0]
            _schedule(simulation, arrives, after)
