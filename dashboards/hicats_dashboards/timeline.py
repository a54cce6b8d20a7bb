"""A plan's times in words and on an axis: the shop's wall clock, wherever the page is read."""

from bisect import bisect_left
from datetime import datetime, timedelta
from functools import cache

from hicats_dashboards.wording import number, span
from jsp.model.clock import Clock
from jsp.model.problem import Problem

_DAY = 86_400
_SUFFIXES = {None: "", "second": " s", "minute": " min", "hour": " h", "day": " d"}


class Timeline:
    """Words and axis positions for offsets from a plan's start. Without a start they stay plain numbers."""

    def __init__(self, problem: Problem) -> None:
        self.clock = Clock(problem)
        self.dated = self.clock.dated
        # Times that name no zone are worked out as UTC, but mean the shop's own clock, wherever that is.
        self.zone = self.clock.zone if self.clock.zoned else None
        self.suffix = _SUFFIXES[problem.time_unit]
        self._time_format = "%H:%M:%S" if problem.time_unit == "second" else "%H:%M"
        self._year = self.clock.local(0).year if self.dated else None
        # Most moments come several times: one step's end is the next one's start.
        self._local = cache(self.clock.local)
        self._steady_shift = cache(self._shift_on_day)
        self.moment = cache(self._moment)
        # What the repeated hour's positions stand for, which a script can't tell from the position alone.
        self.repeated: dict[float, str] = {}

    def _moment(self, offset: float) -> str:
        """`Fri 8 Jan 14:30`."""
        return f"{self.day(offset)} {self.time(offset)}" if self.dated else self.time(offset)

    def day(self, offset: float) -> str:
        """`Fri 8 Jan`, with the year if the plan starts in another; empty without dates."""
        return self._day(self._local(offset)) if self.dated else ""

    def time(self, offset: float) -> str:
        """`14:30`, with the zone's name in the hour that the clocks show twice."""
        if not self.dated:
            return number(offset) + self.suffix
        local = self._local(offset)
        return local.strftime(self._time_format + (" %Z" if _repeated(local) else ""))

    def deadline(self, offset: float) -> str:
        """As `moment`, but a day's end is called by that day."""
        if self.dated and self._local(offset).time() == datetime.min.time():
            return self._day(self._local(offset) - timedelta(days=1))
        return self.moment(offset)

    def duration(self, amount: float, *, days: bool = False) -> str:
        """`1 h 30 min`; without dates, in the unit of the axis."""
        if self.dated and self.clock.unit_seconds:
            return span(float(amount * self.clock.unit_seconds), days=days or self.suffix == " d")
        return number(amount) + self.suffix

    def _day(self, local: datetime) -> str:
        return local.strftime(f"%a {local.day} %b" + ("" if local.year == self._year else " %Y"))

    def position(self, offset: float) -> float:
        """Milliseconds of the wall clock, read as if it were UTC.

        The two hours that share one name in autumn share its width, so that later is always further right.
        """
        if not self.dated:
            return float(offset)
        seconds = round(offset * (self.clock.unit_seconds or 1))
        if (shift := self._steady_shift(seconds // _DAY)) is not None:
            return (seconds + shift) * 1000
        local = self._local(offset)
        instant, ahead = local.timestamp(), _ahead(local.replace(fold=0))
        if repeated := _repeated(local):
            near = range(int(instant - repeated), int(instant + repeated) + 2)
            change = bisect_left(
                near, True, key=lambda at: _ahead(datetime.fromtimestamp(at, local.tzinfo)) < ahead
            )
            instant = (instant + near[change] - repeated) / 2
        position = round((instant + ahead) * 1000)
        if repeated:
            self.repeated[position] = self.moment(offset)
        return position

    def _shift_on_day(self, day: int) -> int | None:
        """From the plan's seconds to the wall clock's, on a day of the plan far from a change of clocks."""
        shifts = set()
        for seconds in (day - 1) * _DAY, (day + 2) * _DAY:
            local = self.clock.local(seconds / (self.clock.unit_seconds or 1))
            shifts.add(round(local.timestamp() + _ahead(local)) - seconds)
        return shifts.pop() if len(shifts) == 1 else None


def _ahead(local: datetime) -> float:
    return (local.utcoffset() or timedelta()).total_seconds()


def _repeated(local: datetime) -> float:
    """How many seconds the clocks go back, if they show this time twice; else 0."""
    return _ahead(local.replace(fold=0)) - _ahead(local.replace(fold=1))
