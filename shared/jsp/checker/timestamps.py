"""The rule that a row's dates say the same as its numbers."""

from datetime import datetime
from operator import attrgetter

from jsp.checker.rows import broken, row_name
from jsp.model.clock import Clock
from jsp.model.result import Schedule


def check_timestamps(schedule: Schedule, clock: Clock) -> None:
    """Raise `BrokenRuleError` if a `start_at` or `end_at` is given and is off by a second or more."""
    origin, unit = clock.local(0).timestamp(), clock.unit_seconds or 1

    def agrees(text: str, offset: float) -> bool:
        try:
            when = datetime.fromisoformat(text)
        except (TypeError, ValueError):
            return False
        if when.tzinfo is None:
            return abs((when - clock.local(offset).replace(tzinfo=None)).total_seconds()) <= 1
        return abs(when.timestamp() - origin - offset * unit) < 1

    for field in ("start", "end"):
        dates, numbers = attrgetter(f"{field}_at"), attrgetter(field)
        for row in filter(dates, schedule):
            if not (clock.dated and agrees(dates(row), numbers(row))):
                meant = clock.timestamp(numbers(row)) or "no date, since the plan has no start"
                detail = f"has {field}_at {dates(row)}, but its {field} of {numbers(row)} is {meant}"
                raise broken("dates", f"{row_name(row)} {detail}")
