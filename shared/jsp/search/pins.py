"""Decoding that steers around pinned operations, so that a new plan seldom misses one."""

from collections import defaultdict

import numpy as np

from jsp.search.compiled import INDEX, Array, kernel
from jsp.search.country import Country, clear_units, decode, new_times, new_unit_states, order_by
from jsp.search.shop.tables import UNPINNED, Shop
from jsp.search.shop.timing import changeover, option_on, ready_time, set_up_by, work_span


def decode_around_pins(shop: Shop, order: Array, unit: Array) -> Country:
    """Like `decode`, but work that would make a pin on its unit late goes behind that pin."""
    pin = shop.operations["pin"]
    pinned = np.flatnonzero(pin != UNPINNED)
    plain = decode(shop, order, unit)
    if not len(pinned) or not plain.cost.missed:
        return plain
    pinned = pinned[np.lexsort((shop.operations["shortest"][pinned], pin[pinned], unit[pinned]))]
    edges = np.searchsorted(unit[pinned], np.arange(len(shop.units) + 1))
    times = new_times(shop)
    _time_around_pins(
        shop, order, unit, pinned.astype(INDEX), edges[:-1].copy(), edges[1:], times, new_unit_states(shop)
    )
    steered = decode(shop, order_by(shop, times["start"] + times["end"]), unit)
    return min(steered, plain, key=lambda country: country.cost)


def seat_pins(shop: Shop) -> dict[int, int]:
    """A unit for each pinned operation, chosen so that pins on one machine don't overlap."""
    pinned = np.flatnonzero(shop.operations["pin"] != UNPINNED)
    starts = shop.operations["pin"][pinned].tolist()
    options = shop.options[shop.operations["first_option"][pinned]]
    ends = new_times(shop)
    _end_pins(shop, ends)
    choices = zip(options["first_unit"].tolist(), options["end_unit"].tolist(), strict=True)
    pins = sorted(zip(starts, ends["end"][pinned].tolist(), pinned.tolist(), choices, strict=True))
    reserved = defaultdict(list)
    for start, _, _, (first_unit, end_unit) in reversed(pins):
        if end_unit - first_unit == 1:
            reserved[first_unit].append(start)
    free: dict[int, int] = defaultdict(int)
    seats = {}
    for start, end, op, (first_unit, end_unit) in pins:
        if end_unit - first_unit == 1:
            reserved[first_unit].pop()
        # Of the units that have room, the one that has stood longest has most time for a changeover.
        seat = min(
            range(first_unit, end_unit),
            key=lambda unit: (free[unit] > start, any(t < end for t in reserved[unit][-1:]), free[unit]),
        )
        seats[op], free[seat] = seat, end
    return seats


@kernel
def _end_pins(shop: Shop, times: Array) -> None:
    for op in range(len(times)):
        operation = shop.operations[op]
        option = shop.options[operation.first_option]
        unit = shop.units[option.first_unit]
        times[op].end = work_span(shop, unit, operation.release, option.duration, operation.splittable)[1]


@kernel
def _time_around_pins(
    shop: Shop,
    order: Array,
    unit: Array,
    pinned: Array,
    next_pin: Array,
    end_pin: Array,
    times: Array,
    states: Array,
) -> None:
    """Fill `times`. Unit u's pins that lie ahead are `pinned[next_pin[u] : end_pin[u]]`, by start."""
    clear_units(shop, states)
    for op in pinned:
        operation, option = shop.operations[op], option_on(shop, op, unit[op])
        times[op].start, times[op].end = work_span(
            shop, shop.units[unit[op]], operation.pin, option.duration, operation.splittable
        )
    for op in order:
        operation, here, time = shop.operations[op], unit[op], times[op]
        place, state, option = shop.units[here], states[here], option_on(shop, op, here)
        while operation.pin == UNPINNED:
            set_up = set_up_by(shop, place, state.free, changeover(shop, place, state.family, option.family))
            ready = max(ready_time(shop, op, times), set_up)
            time.start, time.end = work_span(shop, place, ready, option.duration, operation.splittable)
            if next_pin[here] < end_pin[here]:
                pin = pinned[next_pin[here]]
                family = option_on(shop, pin, here).family
                setup = changeover(shop, place, option.family, family)
                if set_up_by(shop, place, time.end, setup) > times[pin].start:
                    state.free, state.family = times[pin].end, family
                    next_pin[here] += 1
                    continue
            state.free, state.family = time.end, option.family
            break
