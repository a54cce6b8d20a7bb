"""A shop in which nights and weekends are ramps, not cliffs.

An order that misses Friday's last minute is three days late, so a search sees no use in nearly making it,
and never passes through plans in which another order just misses. On a ramp it does both.
"""

from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import Shop

# The ramps steepen between these slopes until the search has come this far, and are cliffs afterwards.
_FIRST_RAMP, _LAST_RAMP, _EASED_UNTIL = 5, 30, 0.85


def has_cliffs(shop: Shop) -> bool:
    """Whether lateness counts first, and closing times make it leap."""
    return len(shop.stretches) > 0 and Measures(*shop.criteria[0]).tardiness > 0


def eased(shop: Shop, progress: float) -> Shop:
    """The shop as a search that has come so far should see it. That may be the shop itself."""
    if progress >= _EASED_UNTIL:
        return shop
    operations = shop.operations.copy()
    operations["ramp"] = round(_FIRST_RAMP * (_LAST_RAMP / _FIRST_RAMP) ** (progress / _EASED_UNTIL))
    return shop._replace(operations=operations)
