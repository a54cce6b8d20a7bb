"""The units of machines, or of resources: how many each gets, and how the past leaves them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from jsp.model.problem import Asset
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import NO_OPERATION, Shop


class Units:
    """The numbering of some machines' or resources' units.

    Each gets no more units than its `demand` could use, beside those that have been `used` or have
    downtime of their own, and at least those that are `pinned`.
    """

    def __init__(
        self,
        assets: Sequence[Asset],
        demand: Mapping[str, int],
        used: Iterable[tuple[str, int]],
        pinned: Iterable[tuple[str, int]] = (),
    ) -> None:
        self.assets = assets
        self.owners = {asset.id: number for number, asset in enumerate(assets)}
        highest = {asset.id: max((each.unit or 0 for each in asset.downtimes), default=0) for asset in assets}
        for name, unit in used:
            highest[name] = max(unit, highest.get(name, 0))
        counts = [min(asset.capacity, demand[asset.id] + highest[asset.id]) for asset in assets]
        for name, unit in pinned:
            counts[self.owners[name]] = max(unit, counts[self.owners[name]])
        self.counts = np.array(counts, np.int64)
        self.firsts = np.cumsum(self.counts) - self.counts
        self.names = [
            (asset.id, unit + 1) for asset, count in zip(assets, counts, strict=True) for unit in range(count)
        ]
        self._rows = {name: row for row, name in enumerate(self.names)}

    def row(self, name: str, unit: int) -> int | None:
        """The row of a unit, which counts from 1; None if it has none."""
        return self._rows.get((name, unit))

    def rows(self, name: str) -> range:
        """The rows of all units of a machine or resource."""
        first = int(self.firsts[self.owners[name]])
        return range(first, first + int(self.counts[self.owners[name]]))

    def describe(self, table: Array) -> None:
        """Fill in whose each unit is, once the table has its calendars."""
        table["owner"] = np.repeat(np.arange(len(self.counts)), self.counts)
        table["prepared_for"] = NO_OPERATION
        differs = (np.diff(table["owner"], append=-1) != 0) | (np.diff(table["first_bucket"], append=-1) != 0)
        ends = np.flatnonzero(differs) + 1
        table["end_alike"] = ends[np.searchsorted(ends, np.arange(len(table)), "right")]

    def recall(
        self,
        table: Array,
        now: int,
        busy: Iterable[tuple[str, int, int]],
        prepared: Iterable[tuple[str, int, int, int]],
    ) -> None:
        """Put each unit in the state that it has now.

        After a unit's name and number, `busy` has an end of work, and `prepared` an operation and the start
        of its changeover.
        """
        for name, unit, end in busy:
            if (row := self.row(name, unit)) is not None and not table["outside"][row]:
                table["idle_since"][row] = max(end, table["idle_since"][row])
        for name, unit, op, start in prepared:
            if (row := self.row(name, unit)) is not None:
                table["prepared_for"][row], table["prepared_since"][row] = (
                    op,
                    max(table["idle_since"][row], start),
                )
        table["idle_since"] = np.maximum(table["idle_since"], now)


def unit_shares(shop: Shop) -> Array:
    """How much of a unit each option takes: its share of a load, and nothing of a subcontractor."""
    units = shop.options["first_unit"]
    load, size = shop.units["load"][units], shop.operations["size"][shop.options["operation"]]
    return np.where(load > 0, size / np.maximum(load, 1) * (1 - 1e-12), 1) * ~shop.units["outside"][units]
