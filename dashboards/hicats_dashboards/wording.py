"""Numbers and lengths of time as a planner would write them."""

from datetime import UTC, datetime

from jsp.model.wording import count

_PARTS = (("d", 86_400), ("h", 3_600), ("min", 60), ("s", 1))
# Beside this many days or hours, the smaller part is only noise.
_ROUNDED_FROM = 500


def number(value: float) -> str:
    """`1,234.5`: at most three decimals, but never `0` for something that isn't."""
    if 0 < abs(value) < 0.001:
        return f"{value:.2g}"
    return f"{float(value):,.3f}".rstrip("0").rstrip(".")


def span(seconds: float, *, days: bool = False) -> str:
    """`1 h 30 min`: the largest part and the next. Work is counted in hours; clock time may have `days`."""
    if seconds < 60:
        return f"{number(seconds)} s" if seconds else "0 min"
    parts = _PARTS if days else _PARTS[1:]
    index = next(index for index, (_, size) in enumerate(parts) if seconds >= size)
    (large, large_size), (small, small_size) = parts[index : index + 2]
    if seconds >= _ROUNDED_FROM * large_size:
        return f"{round(seconds / large_size):,} {large}"
    whole, rest = divmod(round(seconds / small_size), large_size // small_size)
    return f"{whole:,} {large} {rest} {small}" if rest else f"{whole:,} {large}"


def roughly(seconds: float) -> str:
    """Whole seconds, minutes or hours."""
    size = 3600 if seconds >= 3600 else 60 if seconds >= 60 else 1
    return span(seconds // size * size) if seconds >= 1 else "0 s"


def ago(moment: datetime) -> str:
    """`5 min ago`, `3 days ago`."""
    since = datetime.now(UTC) - moment
    if since.days > 1:
        return f"{count(since.days, 'day')} ago"
    return f"{roughly(since.total_seconds())} ago" if since.total_seconds() >= 60 else "just now"


def percent(share: float) -> str:
    """`12%`, with a decimal where rounding would claim nothing or everything."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "over 99.9%"
    return f"{share:.1%}" if 0 < share < 0.1 or 0.99 < share < 1 else f"{share:.0%}"
