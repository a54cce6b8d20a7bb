"""From grids to recognised tables, with an account of each."""

import hashlib
import json

from jsp.readers.account import Account, ColumnAccount, SheetAccount
from jsp.readers.formats.grid import Grid, text_of
from jsp.readers.mapping import Mapping, SheetMapping
from jsp.readers.roles import COLUMNS_OF, DURATIONS, IGNORE, MOMENTS, NEEDS
from jsp.readers.tables.columns import apply_columns, apply_units
from jsp.readers.tables.framing import drop_totals, find_header, frame
from jsp.readers.tables.recognition import WORK, missing_columns, recognise
from jsp.readers.tables.table import Table
from jsp.readers.vocabulary import fold

_FIRST_ROWS = 5
_SHOWN_CHARACTERS = 200


def read_tables(grids: list[Grid], mapping: Mapping, account: Account) -> list[Table]:
    """Every sheet as a table whose role, columns and units are settled, or else has errors in the account."""
    tables: dict[Table, SheetMapping] = {}
    headings = []
    for position, grid in enumerate(grids, 1):
        key = f"#{position}"
        given = mapping.sheets.get(key) or mapping.sheets.get(grid.name) or SheetMapping()
        found = find_header(grid)
        headings.append(_headings(grid, found))
        table = frame(grid, key, found if given.header_row is None else given.header_row)
        present = {column.heading for column in table.columns}
        shared = {heading: role for heading, role in mapping.columns.items() if heading in present}
        tables[table] = given.model_copy(update={"columns": shared | given.columns})
    account.signature = hashlib.sha256(json.dumps(headings).encode()).hexdigest()[:24]
    recognise(tables, account)
    for table, given in tables.items():
        apply_columns(table, given, account)
        missing = _missing(table)
        if table.role in NEEDS and not missing:
            drop_totals(table, account)
        apply_units(table, given)
        account.sheets.append(_describe(table))
        account.errors += missing
    account.errors += _strays(list(tables), mapping)
    if not any(table.role in WORK for table in tables):
        names = ", ".join(dict.fromkeys(grid.file for grid in grids)) or "The upload"
        account.errors.append(
            f"{names}: there is no table of operations. It needs columns for job, machine and duration, "
            "and at least one row below their headings, on a sheet that is not hidden."
        )
    return list(tables)


def _headings(grid: Grid, header_row: int) -> list[str] | int:
    """What stays the same from one week's file to the next. A lone heading is a note, and may not."""
    if not header_row:
        return max(map(len, grid.rows), default=0)
    headings = [fold(text_of(cell)) for cell in grid.rows[header_row - 1] if cell != ""]
    return headings if len(headings) > 1 else []


def _describe(table: Table) -> SheetAccount:
    return SheetAccount(
        key=table.key,
        file=table.grid.file,
        name=table.grid.name,
        role=table.role,
        header_row=table.header_row,
        rows=len(table),
        columns=[
            ColumnAccount(heading=c.heading, role=c.role, unit=c.unit, timed=c.role in DURATIONS + MOMENTS)
            for c in table.columns
        ],
        column_roles=[*COLUMNS_OF[table.role], IGNORE] if COLUMNS_OF[table.role] else [],
        first_rows=[
            [text_of(column.cells[row])[:_SHOWN_CHARACTERS] for column in table.columns]
            for row in range(min(len(table), _FIRST_ROWS))
        ],
        ignored=[column.heading for column in table.all(IGNORE)] if COLUMNS_OF[table.role] else [],
    )


def _missing(table: Table) -> list[str]:
    missing = missing_columns(table.role, (column.role for column in table.columns))
    if not missing:
        return []
    headings = ", ".join(f"“{column.heading}”" for column in table.columns[:30])
    return [
        f"{table.grid.place}: no column for {' or for '.join(missing)} was found among {headings}. "
        f"Add one, or say which it is (--column 'HEADING={missing[0]}')."
    ]


def _strays(tables: list[Table], mapping: Mapping) -> list[str]:
    """Corrections that fit nothing. To drop one in silence would leave a misreading in place."""
    sheets = {name: table for table in tables for name in (table.key, table.grid.name)}
    faults = [
        f"The mapping names a sheet “{name}”, and there is none." for name in mapping.sheets.keys() - sheets
    ]
    asked = [(tables, mapping.columns, "The mapping")]
    for name, given in mapping.sheets.items():
        if name in sheets and sheets[name].role in NEEDS:
            wanted = dict.fromkeys(given.units, IGNORE) | given.columns
            asked.append(([sheets[name]], wanted, f"The mapping for {sheets[name].grid.place}"))
    for among, columns, whose in asked:
        for heading, role in columns.items():
            holders = [table for table in among if any(column.heading == heading for column in table.columns)]
            if not holders:
                faults.append(f"{whose} names a column “{heading}”, and there is none.")
            elif role != IGNORE and not any(role in COLUMNS_OF[table.role] for table in holders):
                faults.append(f"{whose}: “{heading}” can't be {role} on a sheet of {holders[0].role}.")
    return faults
