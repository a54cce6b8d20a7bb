"""The shop floor while dispatching simulates it."""

from typing import NamedTuple

import numpy as np

from jsp.search.kernels.compilation import INDEX, Array, Record, Row, step, table
from jsp.search.kernels.heap import new_heap
from jsp.search.shop.tables import NO_OPERATION, NO_UNIT, Shop
from jsp.search.timing.timetable import Timetable, anchor, new_timetable


class Simulation(NamedTuple):
    """The plan so far, and what is still to come.

    `events` is a heap by time: an item is an operation whose part arrives or whose pin is due or, counting
    on from the operations, a machine that looks for work. `queues` holds each machine's heap of options.
    A machine's `backlog` is the work that is on its way to it or waiting, counting first options.
    `next_pins` has the next pinned operation of each unit.
    """

    timetable: Timetable
    progress: Array
    machines: Array
    next_pins: Array
    events: Array
    queues: Array
    state: Record


def new_simulation(shop: Shop, pin_units: dict[int, int]) -> Simulation:
    """An empty floor. `pin_units` has the unit of each pinned operation, in order of time."""
    operations, unit_counts = shop.operations, np.bincount(shop.units["owner"])
    queue_room = np.bincount(shop.options["machine"], minlength=len(unit_counts))
    numbers = dict.fromkeys(("first_unit", "units", "queue", "waiting", "backlog"), np.int64)
    machines = table(len(unit_counts), **numbers, awake=np.bool_)
    machines["first_unit"], machines["units"] = np.cumsum(unit_counts) - unit_counts, unit_counts
    machines["queue"] = np.cumsum(queue_room) - queue_room
    numbers = dict.fromkeys(("awaited", "next_machine", "pin_unit", "next_pin"), np.int64)
    progress = table(len(operations), **numbers, taken=np.bool_)
    usual_machine = shop.options["machine"][operations["first_option"]].astype(np.int64)
    progress["next_machine"] = np.where(operations["is_last"], -1, np.roll(usual_machine, -1))
    progress["awaited"] = operations["first_after"] - operations["first_before"]
    progress["pin_unit"], next_pins = NO_UNIT, np.full(len(shop.units), NO_OPERATION)
    for op, unit in reversed(pin_units.items()):
        progress[["awaited", "pin_unit", "next_pin"]][op], next_pins[unit] = (0, unit, next_pins[unit]), op
    heaps = new_heap(len(operations) + len(machines)), new_heap(len(shop.options))
    state = table(1, taken=np.int64, events=np.int64, period=np.int64)[0]
    return Simulation(new_timetable(shop), progress, machines, next_pins, *heaps, state)


@step
def last_on(simulation: Simulation, unit: int) -> Row:
    """The operation that a unit has taken last, or its anchor."""
    return INDEX(simulation.timetable.nodes[anchor(simulation.timetable, unit)].unit_prev)
