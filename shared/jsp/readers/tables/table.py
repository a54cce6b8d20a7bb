"""A sheet as columns under headings."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from jsp.model.problem import TimeUnit
from jsp.readers.formats.grid import UNCALCULATED, Cell, Grid, text_of
from jsp.readers.roles import IGNORE

T = TypeVar("T")

_SAMPLE = 200
_ERROR = re.compile(r"#(N/?A|NV|N/D|YOK|[¡¿]?[^\W\d]{3,}(/0)?[!?]|##+)|Err:\d+")


class CellError(ValueError):
    """A cell is not what its column needs. The message goes on from the cell's text: “is negative”."""


@dataclass(eq=False)
class Column:
    """`heading` is unique in its table; `written` is as the sheet has it."""

    heading: str
    written: str
    cells: Sequence[Cell]
    role: str = IGNORE
    unit: TimeUnit | None = None
    unit_cells: Sequence[Cell] | None = None

    def sample(self) -> list[Cell]:
        """The first cells that aren't blank."""
        return list(islice((cell for cell in self.cells if cell != ""), _SAMPLE))


@dataclass(eq=False)
class Table:
    """Rows are indexed from 0; `row_numbers` has the sheet's own number for each."""

    grid: Grid
    key: str
    header_row: int
    columns: list[Column]
    row_numbers: list[int]
    role: str = IGNORE
    rejected: dict[int, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def all(self, *roles: str) -> list[Column]:
        """The columns that have any of `roles`."""
        return [column for column in self.columns if column.role in roles]

    def column(self, role: str) -> Column | None:
        """The column that has `role`."""
        return next(iter(self.all(role)), None)

    def reject(self, row: int, cause: str) -> None:
        """Mark a row as unusable. Its first cause stands."""
        self.rejected.setdefault(row, cause)

    def usable(self) -> Iterator[int]:
        """The rows that aren't rejected by the time they are reached."""
        return (row for row in range(len(self)) if row not in self.rejected)

    def require(self, values: Sequence[object], what: str) -> None:
        """Reject the rows that have no value."""
        for row, value in enumerate(values):
            if value is None:
                self.reject(row, f"no {what}")

    def drop(self, rows: set[int]) -> None:
        """Take out rows that aren't data."""
        kept = [row for row in range(len(self)) if row not in rows]
        self.rejected = {new: self.rejected[old] for new, old in enumerate(kept) if old in self.rejected}
        self.row_numbers = [self.row_numbers[row] for row in kept]
        for column in self.columns:
            column.cells = [column.cells[row] for row in kept]

    def convert(self, column: Column | None, parse: Callable[[Cell], T | None]) -> list[T | None]:
        """Parse each different cell once. Blanks give None, as do faulty cells, whose rows are rejected."""
        if column is None:
            return [None] * len(self)
        values: dict[Cell, T | None] = {}
        causes = {}
        for cell in dict.fromkeys(column.cells):
            try:
                values[cell] = _parse_cell(cell, parse)
            except CellError as error:
                values[cell] = None
                shown = "the cell" if cell == UNCALCULATED else f"“{text_of(cell)[:60]}”"
                causes[cell] = f"{shown} under “{column.heading}” {error}"
        for row, cell in enumerate(column.cells if causes else ()):
            if cell in causes:
                self.reject(row, causes[cell])
        return [values[cell] for cell in column.cells]

    def names(self, role: str) -> list[str | None]:
        """A column as text."""
        return self.convert(self.column(role), name_in)


def name_in(cell: Cell) -> str | None:
    """A cell as a name; None for a dash."""
    return None if cell in ("-", "–", "—") else " ".join(text_of(cell).split())


def is_void(cell: Cell) -> bool:
    """Whether a cell that should hold a value says that there is none."""
    return isinstance(cell, str) and cell.casefold() in ("", "-", "--", "–", "—", "n/a", "na", "null", "none")


def unique_headings(written: list[str]) -> list[str]:
    """Headings with their repeats numbered."""
    seen: Counter[str] = Counter()
    headings = []
    for text in written:
        heading = text
        while heading in seen:
            seen[text] += 1
            heading = f"{text} ({seen[text]})"
        seen[heading] = 1
        headings.append(heading)
    return headings


def _parse_cell(cell: Cell, parse: Callable[[Cell], T | None]) -> T | None:
    if cell == "":
        return None
    if cell == UNCALCULATED:
        raise CellError("is a formula with no saved value: open the workbook, and save it again")
    if isinstance(cell, str) and _ERROR.fullmatch(cell):
        raise CellError("is a formula's error")
    return parse(cell)
