"""Between a plan's numbers, which count elapsed time from its start, and the clock on the shop's wall."""

from bisect import bisect_left
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from fractions import Fraction
from zoneinfo import ZoneInfo

from jsp.model.errors import InputError
from jsp.model.limits import MAX_HORIZON, MAX_YEARS
from jsp.model.numbers import Exact, exact, plain, ratio
from jsp.model.problem import Plant
from jsp.model.values import Moment, parse_moment

UNIT_SECONDS = {"second": 1, "minute": 60, "hour": 3_600, "day": 86_400}

_DAY = timedelta(days=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Clock:
    """A problem's times. Dates count to the second.

    A local time that the clocks skip means the moment at which they jump, and one that they repeat means
    its first occurrence. So later on the wall is never earlier in fact, and shifts that touch still do.

    Attributes
    ----------
    unit_seconds
        The length of a time unit; None if the problem names none.
    dated
        Whether the problem has a start, so that its numbers stand for dates.
    zone
        The problem's `timezone`, else the UTC offset of its start, else UTC.
    zoned
        Whether the problem has a start and says where in the world that is.
    horizon
        The latest time that a plan may reach.
    """

    def __init__(self, problem: Plant) -> None:
        self.unit_seconds = UNIT_SECONDS[problem.time_unit] if problem.time_unit else None
        self.dated = problem.start is not None
        self.zone: tzinfo = ZoneInfo(problem.timezone) if problem.timezone else UTC
        self.zoned = False
        self.horizon = MAX_HORIZON
        self._unit = self.unit_seconds or 1
        self._origin = 0
        if problem.start is not None:
            if self.unit_seconds is None:
                raise InputError('The plan has a "start", so it needs a "time_unit", such as "minute".')
            start = _as_datetime(parse_moment(problem.start))
            self.zoned = bool(start.tzinfo or problem.timezone)
            if start.tzinfo and not problem.timezone:
                self.zone = start.tzinfo
            self._origin = self._epoch_seconds(start)
            self.horizon = MAX_YEARS * 365 * UNIT_SECONDS["day"] // self._unit

    def offset(self, moment: Moment | date) -> Exact:
        """Time units from the plan's start to `moment`. A bare date means the beginning of that day."""
        if not isinstance(moment, str | date):
            return exact(moment)
        if not self.dated:
            raise InputError(f'{moment} is a date, so the plan needs a "start".')
        when = _as_datetime(parse_moment(moment) if isinstance(moment, str) else moment)
        return ratio(self._epoch_seconds(when) - self._origin, self._unit)

    def due(self, moment: Moment) -> Exact:
        """Like `offset`, but a bare date means the end of that day."""
        if isinstance(moment, str) and self.dated:
            when = parse_moment(moment)
            return self.offset(when if isinstance(when, datetime) else min(when, date.max - _DAY) + _DAY)
        return self.offset(moment)

    def local(self, offset: float | Fraction) -> datetime:
        """What the shop's clock shows at `offset`, kept within the years that a date can have."""
        seconds = self._origin + round(offset * self._unit)
        try:
            return (_EPOCH + timedelta(0, seconds)).astimezone(self.zone)
        except OverflowError:
            return datetime.combine(date.max - _DAY if seconds > 0 else date.min + _DAY, time.min, self.zone)

    def timestamp(self, offset: float | Fraction) -> str | None:
        """`offset` as an ISO date-time with its UTC offset; None if the plan has no start."""
        return self.local(offset).isoformat() if self.dated else None

    def moment_text(self, offset: float | Fraction) -> str:
        """A time as a message gives it."""
        if not self.dated:
            return _number_text(offset)
        return f"{self.local(offset):%Y-%m-%d %H:%M:%S}".removesuffix(":00")

    def length_text(self, length: float | Fraction) -> str:
        """A length of time as a message gives it."""
        for name, seconds in UNIT_SECONDS.items():
            if seconds == self.unit_seconds:
                return f"{_number_text(length)} {name}{'' if length == 1 else 's'}"
        return _number_text(length)

    def _epoch_seconds(self, when: datetime) -> int:
        if when.tzinfo:
            return round((when - _EPOCH).total_seconds())
        first = self._epoch_seconds(when.replace(tzinfo=self.zone, fold=0))
        second = self._epoch_seconds(when.replace(tzinfo=self.zone, fold=1))
        if first <= second:
            return first

        def has_jumped(seconds: int) -> bool:
            return (_EPOCH + timedelta(0, seconds)).astimezone(self.zone).replace(tzinfo=None) >= when

        return second + bisect_left(range(second, first), True, key=has_jumped)


def _as_datetime(when: date) -> datetime:
    return when if isinstance(when, datetime) else datetime.combine(when, time.min)


def _number_text(number: float | Fraction) -> str:
    return str(plain(round(float(number), 9)))
