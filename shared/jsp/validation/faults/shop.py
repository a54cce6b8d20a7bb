"""What would make every problem of a shop impossible."""

from collections.abc import Iterator

from jsp.model.problem import Job, Operation, Plant, Problem, Shop
from jsp.validation.faults import impossibilities

_ANY_START = "2000-01-01"
_NO_WORK = Job(id="none", operations=(Operation(machine="no machine of the shop", duration=0),))


def shop_faults(shop: Shop) -> Iterator[str]:
    """The faults of a problem that has the shop's keys, and no work for its machines."""
    keys = {key: getattr(shop, key) for key in Plant.model_fields}
    keys["machines"] = shop.listed_machines()
    keys |= {"start": shop.start or _ANY_START, "time_unit": shop.time_unit or "minute"}
    return impossibilities(Problem.model_construct(jobs=(_NO_WORK,), **keys))
