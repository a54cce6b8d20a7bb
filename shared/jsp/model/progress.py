"""What the search reports after each generation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EmpireState:
    """One living empire: its lasting `id`, its countries with the imperialist, and its total cost."""

    id: int
    size: int
    cost: float


@dataclass(frozen=True)
class Generation:
    """The population after one generation; generation 0 is the founding one.

    Costs are in the objective's units. `best` is None until a plan keeps every pin.
    """

    number: int
    seconds: float
    best: float | None
    mean: float
    lower_bound: float
    empires: tuple[EmpireState, ...]
