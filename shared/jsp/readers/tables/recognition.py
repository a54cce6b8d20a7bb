"""Work out what each sheet is, from its columns, its name and the other sheets."""

import re
from collections.abc import Iterable

from jsp.readers.account import Account
from jsp.readers.formats.grid import text_of
from jsp.readers.mapping import SheetMapping
from jsp.readers.roles import IGNORE, MATRICES, NEEDS, ORDER_FACTS, SHEET_ROLES, WORK_TIMES
from jsp.readers.tables.columns import choose_columns
from jsp.readers.tables.headings import hints_of
from jsp.readers.tables.matrix_shapes import find_matrices, is_changeover_matrix
from jsp.readers.tables.table import Table
from jsp.readers.vocabulary import meaning

WORK = ("operations", "routings", "job_matrix", "sequence_matrix", "time_matrix")

_DATE = re.compile(r"\d+[-/.年]\d+[-/.月]\d+.*")


def recognise(tables: dict[Table, SheetMapping], account: Account) -> None:
    """Give each table its role. The planner's word stands."""
    for table, given in tables.items():
        by_rows = "settings" if _is_settings(table) else None if len(table) else IGNORE
        table.role = given.role or by_rows or _by_columns(table, given.columns)
    guessed = [table for table, given in tables.items() if given.role is None and len(table)]
    for table in guessed:
        if table.grid.hidden and table.role != IGNORE:
            likeness = SHEET_ROLES[table.role].lower()
            account.assume(f"{table.grid.place} is hidden, so it is not used. It looks like: {likeness}.")
            table.role = IGNORE
    _doubt_unlike([table for table in guessed if table.role == "operations"], tables, account)
    spare = [t for t, given in tables.items() if t.role == IGNORE and not (given.role or t.grid.hidden)]
    roles = {table.role for table in tables}
    if "routings" in roles and not roles & {"orders", "operations"}:
        _find_orders(tables, spare)
    if not roles & {"operations", "routings", "job_matrix"}:
        unmapped = [t for t in guessed if t.role in (IGNORE, "orders") and not tables[t].columns]
        find_matrices([table for table in unmapped if not table.grid.hidden], roles)
    if not any(table.role in WORK for table in tables):
        # So that the planner is told which columns are missing, and can point them out.
        likely = [table for table in guessed if not table.grid.hidden and len(table.columns) > 1]
        if likely:
            max(likely, key=lambda table: _promise(table, tables[table].columns)).role = "operations"
    for table in spare:
        if table.role == IGNORE and len(table) and (named := sorted(hints_of(table) - set(WORK))):
            account.assume(f"{table.grid.place} is not used: its columns are not those of {named[0]}.")


def _doubt_unlike(guessed: list[Table], tables: dict[Table, SheetMapping], account: Account) -> None:
    """Sheets with the same headings go together. One with others may be a log of work already done."""
    for table in guessed:
        first = next(t for t in tables if t.role == "operations" and t.grid.file == table.grid.file)
        if {column.heading for column in table.columns} != {column.heading for column in first.columns}:
            account.errors.append(
                f"{table.grid.place} looks like operations, but has other headings than {first.grid.name}. "
                f"Say whether to plan it (--sheet '{table.key}=operations' or '{table.key}=ignore')."
            )


def _find_orders(tables: dict[Table, SheetMapping], spare: list[Table]) -> None:
    """Routings need orders: a sheet that is named so or lists their products, whatever its headings."""
    routings = [table for table in tables if table.role == "routings"]
    products = {
        cell
        for table in routings
        for column, role in choose_columns(table, "routings", tables[table].columns)[0].items()
        if role == "product"
        for cell in column.sample()
    }
    named = [table for table in spare if "orders" in hints_of(table) and table.columns]
    listing = [t for t in spare if len(t.columns) > 1 and any(products & {*c.sample()} for c in t.columns)]
    if named or listing:
        (named or listing)[0].role = "orders"
    else:
        # Then each product is an order, and may have its quantity and due date on the same rows.
        for table in routings:
            table.role = tables[table].role or "operations"


def missing_columns(sheet_role: str, roles: Iterable[str]) -> list[str]:
    """The roles that a sheet of `sheet_role` needs beyond `roles`."""
    present = set(roles)
    return [group[0] for group in NEEDS.get(sheet_role, ()) if present.isdisjoint(group)]


def _roles(table: Table, sheet_role: str, given: dict[str, str]) -> set[str]:
    return set(choose_columns(table, sheet_role, given)[0].values()) - {IGNORE}


def _promise(table: Table, given: dict[str, str]) -> tuple[bool, int, int]:
    found = _roles(table, "operations", given)
    return table.role == IGNORE or "machine" in found, len(found), len(table)


def _by_columns(table: Table, given: dict[str, str]) -> str:
    hints = hints_of(table)
    found = {role: _roles(table, role, given) for role in NEEDS if role not in MATRICES}
    fits = {role for role, roles in found.items() if not missing_columns(role, roles)}
    work = found["operations"]
    changes_over = "changeovers" in fits and "job" not in work and not _holds_dates(table, given)
    tests = {
        "operations": "operations" in fits,
        "changeovers": changes_over and "shifts" not in fits and "shifts" not in hints,
        "routings": "routings" in fits,
        "holidays": "holidays" in fits and ("holidays" in hints or _is_headed(table, "holidays")),
        "downtime": "downtime" in fits and "downtime" in hints,
        "shifts": "shifts" in fits or ("shifts" in hints and {"from", "to"} <= found["shifts"]),
        "changeover_matrix": is_changeover_matrix(table, hints),
        "orders": "orders" in fits
        and not work & {"machine", "step"}
        and ("job" in work or "orders" in hints)
        and bool(work & set(ORDER_FACTS) or {"job", "product"} <= work),
        "machines": "machines" in fits
        and "job" not in work
        and not {"from", "to"} <= found["downtime"]
        and (
            len(found["machines"]) > 1 or not work & set(WORK_TIMES)
            if "machines" in hints
            else len(found["machines"]) == len(table.columns) > 1
        ),
    }
    unnamed_downtime = "downtime" in fits and not work & {"job", "product"}
    return next((role for role, met in tests.items() if met), "downtime" if unnamed_downtime else IGNORE)


def _holds_dates(table: Table, given: dict[str, str]) -> bool:
    roles = choose_columns(table, "changeovers", given)[0]
    cells = [cell for column, role in roles.items() if role == "from" for cell in column.sample()]
    return any(_DATE.fullmatch(text_of(cell)) or text_of(cell).count(":") for cell in cells)


def _is_headed(table: Table, sheet_role: str) -> bool:
    return any(meaning("sheets", column.written) == sheet_role for column in table.columns)


def _is_settings(table: Table) -> bool:
    keys = {meaning("settings", text_of(row[0])) for row in table.grid.rows[:20] if row} - {None}
    likely = bool(keys) and ("settings" in hints_of(table) or "timezone" in keys)
    return likely and 1 < len(table.columns) <= 3
