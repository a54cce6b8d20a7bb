"""The working hours that each row of a sheet of shifts states."""

import re
from typing import Any

from jsp.readers.account import Account
from jsp.readers.formats.grid import Cell, text_of
from jsp.readers.tables.cells import is_void
from jsp.readers.tables.table import CellError, Table
from jsp.readers.values.dates import time_of_day
from jsp.readers.vocabulary import meaning

WEEK = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

_DAY = 86_400


def shifts_by_row(table: Table, account: Account) -> dict[int, list[dict[str, Any]]]:
    """Each usable row's shift, in two parts if it has a break."""
    days = table.convert(table.column("days"), weekdays)
    if not table.column("days"):
        account.assume(f"{table.grid.place} names no weekdays, so its shifts hold every day.")
        days = [list(range(7))] * len(table)
    opens, pauses, resumes, closes = (
        table.convert(table.column(role), lambda cell: None if is_void(cell) else time_of_day(cell))
        for role in ("from", "break_from", "break_to", "to")
    )
    # On a list of machines or people, some may have no hours of their own.
    blank = {row for row in range(len(table)) if table.role != "shifts" and opens[row] is closes[row] is None}
    for cells, what in ((days, "weekdays"), (opens, "start"), (closes, "end")):
        table.require([0 if row in blank else cell for row, cell in enumerate(cells)], what)
    shifts = {}
    for row in (row for row in table.usable() if row not in blank):
        first, *later = (
            time for time in (opens[row], pauses[row], resumes[row], closes[row]) if time is not None
        )
        # Counted from the midnight before the shift, so that the night's later times are larger.
        times = [first, *(time + _DAY * (time <= first) for time in later)]
        if len(times) == 3 or times != sorted(set(times)):
            table.reject(row, "a break needs a start and an end, both within its shift")
        else:
            shifts[row] = [
                _shift(days[row] or [], *span) for span in zip(times[::2], times[1::2], strict=True)
            ]
    return shifts


def _shift(days: list[int], opens: int, closes: int) -> dict[str, Any]:
    """A part that opens after midnight belongs to the next day."""
    return {
        "days": [WEEK[(day + opens // _DAY) % 7] for day in days],
        "from": clock_text(opens % _DAY),
        "to": clock_text(closes % _DAY),
    }


def clock_text(seconds: int) -> str:
    """So many seconds after midnight, as a shift has them."""
    minutes, second = divmod(seconds, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def weekdays(cell: Cell) -> list[int]:
    """From `Mon-Fri`, `Mon, Wed`, `Monday to Thursday` or `weekdays`."""
    text = meaning("day_ranges", text_of(cell)) or text_of(cell)
    days: list[int] = []
    through = False
    for word in re.findall(r"[-–—~至到]|[^\W_至到]+", text):
        if day := meaning("weekdays", word):
            index = WEEK.index(day)
            days += [(days[-1] + n + 1) % 7 for n in range((index - days[-1]) % 7)] if through else [index]
            through = False
        elif days and (not word.isalnum() or meaning("words", word) == "through"):
            through = True
        elif meaning("words", word) != "and":
            days = []
            break
    if not days or through:
        raise CellError("is not a list of weekdays, such as Mon-Fri or Mon, Wed")
    return sorted(set(days))
