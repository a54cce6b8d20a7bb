"""The arrays that describe a shop to the kernels. Nothing changes them once they are built.

Times are whole ticks. Operations are numbered job by job, and each comes after all that must
precede it. A unit is one of a machine's or a resource's identical copies, numbered in a row.
In every table, `first_x` and `end_x` bound a half-open range of rows.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.kernels.compilation import INDEX, Array, table

# Ticks stay exact as floats below this, and leave room in 64 bits for sums and shifts.
MAX_TICKS = 2**52
NEVER = 2**60
UNPINNED = -1
NO_FAMILY = 0
NO_UNIT = -1
NO_OPERATION = -1


def new_operations(count: int) -> Array:
    """A row per operation."""
    return table(
        count,
        release=np.int64,  # its own release, its job's or its pin, whichever is latest
        lag=np.int64,  # 0 after a job's last step
        pin=np.int64,  # its fixed start, or UNPINNED
        due=np.int64,  # NEVER except on the last step of a job with a due date
        weight=np.float64,  # the cost of a tick past `due`; 0 when only the makespan counts
        ramp=np.int64,  # 0, or see `calendars.eased_lateness`
        first_before=INDEX,  # in `links`: the operations that it waits for
        first_after=INDEX,  # in `links`: those that wait for it. Also the end of the former
        end_after=INDEX,
        splittable=np.bool_,
        is_last=np.bool_,  # in its job
        end_counts=np.bool_,  # towards the sum of ends
        is_simple=np.bool_,  # it needs only a unit, for itself, and takes and passes on whole lots
        first_option=INDEX,
        end_option=INDEX,
        job=INDEX,
        load_family=INDEX,  # only equal ones may share a load
        shortest=np.int64,  # the least duration among its options
        size=np.int64,  # in a load
        transfer_out=np.float64,  # the share of its work after which the next step may start, or 0
        transfer_in=np.float64,  # the same of the step before it
        last_parts=np.int64,  # with `transfer_in`: when the last parts come from a step that has begun
    )


def new_options(count: int) -> Array:
    """A row per way to do an operation."""
    return table(
        count,
        duration=np.int64,
        family=np.int64,  # as its machine numbers families: see `new_units`
        operation=INDEX,
        machine=INDEX,
        first_unit=INDEX,
        end_unit=INDEX,
        first_need=INDEX,
        end_need=INDEX,
        backup=np.bool_,
    )


def new_units(count: int) -> Array:
    """A row per unit, of a machine or of a resource.

    Its changeovers are a square matrix at `first_setup`, with a row for NO_FAMILY, one for each family
    that its rules name, and the last, `other_family`, for all families numbered from there up.
    """
    return table(
        count,
        idle_since=np.int64,  # the problem's now, or the end of the work that is under way on it
        prepared_for=np.int64,  # the operation whose changeover is under way on it, or NO_OPERATION,
        prepared_since=np.int64,  # and since when
        other_family=np.int64,
        first_setup=np.int64,
        first_bucket=np.int64,
        last_bucket=np.int64,
        bucket_shift=np.int64,
        pace=np.float64,  # the clock time that an open tick is expected to cost
        always_open=np.bool_,
        outside=np.bool_,
        least_run=np.int64,
        owner=np.int64,  # its machine or resource
        end_alike=np.int64,  # its owner's units from this one to there have the same hours
        initial_family=np.int64,
        load=np.int64,  # 0 unless steps may share it
        skills=np.int64,  # how many different needs a resource can supply
    )


def new_needs(count: int) -> Array:
    """A row per need. Options with the same needs share their rows, which put the scarcest first."""
    return table(
        count,
        held_for=np.int64,  # this much of the work, or NEVER for all of it
        first_supplier=INDEX,
        end_supplier=INDEX,
        in_changeover=np.bool_,
    )


def new_stretches(count: int) -> Array:
    """A row per open stretch, in order of time for each calendar. A calendar's last one closes NEVER.

    `open_before` is the calendar's open time up to the stretch.
    """
    return table(count, opens=np.int64, closes=np.int64, open_before=np.int64)


def new_planned(count: int) -> Array:
    """A row per operation: where an earlier plan had it."""
    return table(
        count,
        start=np.int64,
        end=np.int64,
        unit=np.int64,  # or NO_UNIT, if it was not in that plan or can't stay where it was
        turn=np.int64,  # its place in that plan's list; the same for all of one load
        resource=np.int64,  # the unit that supplied its first need, or NO_UNIT
        frozen=np.bool_,
    )


class Shop(NamedTuple):
    """A problem, ready for the kernels.

    Attributes
    ----------
    units, resources
        The units of machines, and those of people and tools.
    suppliers
        For each need, the rows of `resources` that can supply it.
    buckets
        For a unit and `time >> bucket_shift`, a stretch no later than the one that holds that time.
    planned
        Empty without an earlier plan.
    criteria
        For each field of a `Cost`, the weight of each of the `Measures` in it.
    horizon
        Calendars are known up to here, and count as open afterwards. Work past it breaks a rule.
    """

    operations: Array
    options: Array
    links: Array
    units: Array
    resources: Array
    needs: Array
    suppliers: Array
    setups: Array
    stretches: Array
    buckets: Array
    planned: Array
    criteria: Array
    horizon: int
