"""Prices on the time of machines, which only fall as time goes on."""

import numpy as np

from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import Shop


class FallingPrices:
    """`drops` has, for each pool and period, by how much that period's price exceeds the next one's."""

    def __init__(self, shop: Shop, periods: Array) -> None:
        """Begin with a tenth of what Smith's rule suggests for periods of these lengths."""
        operations = shop.operations
        self.drops = (
            0.1 * periods * operations["weight"].sum() / max(operations["shortest"].sum(dtype=float), 1)
        )
        self._trend = self._square = np.zeros_like(self.drops)

    def by_period(self) -> Array:
        """The prices themselves."""
        return self.drops[:, ::-1].cumsum(axis=1)[:, ::-1]

    def adjust(self, excess: Array, stride: float) -> None:
        """Raise prices up to each period by whose end too much was asked for, and lower the others.

        These are Adam's steps, on the logarithms: a bottleneck's prices are thousands of times the others'.
        """
        self._trend, self._square = 0.7 * self._trend + 0.3 * excess, 0.8 * self._square + 0.2 * excess**2
        self.drops *= np.exp(stride * self._trend / np.sqrt(self._square + 1e-9))
