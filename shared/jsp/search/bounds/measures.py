"""A quick bound on each measure of a plan.

Each job takes at least as long as in an empty shop. And each machine, group of alternatives or crew is
relaxed to one machine that may interrupt its work, which Jackson's rule schedules optimally.
Changeovers are left out: they only add time.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jsp.search.construction.routes import earliest_times, work_left
from jsp.search.kernels.compilation import Array, kernel
from jsp.search.kernels.heap import new_heap, push, remove
from jsp.search.shop.criteria import Measures
from jsp.search.shop.tables import NEVER, Shop
from jsp.search.shop.units import unit_shares

_MOST_GROUPS = 32
# Times are multiplied by a group's units, and must stay within 64 bits.
_MOST_UNITS = 512


class Group(NamedTuple):
    """Some units, the operations that can't do without them, and the least time that each takes of them."""

    units: Array
    members: Array
    work: Array


def lower_bounds(shop: Shop) -> Measures:
    """A bound on each measure, valid for any plan."""
    operations, earliest = shop.operations, earliest_times(shop)
    rest = work_left(shop).astype(np.int64) - operations["shortest"]
    makespan = int(earliest["end"].max())
    for units, members, work in (*_machine_groups(shop), *_crews(shop)):
        if len(members) and len(units) <= _MOST_UNITS:
            makespan = max(makespan, _relax(shop, units, earliest["ready"][members], work, rest[members]))
    lateness = np.maximum(earliest["end"] - operations["due"], 0)
    backup = np.minimum.reduceat(
        shop.options["duration"] * shop.options["backup"], operations["first_option"]
    )
    return Measures(
        late=float(operations["weight"] @ (lateness > 0)),
        tardiness=float(operations["weight"] @ lateness),
        makespan=float(makespan),
        backup=float(backup.sum()),
        ends=float(earliest["end"] @ operations["end_counts"].astype(np.float64)),
    )


def _machine_groups(shop: Shop) -> Iterator[Group]:
    operations, options, machine_of = shop.operations, shop.options, shop.options["machine"]
    first, end = operations["first_option"], operations["end_option"]
    work = np.minimum.reduceat((options["duration"] * unit_shares(shop)).astype(np.int64), first)
    is_fixed = np.minimum.reduceat(machine_of, first) == np.maximum.reduceat(machine_of, first)
    fixed = np.flatnonzero((work > 0) & is_fixed)
    fixed = fixed[np.argsort(machine_of[first[fixed]], kind="stable")]
    machines = np.arange(1, shop.units["owner"][-1] + 1)
    units = np.split(shop.units, np.searchsorted(shop.units["owner"], machines))
    for own, members in zip(
        units, np.split(fixed, np.searchsorted(machine_of[first[fixed]], machines)), strict=True
    ):
        yield Group(own, members, work[members])

    names = machine_of.tolist()
    choices = Counter(frozenset(names[a:b]) for a, b in zip(first[~is_fixed], end[~is_fixed], strict=True))
    groups = [choice for choice, _ in choices.most_common(_MOST_GROUPS)]
    for group in [*groups, frozenset(names)] if groups else []:
        members = np.flatnonzero(
            np.logical_and.reduceat(np.isin(machine_of, list(group)), first) & (work > 0)
        )
        yield Group(shop.units[np.isin(shop.units["owner"], list(group))], members, work[members])


def _crews(shop: Shop) -> Iterator[Group]:
    options, needs = shop.options, shop.needs
    able = [frozenset(shop.suppliers[first:end].tolist()) for _, first, end, _ in needs.tolist()]
    crews = [crew for crew, _ in Counter(able).most_common(_MOST_GROUPS)]
    for crew in {*crews, frozenset(range(len(shop.resources)))} if crews else ():
        counts = np.array([own <= crew for own in able]) & ~needs["in_changeover"]
        takes = np.zeros(len(options), np.int64)
        for slot in range((options["end_need"] - options["first_need"]).max()):
            has = options["first_need"] + slot < options["end_need"]
            rows = options["first_need"][has] + slot
            takes[has] = np.maximum(
                takes[has], counts[rows] * np.minimum(needs["held_for"][rows], options["duration"][has])
            )
        # The steps of one load may share a person.
        takes *= shop.units["load"][options["first_unit"]] == 0
        work = np.minimum.reduceat(takes, shop.operations["first_option"])
        yield Group(shop.resources[sorted(crew)], np.flatnonzero(work), work[work > 0])


def _relax(shop: Shop, units: Array, ready: Array, work: Array, rest: Array) -> int:
    """The makespan if one machine, as fast as all these units, did the work in their open time."""
    opens, closes = _shared_stretches(shop, units)
    open_by_close = np.cumsum(closes - opens)
    stretch = np.searchsorted(closes, ready, "right")
    ready = (open_by_close[stretch] - closes[stretch] + np.maximum(ready, opens[stretch])) * len(units)
    by_arrival = np.argsort(ready)
    rest, ends = rest[by_arrival], np.empty_like(ready)
    _interrupt_for_longest_rest(ready[by_arrival], work[by_arrival], rest, ends, new_heap(len(ready)))
    ends = -(-ends // len(units))
    stretch = np.searchsorted(open_by_close, ends)
    return int((ends + closes[stretch] - open_by_close[stretch] + rest).max())


def _shared_stretches(shop: Shop, units: Array) -> tuple[Array, Array]:
    """The units' opening and closing times where all have the same; else always open."""
    unit = units[0]
    if units["always_open"].any() or (units["first_bucket"] != unit["first_bucket"]).any():
        return np.array([0]), np.array([NEVER])
    stretches = shop.stretches[shop.buckets[unit["first_bucket"]] :]
    stretches = stretches[: np.argmax(stretches["closes"] == NEVER) + 1]
    return stretches["opens"], stretches["closes"]


@kernel
def _interrupt_for_longest_rest(ready: Array, work: Array, rest: Array, ends: Array, heap: Array) -> None:
    """Jackson's preemptive schedule of tasks sorted by `ready`. Fills `ends` and uses up `work`."""
    now = arrived = size = 0
    while arrived < len(ready) or size:
        if size == 0:
            now = ready[arrived]
        while arrived < len(ready) and ready[arrived] <= now:
            size = push(heap, 0, size, -float(rest[arrived]), arrived)
            arrived += 1
        task = heap[0].item
        done = work[task] if arrived == len(ready) else min(work[task], ready[arrived] - now)
        now += done
        work[task] -= done
        if work[task] == 0:
            ends[task] = now
            size = remove(heap, 0, size, 0)
