"""Work in open time: on one unit, or on several that must all be open."""

import numpy as np

from jsp.search.kernels.compilation import Array, Record, at, step, subroutine, table
from jsp.search.shop.tables import NEVER, Shop


@step
def stretch_at(stretches: Array, buckets: Array, unit: Record, time: int) -> int:
    """The row of the unit's first stretch that closes after `time`."""
    row: int = buckets[at(min(unit.first_bucket + (time >> unit.bucket_shift), unit.last_bucket))]
    while stretches[at(row)].closes <= time:
        row += 1
    return row


@step
def open_time(shop: Shop, unit: Record, time: int) -> int:
    """For how long a unit has been open by then."""
    if unit.always_open:
        return time
    stretch = shop.stretches[at(stretch_at(shop.stretches, shop.buckets, unit, time))]
    return int(stretch.open_before + max(0, time - stretch.opens))


@subroutine
def eased_lateness(stretches: Array, buckets: Array, unit: Record, end: int, due: int, ramp: int) -> int:
    """Lateness in which a closure is not felt at once, but at `ramp` ticks for each tick of work after it."""
    row, first = stretch_at(stretches, buckets, unit, max(0, end - 1)), buckets[at(unit.first_bucket)]
    lateness, climbed = end - due, ramp * max(0, end - stretches[at(row)].opens)
    while row > first and climbed < lateness and stretches[at(row)].opens > due:
        row -= 1
        stretch = stretches[at(row)]
        lateness = min(lateness, max(0, stretch.closes - due) + climbed)
        climbed += ramp * (stretch.closes - stretch.opens)
    return lateness


def open_times(shop: Shop, units: Array, times: Array) -> Array:
    """`open_time` with a row for each unit. `times` is one row for all, or a row for each."""
    times = np.broadcast_to(times, (len(units), times.shape[-1]))
    opened, has_hours, stretches = times.astype(np.float64), ~units["always_open"], shop.stretches
    is_last = stretches["closes"] == NEVER
    calendar = np.cumsum(is_last) - is_last
    own = calendar[shop.buckets[units["first_bucket"][has_hours]]]
    # Complex numbers sort as pairs do.
    rows = np.searchsorted(calendar + 1j * stretches["closes"], own[:, None] + 1j * times[has_hours], "right")
    opened[has_hours] = stretches["open_before"][rows] + np.maximum(
        times[has_hours] - stretches["opens"][rows], 0
    )
    return opened


@step
def work_span(shop: Shop, unit: Record, ready: int, duration: int, least_run: int) -> tuple[int, int]:
    """The earliest first and last moment of work that runs for `least_run` before it may pause.

    Neither is ever earlier for a later `ready`.
    """
    if unit.always_open or duration == 0:
        return ready, ready + duration
    stretches = shop.stretches
    row = stretch_at(stretches, shop.buckets, unit, ready)
    start = max(ready, stretches[at(row)].opens)
    while stretches[at(row)].closes - start < min(duration, least_run):
        row += 1
        start = stretches[at(row)].opens
    end = start + duration
    while end > stretches[at(row)].closes:
        row += 1
        end += stretches[at(row)].opens - stretches[at(row - 1)].closes
    return start, end


@step
def least_run_of(unit: Record, splittable: bool) -> int:
    """How long work must run before its first pause."""
    return int(unit.least_run) if splittable else NEVER


def new_calendars(room: int) -> Array:
    """A list of calendars that must all be open, each for the first `held_for` of the work."""
    return table(room, first_bucket=np.int64, last_bucket=np.int64, bucket_shift=np.int64, held_for=np.int64)


@step
def add_calendar(calendars: Array, count: int, unit: Record, held_for: int) -> int:
    """Put a unit's calendar, if it has one, after the first `count` in a list. Returns the new count."""
    entry = calendars[at(count)]
    entry.first_bucket, entry.last_bucket = unit.first_bucket, unit.last_bucket
    entry.bucket_shift, entry.held_for = unit.bucket_shift, held_for
    return count + (not unit.always_open)


@step
def joint_span(
    shop: Shop, calendars: Array, count: int, ready: int, duration: int, least_run: int
) -> tuple[int, int]:
    """`work_span` under the first `count` calendars of a list."""
    if count == 0 or duration == 0:
        return ready, ready + duration
    return _walk(shop.stretches, shop.buckets, calendars, count, ready, duration, least_run)


@subroutine
def _walk(
    stretches: Array, buckets: Array, calendars: Array, count: int, ready: int, duration: int, least_run: int
) -> tuple[int, int]:
    start = now = ready
    done = 0
    while done < duration:
        opens, closes, goal = now, NEVER, duration
        for row in range(count):
            calendar = calendars[at(row)]
            if calendar.held_for > done:
                stretch = stretches[at(stretch_at(stretches, buckets, calendar, now))]
                opens, closes = max(opens, stretch.opens), min(closes, stretch.closes)
                goal = min(goal, calendar.held_for)
        if opens == now:
            run = min(closes - now, goal - done)
            now, done = now + run, done + run
        elif 0 < done < least_run:
            # No start before this pause would avoid it.
            start, done = now, 0
        else:
            start, now = start if done else opens, opens
    return start, now
