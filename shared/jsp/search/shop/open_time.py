"""Calendars as tables of open stretches."""

import math

import numpy as np

from jsp.model.calendars import Hours
from jsp.model.numbers import Exact
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import NEVER, new_stretches
from jsp.search.shop.ticks import Ticks

_BUCKETS_PER_STRETCH = 4
# A delay before a closure costs more than its share of the closed time, as good plans leave little to spare.
_CLIFF_RISK = 3


class Calendars:
    """The open time of some units up to `until`. From then on, every unit counts as open."""

    def __init__(self, hours: list[Hours], until: int) -> None:
        self._until = until
        self._hours = hours
        self._stretches = {
            each: each.stretches(until) for each in dict.fromkeys(hours) if not each.always_open
        }
        self.ever_closed = bool(self._stretches)

    def times(self) -> set[Exact]:
        """Every time at which some unit opens or closes."""
        return {time for stretches in self._stretches.values() for stretch in stretches for time in stretch}

    def lay_out(self, units: Array, ticks: Ticks) -> tuple[Array, Array, Array]:
        """The tables of stretches and buckets, and each unit's longest stretch; sets the units' places."""
        tables, bucket_lists = [new_stretches(0)], [np.empty(0, np.int64)]
        longest, end = np.full(len(units), NEVER), ticks.of(self._until)
        numbers = {hours: number for number, hours in enumerate(self._stretches)}
        number_of = np.array([numbers.get(hours, -1) for hours in self._hours])
        units["always_open"], units["first_bucket"], units["pace"] = number_of < 0, -1, 1
        first_stretch = first_bucket = 0
        for number, exact_stretches in enumerate(self._stretches.values()):
            stretches, rows = self._in_ticks(exact_stretches, ticks), number_of == number
            shift = max(0, math.floor(math.log2(end / (_BUCKETS_PER_STRETCH * len(stretches)))))
            buckets = np.searchsorted(stretches["closes"], np.arange((end >> shift) + 1) << shift, "right")
            lengths = np.minimum(stretches["closes"], end) - stretches["opens"]
            stretches["open_before"] = np.cumsum(lengths) - lengths
            longest[rows], units["pace"][rows] = lengths.max(), _CLIFF_RISK * end / max(lengths.sum(), 1)
            units["bucket_shift"][rows], units["first_bucket"][rows] = shift, first_bucket
            units["last_bucket"][rows] = first_bucket + len(buckets) - 1
            bucket_lists.append(buckets + first_stretch)
            tables.append(stretches)
            first_stretch, first_bucket = first_stretch + len(stretches), first_bucket + len(buckets)
        return np.concatenate(tables, dtype=tables[0].dtype), np.concatenate(bucket_lists), longest

    def _in_ticks(self, stretches: list[tuple[Exact, Exact]], ticks: Ticks) -> Array:
        if not stretches or stretches[-1][1] < self._until:
            stretches = [*stretches, (self._until, self._until)]
        rows = new_stretches(len(stretches))
        rows["opens"], rows["closes"] = (ticks.array(column) for column in zip(*stretches, strict=True))
        rows["closes"][-1] = NEVER
        return rows
