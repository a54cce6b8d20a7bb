"""A shop while its sheets are being put together."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from jsp.model.numbers import Exact
from jsp.readers.tables.table import Table


class Work(NamedTuple):
    """One row's way of doing a step. Its times become a duration once the order's quantity is known."""

    table: Table
    row: int
    machines: tuple[str, ...]
    duration: Exact | None
    total_time: Exact | None = None
    setup_time: Exact | None = None
    piece_time: Exact | None = None
    base_quantity: Exact | None = None
    quantity: Exact | None = None
    details: dict[str, Any] | None = None


# A step is its alternatives, and a route is its steps.
Route = list[list[Work]]


@dataclass(slots=True)
class Order:
    """`facts` are keyed by column role. `table` and `row` say where the order was first named."""

    id: str
    table: Table
    row: int
    product: str | None = None
    facts: dict[str, Any] = field(default_factory=dict)
    route: Route = field(default_factory=list)
