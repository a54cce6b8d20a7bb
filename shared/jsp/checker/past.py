"""The rules of a replanned shop: what has begun stays put, and nothing else starts before now."""

import numpy as np

from jsp.checker.rows import Operations, Rows, broken, first, shown


class PastRules:
    """Work that has begun is a fact, so no other rule applies to it."""

    def __init__(self, operations: Operations) -> None:
        self._operations = operations
        self._indices = np.flatnonzero(operations.begun)
        self._records = [record for index in self._indices if (record := operations.all[index].begun)]
        numbers = [
            (operations.machine_numbers.get(each.machine, -1), each.unit, each.start, each.end, each.setup)
            for each in self._records
        ]
        self._numbers = np.array(numbers, np.float64).reshape(-1, 5)

    def check(self, rows: Rows) -> None:
        """Raise `BrokenRuleError` if the schedule changes the past."""
        operations = self._operations
        columns = rows.machine, rows.unit, rows.start, rows.end, rows.setup
        listed = np.column_stack([column[self._indices] for column in columns])
        if (bad := first(np.abs(listed - self._numbers).max(axis=1) > rows.slack)) is not None:
            record = self._records[bad]
            raise broken(
                "past",
                f"{operations.name(self._indices[bad])} has begun, so its row must say {record.machine} unit "
                f"{record.unit}, from {shown(record.start)} to {shown(record.end)}, "
                f"with a setup of {shown(record.setup)}",
            )
        if (bad := first(~operations.begun & (rows.start < operations.now - rows.slack))) is not None:
            detail = f"starts at {shown(rows.start[bad])}, but it is now {shown(operations.now)}"
            raise broken("past", f"{operations.name(bad)} {detail}")
