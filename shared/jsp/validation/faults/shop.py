"""What would make every problem of a shop impossible."""

from collections.abc import Iterator

from jsp.model.problem import ANY, Job, Operation, Plant, Problem, Shop
from jsp.validation.faults import impossibilities

_ANY_START = "2000-01-01"


def shop_faults(shop: Shop) -> Iterator[str]:
    """The faults of a problem that has the shop's keys, and one step of no length on a machine of its own.

    Changeovers may be given for machines that only an export will name.
    """
    listed = {ANY, *(machine.id for machine in shop.machines)}
    unlisted = dict.fromkeys(["", *(row.machine for row in shop.setups if row.machine not in listed)])
    steps = tuple(Operation.model_construct(machine=name, duration=0) for name in unlisted)
    keys = {key: getattr(shop, key) for key in Plant.model_fields}
    keys |= {"start": shop.start or _ANY_START, "time_unit": shop.time_unit or "minute"}
    yield from impossibilities(Problem.model_construct(jobs=(Job(id="-", operations=steps),), **keys))
