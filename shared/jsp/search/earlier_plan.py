"""Starting from an earlier plan, and keeping near it."""

from dataclasses import replace

import numpy as np

from jsp.model.result import Schedule
from jsp.search.country import Country, order_by
from jsp.search.pins import decode_around_pins
from jsp.search.shop.encoding import Encoding
from jsp.search.shop.tables import UNPINNED, Shop


def remembering(encoding: Encoding, schedule: Schedule) -> Encoding:
    """The shop in which drift is measured from this schedule. Rows that no longer fit are ignored."""
    shop = encoding.shop
    operations = shop.operations.copy()
    operations["steadiness"] = 0
    numbers = {name: op for op, name in enumerate(encoding.step_names())}
    machines = {name: number for number, name in enumerate(encoding.machines)}
    first_units = np.searchsorted(shop.units["machine"], np.arange(len(machines))).tolist()
    rows = [row for row in schedule if (row.job, row.step) in numbers and row.machine in machines]
    ops = [numbers[row.job, row.step] for row in rows]
    operations["steadiness"][ops] = 1
    operations["planned_end"][ops] = [round(row.end * encoding.ticks.per_unit) for row in rows]
    operations["planned_unit"][ops] = [first_units[machines[row.machine]] + row.unit - 1 for row in rows]
    return replace(encoding, shop=shop._replace(operations=operations))


def earlier_plan(shop: Shop, fallback: Country) -> Country:
    """The earlier plan's sequences, timed anew. What it lacks goes where `fallback` has it."""
    operations, options = shop.operations, shop.options
    planned = operations["planned_unit"][options["operation"]]
    keeps_unit = np.zeros(len(operations), np.bool_)
    keeps_unit[options["operation"][(options["first_unit"] <= planned) & (planned < options["end_unit"])]] = (
        True
    )
    keeps_unit &= (operations["pin"] == UNPINNED) | (operations["planned_end"] == fallback.times["end"])
    unit = np.where(keeps_unit, operations["planned_unit"], fallback.unit).astype(fallback.unit.dtype)
    ends = np.where(operations["steadiness"] > 0, operations["planned_end"], fallback.times["end"])
    # Of two that end together on a unit, the one of no duration is last.
    return decode_around_pins(shop, order_by(shop, 2 * ends + (operations["shortest"] == 0)), unit)
