"""Annealing stretches of one plan side by side, so that their gains add up.

A region is a range of places in the plan's order, and so a stretch of time. An annealed plan has next to no
slack, and one step handed over late can cost a weekend further on. So a region hands nothing over later than
before, and leaves each unit set up as before.
"""

from itertools import pairwise

import numpy as np

from jsp.search.country import Country, decode
from jsp.search.kernels.compilation import Row, step
from jsp.search.local_search.annealing.workspace import Workspace
from jsp.search.shop.tables import Shop
from jsp.search.timing.timetable import CHOICES


def divide(operations: int, count: int, rng: np.random.Generator) -> list[range]:
    """That many regions. Their borders vary, so that what one holds up can move another time."""
    shares = (np.arange(1, count) + rng.uniform(-0.5, 0.5)) / count
    return [range(*ends) for ends in pairwise([0, *(operations * shares).astype(int).tolist(), operations])]


def confine(work: Workspace, shop: Shop, region: range) -> None:
    """Keep an annealing to a region."""
    operations, is_beyond = shop.operations, work.place >= region.stop
    nodes = work.timetable.nodes[: len(operations)]
    links_beyond = np.cumsum([False, *is_beyond[shop.links].tolist()])
    hands_over = links_beyond[operations["end_after"]] > links_beyond[operations["first_after"]]
    hands_over = (hands_over | is_beyond[nodes["unit_next"]]) & ~is_beyond[: len(operations)]
    work.latest_ends[hands_over] = nodes["end"][hands_over]
    work.state["region_first"], work.state["region_end"] = region.start, region.stop


def join(shop: Shop, whole: Country, regions: list[range], parts: list[Country]) -> Country:
    """The plan that has each region of the `whole` as it is in that region's part."""
    owner = np.empty(len(whole.order), np.int64)
    owner[whole.order] = np.repeat(np.arange(len(regions)), [len(region) for region in regions])
    order = np.concatenate([part.order[owner[part.order] == number] for number, part in enumerate(parts)])
    ops = np.arange(len(owner))
    nodes = {field: np.array([part.nodes[field] for part in parts])[owner, ops] for field in CHOICES}
    return decode(shop, order, nodes)


@step
def crosses_border(work: Workspace, op: Row, place: int) -> bool:
    """Whether an operation that has just been timed again would disturb the regions after this one."""
    node = work.timetable.nodes[op]
    if place < work.state.region_end:
        return bool(node.end > work.latest_ends[op])
    return bool(node.unit_prev != work.accepted.nodes[op].unit_prev)
