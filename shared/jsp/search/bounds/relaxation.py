"""The tables of a shop in which jobs don't queue for machines, but pay for their time.

A pool is a machine's units that have the same hours. Its time is counted in open ticks from the first moment
at which any work can reach it, and is priced in `PERIODS` equal periods. Later time is free.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.construction.routes import earliest_times
from jsp.search.kernels.compilation import INDEX, Array, table
from jsp.search.shop.tables import NEVER, Shop
from jsp.search.shop.units import unit_shares

PERIODS = 128


class Relaxation(NamedTuple):
    """Each job with a due date, with the `steps` that lead up to it and the `ways` to do those on `pools`."""

    jobs: Array
    steps: Array
    ways: Array
    pools: Array
    stretches: Array
    buckets: Array


def relax(shop: Shop, until: int) -> Relaxation:
    """The relaxation that prices time up to `until`."""
    earliest = earliest_times(shop)
    ends, sizes = np.unique(shop.units["end_alike"], return_counts=True)
    pools, stretches, buckets = _calendars(shop, shop.units[ends - 1])
    pools["units"] = sizes
    ways, owners = _ways(shop)

    first_ready = np.full(len(pools), until)
    np.minimum.at(first_ready, ways["pool"], earliest["ready"][owners])
    first_rows = buckets[pools["first_bucket"]]
    pools["origin"] = _open_time(stretches, first_rows, first_ready)
    priced = _open_time(stretches, first_rows, until) - pools["origin"]
    pools["periods_per_tick"] = PERIODS / np.maximum(priced, 1)
    ready = _open_time(stretches, first_rows[ways["pool"]], earliest["ready"][owners])
    ways["ready"] = ready - pools["origin"][ways["pool"]]
    return Relaxation(*_jobs(shop, earliest["end"], owners), ways, pools, stretches, buckets)


def count_ways(shop: Shop) -> int:
    """The size of the relaxation."""
    return int(_pools_of_options(shop)[1].sum())


def _pools_of_options(shop: Shop) -> tuple[Array, Array]:
    """Each option's first pool, and how many it has."""
    pool_of = np.unique(shop.units["end_alike"], return_inverse=True)[1]
    firsts = pool_of[shop.options["first_unit"]]
    return firsts, pool_of[shop.options["end_unit"] - 1] + 1 - firsts


def _calendars(shop: Shop, units: Array) -> tuple[Array, Array, Array]:
    """A pool for each of these units, and the shop's calendars with one more, which is always open."""
    stretches = table(len(shop.stretches) + 1, opens=np.int64, closes=np.int64, open_before=np.int64)
    stretches["opens"] = np.append(shop.stretches["opens"], 0)
    stretches["closes"] = np.append(shop.stretches["closes"], NEVER)
    lengths = (stretches["closes"] - stretches["opens"]) * (stretches["closes"] != NEVER)
    stretches["open_before"] = np.cumsum(lengths) - lengths
    pools = table(
        len(units),
        first_bucket=np.int64,
        last_bucket=np.int64,
        bucket_shift=np.int64,
        origin=np.int64,  # where its time begins, as `open_before` counts
        periods_per_tick=np.float64,
        units=np.int64,
    )
    pools["bucket_shift"] = units["bucket_shift"]
    for field in ("first_bucket", "last_bucket"):
        pools[field] = np.where(units["always_open"], len(shop.buckets), units[field])
    return pools, stretches, np.append(shop.buckets, len(shop.stretches))


def _open_time(stretches: Array, first_rows: Array, times: Array) -> Array:
    """Times as `open_before` counts them, each in the calendar that begins at its row."""
    is_last = stretches["closes"] == NEVER
    calendar = np.cumsum(is_last) - is_last
    # Complex numbers sort as pairs do.
    rows = np.searchsorted(calendar + 1j * stretches["closes"], calendar[first_rows] + 1j * times, "right")
    return stretches["open_before"][rows] + np.maximum(times - stretches["opens"][rows], 0)


def _ways(shop: Shop) -> tuple[Array, Array]:
    """A row for each option on each of its pools, and whose it is."""
    first_pools, counts = _pools_of_options(shop)
    options = shop.options.repeat(counts)
    transfer = shop.operations["transfer_in"][options["operation"]]
    ways = table(
        len(options),
        duration=np.int64,
        alone=np.int64,  # the part of the work that can't overlap the step before
        ready=np.int64,  # its earliest start, in the pool's time
        share=np.float64,  # of a unit
        pool=INDEX,
    )
    ways["pool"] = np.arange(len(ways)) + (first_pools - np.cumsum(counts) + counts).repeat(counts)
    ways["duration"], ways["share"] = options["duration"], unit_shares(shop).repeat(counts)
    ways["alone"] = np.where(transfer, transfer * options["duration"], options["duration"])
    return ways, options["operation"]


def _jobs(shop: Shop, soonest: Array, owners: Array) -> tuple[Array, Array]:
    """Steps go job by job, from the last. A part with no due date counts with its first assembly."""
    operations, numbers = shop.operations, np.arange(len(shop.operations))
    is_due = (operations["due"] != NEVER) & (operations["weight"] > 0)
    goes_on = ~is_due & (operations["first_after"] < operations["end_after"])
    following = numbers.copy()
    following[goes_on] = shop.links[operations["first_after"][goes_on]]
    last = following
    while (last[last] != last).any():
        last = last[last]
    order = np.lexsort((-numbers, last))
    order = order[is_due[last[order]]]
    row_of = np.zeros_like(numbers)
    row_of[order] = np.arange(len(order))

    steps = table(
        len(order),
        soonest=np.int64,  # its earliest end
        lag=np.int64,
        following=INDEX,
        first_way=INDEX,
        end_way=INDEX,
        way=INDEX,  # the cheapest for the job's `end`,
        end=np.int64,  # where that ends in its pool's time,
        handover=np.int64,  # and the moment by which the steps before must have passed all parts on
    )
    steps["soonest"], steps["lag"] = soonest[order], operations["lag"][order]
    steps["following"] = row_of[following[order]]
    steps["first_way"], steps["end_way"] = np.searchsorted(owners, [order, order + 1])
    jobs = table(
        is_due.sum(),
        due=np.int64,
        weight=np.float64,
        first_step=INDEX,
        end_step=INDEX,
        way_count=np.int64,
        end=np.int64,
    )
    jobs["due"], jobs["weight"] = operations["due"][is_due], operations["weight"][is_due]
    jobs["first_step"], jobs["end_step"] = row_of[is_due], np.append(row_of[is_due], len(order))[1:]
    jobs["way_count"] = np.bincount(last[owners], minlength=len(last))[is_due]
    jobs["end"] = np.maximum(jobs["due"], soonest[is_due])
    return jobs, steps
