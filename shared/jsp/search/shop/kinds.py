"""Which rules a shop uses, which decides how fast it can be searched."""

import numpy as np

from jsp.search.kernels.compilation import step
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import UNPINNED, Shop


@step
def has_choices(shop: Shop) -> bool:
    """Whether some operation can run on more than one unit."""
    return bool(len(shop.options) > len(shop.operations) or len(shop.units) > shop.units[-1]["owner"] + 1)


def is_plain(shop: Shop) -> bool:
    """Whether the shop is nothing but routes on always open machines, with only the makespan to count."""
    operations, units, options = shop.operations, shop.units, shop.options
    rules = shop.setups, units["outside"], units["idle_since"], operations["release"], operations["lag"]
    pairs = options["operation"].astype(np.int64) * len(units) + options["machine"]
    return bool(
        Measures(*shop.criteria[0]).makespan
        and len(shop.links) == 2 * np.count_nonzero(~operations["is_last"])
        and units["always_open"].all()
        and operations["is_simple"].all()
        and (operations["pin"] == UNPINNED).all()
        and not len(shop.planned)
        and not any(column.any() for column in rules)
        and (len(options) == len(operations) or len(np.unique(pairs)) == len(options))
    )


def suits_reinsertion(shop: Shop) -> bool:
    """Whether only lateness counts at first, and each operation needs nothing but a unit, at any time."""
    operations = shop.operations
    return bool(
        Measures(*shop.criteria[0]) == Measures(tardiness=1)
        and operations["is_simple"].all()
        and (operations["pin"] == UNPINNED).all()
        and not shop.planned["frozen"].any()
    )


def suits_regions(shop: Shop) -> bool:
    """Whether stretches of a plan can be searched apart. A replan's moves are counted over the whole."""
    return suits_reinsertion(shop) and not len(shop.planned)


def is_textbook(shop: Shop) -> bool:
    """Whether it is the job shop of the literature: plain, with one machine for each operation."""
    return is_plain(shop) and not has_choices(shop)
