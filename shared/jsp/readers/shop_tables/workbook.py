"""A shop's tables from a workbook: one that was saved from a shop, or any that describes a whole problem."""

from datetime import datetime

from jsp.model.errors import InputError
from jsp.model.wording import did_you_mean
from jsp.readers.account import Account
from jsp.readers.formats.grid import Cell, Grid, text_of
from jsp.readers.formats.workbooks import is_workbook, read_workbook
from jsp.readers.headings import interpret
from jsp.readers.limits import MAX_SHOP_ROWS, require_within
from jsp.readers.vocabulary import fold, split_brackets
from jsp.writers.shop_tables.layout import SETTINGS, SHEETS, Field, Tables
from jsp.writers.shop_tables.workbook import READ_ME

_NAMES = {fold(name): name for name in SHEETS}


def tables_in(name: str, data: bytes) -> Tables | None:
    """The tables that a shop's workbook has. None for a file with other sheets, such as orders."""
    grids = read_workbook(name, data, Account()) if is_workbook(data) else []
    used = [grid for grid in grids if grid.rows and not grid.hidden and grid.name != READ_ME]
    if not used or any(fold(grid.name) not in _NAMES for grid in used):
        return None
    require_within(sum(len(grid.rows) - 1 for grid in used), MAX_SHOP_ROWS, "rows", name)
    return {_NAMES[fold(grid.name)]: _rows(grid, _NAMES[fold(grid.name)]) for grid in used}


def refuse_saved_shop(grids: list[Grid]) -> None:
    """As sheets of a plan, its needs and its public holidays would be lost."""
    label = SHEETS[SETTINGS].fields[SHEETS[SETTINGS].column("mapping")].heading
    for grid in grids:
        if grid.sheet == SETTINGS and any(row[:1] == [label] for row in grid.rows):
            raise InputError(
                f"{grid.file} is a shop's workbook. Load it under Shops, and drop the export on its page."
            )


def _rows(grid: Grid, table: str) -> list[list[str]]:
    """In the table's own order of columns."""
    rows = [row for row in grid.rows if any(cell != "" for cell in row)]
    if table == SETTINGS:
        pairs = [[*row, ""][:2] for row in rows if text_of(row[0]) != "Setting"]
        rows = [[label for label, _ in pairs], [value for _, value in pairs]]
    fields = {fold(split_brackets(field.heading)[0]): field for field in SHEETS[table].fields}
    columns: dict[Field, list[str]] = {}
    for first, *cells in zip(*rows, strict=True):
        heading = text_of(first)
        field = fields.get(fold(split_brackets(heading)[0]))
        if field and field not in columns:
            columns[field] = [_text(cell, field, heading) for cell in cells]
        elif any(cell != "" for cell in cells):
            hint = did_you_mean(heading, [each.heading for each in fields.values() if each not in columns])
            raise InputError(f"{grid.place}: a shop has no use for the column “{heading}”{hint}.")
    return [
        [columns[each][row] if each in columns else "" for each in fields.values()]
        for row in range(len(rows) - 1)
    ]


def _text(cell: Cell, field: Field, heading: str) -> str:
    """A number cell leaves no doubt about its decimal mark, and neither must its text."""
    text = text_of(cell)
    if isinstance(cell, datetime):
        return text.removesuffix(":00")
    if isinstance(cell, float) and field.kind != "name" and len(text.partition(".")[2]) == 3:
        text += "0"
    unit = (
        interpret(heading).unit
        if field.kind == "length" and text[-1:].isdecimal() and ":" not in text
        else None
    )
    return text if unit in (None, "minute") else f"{text} {unit}s"
