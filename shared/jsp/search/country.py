"""A country, the search's name for one plan, and how it is decoded into times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jsp.search.kernels.compilation import INDEX, Array, at, kernel
from jsp.search.shop.criteria import Cost, Measures
from jsp.search.shop.tables import Shop
from jsp.search.timing.measures import Tally, cost_of, measure, new_tally
from jsp.search.timing.placement import time_load
from jsp.search.timing.resources import occupy
from jsp.search.timing.timetable import (
    CHOICES,
    Timetable,
    anchor,
    choose,
    clear,
    link,
    load_end,
    may_join,
    new_nodes,
    new_timetable,
)


@dataclass(frozen=True, eq=False)
class Country:
    """A plan in which every operation starts as early as its place in `order` allows.

    Only a best plan may start some later: see `holding_back`. The arrays are a `Timetable`'s, with no
    anchors among the `nodes`.
    """

    order: Array
    nodes: Array
    holds: Array
    measures: Measures
    cost: Cost

    @property
    def unit(self) -> Array:
        """The unit of each operation."""
        return self.nodes["unit"]

    @cached_property
    def ranks(self) -> Array:
        """For each operation, how many precede it on its unit."""
        unit = self.unit[self.order]
        by_unit = np.argsort(unit, kind="stable")
        ranks = np.empty(len(unit), np.int32)
        ranks[self.order[by_unit]] = np.arange(len(unit)) - np.searchsorted(unit[by_unit], unit[by_unit])
        return ranks


def on_units(shop: Shop, unit: Array) -> Array:
    """Nodes that put each operation on a unit, by the first of its options that allows that."""
    options, nodes = shop.options, new_nodes(len(unit))
    nodes["unit"], nodes["option"] = unit, shop.operations["first_option"]
    if len(options) == len(unit):
        return nodes
    chosen = unit[options["operation"]]
    fitting = np.flatnonzero((options["first_unit"] <= chosen) & (chosen < options["end_unit"]))[::-1]
    nodes["option"][options["operation"][fitting]] = fitting
    return nodes


def timetable_of(shop: Shop, order: Array, nodes: Array, holds: Array | None = None) -> Timetable:
    """A timetable with these choices, not yet timed."""
    timetable = new_timetable(shop)
    timetable.order[:] = order
    for field in CHOICES:
        timetable.nodes[field][: len(order)] = nodes[field][: len(order)]
    if holds is not None:
        timetable.holds["wants"] = holds["wants"]
    return timetable


def decode(shop: Shop, order: Array, nodes: Array, holds: Array | None = None) -> Country:
    """Time the operations in this order, with the choices in `nodes` and `holds`."""
    timetable = timetable_of(shop, order, nodes, holds)
    measures, cost = lay_out(shop, timetable, new_tally(shop))
    order, nodes = timetable.order, timetable.nodes[: len(order)]
    # Sorted by start, the order is the same plan, unless it also decides who gets a resource first.
    if not cost.missed and not len(shop.resources):
        order = order[np.argsort(nodes["start"][order], kind="stable")]
    return Country(order, nodes, timetable.holds, measures, cost)


def seen_in(shop: Shop, country: Country) -> Country:
    """The same plan, with the times and the cost that it has in this shop."""
    return decode(shop, country.order, country.nodes, country.holds)


@kernel
def lay_out(shop: Shop, timetable: Timetable, tally: Tally) -> tuple[Measures, Cost]:
    """Link and time a timetable that has its order and choices. A load that can't be is split."""
    order, nodes = timetable.order, timetable.nodes
    clear(shop, timetable)
    for place in range(len(order)):
        op = order[place]
        node = nodes[op]
        choose(shop, node, node.option, node.unit)
        last = INDEX(nodes[anchor(timetable, node.unit)].unit_prev)
        node.joins = node.joins and place > 0 and order[place - 1] == last and may_join(shop, nodes, op, last)
        link(nodes, op, last)
    place = 0
    while place < len(order):
        end = load_end(timetable, place)
        time_load(shop, timetable, place, end, 0)
        for member in range(place, end):
            occupy(timetable, order[at(member)])
        place = end
    measures = measure(shop, timetable, tally)
    return measures, cost_of(shop, measures)
