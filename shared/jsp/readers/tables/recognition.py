"""Work out what each sheet is, from its columns, its name and the other sheets."""

import re
from collections.abc import Iterable

from jsp.readers.account import Account
from jsp.readers.formats.grid import text_of
from jsp.readers.mapping import SheetMapping
from jsp.readers.roles import IGNORE, MATRICES, NEEDS, ORDER_FACTS, SHEET_ROLES, WORK_TIMES
from jsp.readers.tables.columns import choose_columns
from jsp.readers.tables.framing import is_value
from jsp.readers.tables.headings import interpret, is_numbered
from jsp.readers.tables.table import Column, Table, is_void
from jsp.readers.vocabulary import fold, meaning, meanings, words_of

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
    spare = [table for table in guessed if table.role == IGNORE and not table.grid.hidden]
    roles = {table.role for table in tables}
    if "routings" in roles and "orders" not in roles:
        for table in spare:
            if {"product", "quantity"} <= _roles(table, "orders", tables[table].columns):
                table.role = "orders"
                break
    if not roles & {"operations", "routings", "job_matrix"}:
        unmapped = [t for t in guessed if t.role in (IGNORE, "orders") and not tables[t].columns]
        _find_matrices([table for table in unmapped if not table.grid.hidden], roles)
    if not any(table.role in WORK for table in tables):
        # So that the planner is told which columns are missing, and can point them out.
        likely = [table for table in guessed if not table.grid.hidden and len(table.columns) > 1]
        if likely:
            max(likely, key=lambda table: _promise(table, tables[table].columns)).role = "operations"


def missing_columns(sheet_role: str, roles: Iterable[str]) -> list[str]:
    """The roles that a sheet of `sheet_role` needs beyond `roles`."""
    present = set(roles)
    return [group[0] for group in NEEDS.get(sheet_role, ()) if present.isdisjoint(group)]


def _roles(table: Table, sheet_role: str, given: dict[str, str]) -> set[str]:
    return set(choose_columns(table, sheet_role, given)[0].values()) - {IGNORE}


def _promise(table: Table, given: dict[str, str]) -> tuple[bool, int, int]:
    found = _roles(table, "operations", given)
    return table.role == IGNORE or "machine" in found, len(found), len(table)


def _hints(table: Table) -> set[str]:
    """The roles that the sheet's name suggests."""
    name = table.grid.sheet or table.grid.file.rpartition(".")[0]
    words = {*words_of(name), fold(name)}
    return {
        role
        for word, roles in meanings("sheets").items()
        if word in words or (not word.isascii() and word in name)
        for role in roles
    }


def _by_columns(table: Table, given: dict[str, str]) -> str:
    hints = _hints(table)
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
        "changeover_matrix": _is_changeover_matrix(table, hints),
        "orders": "orders" in fits
        and not work & {"machine", "step"}
        and ("job" in work or "orders" in hints)
        and bool(work & set(ORDER_FACTS) or {"job", "product"} <= work),
        "machines": "machines" in fits
        and "job" not in work
        and not {"from", "to"} <= found["downtime"]
        and (len(found["machines"]) > 1 or ("machines" in hints and not work & set(WORK_TIMES))),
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
    likely = bool(keys) and ("settings" in _hints(table) or "timezone" in keys)
    return likely and 1 < len(table.columns) <= 3


def _numeric(columns: list[Column]) -> list[Column]:
    """The columns in which most cells are numbers or times."""
    samples = {column: [cell for cell in column.sample() if not is_void(cell)] for column in columns}
    return [c for c, cells in samples.items() if sum(text_of(x)[0].isdigit() for x in cells) * 2 > len(cells)]


def _is_changeover_matrix(table: Table, hints: set[str]) -> bool:
    if len(table.columns) < 2:
        return False
    across = {fold(column.written) for column in _numeric(table.columns[1:])}
    down = {fold(text_of(cell)) for column in table.columns[:2] for cell in column.sample()}
    named = not any(is_value(column.written) for column in table.columns[1:])
    shared = len(across & down)
    return bool(shared) if "changeovers" in hints else named and shared > 1 and shared * 2 > len(across)


def _matrix_body(table: Table) -> list[Column]:
    """The columns of a table that could be a matrix with a row for each job; none if it can't."""
    roles = choose_columns(table, "sequence_matrix", {})[0]
    labels = [cell for column, role in roles.items() if role == "job" for cell in column.cells if cell != ""]
    body = [column for column, role in roles.items() if role == "machine"]
    written = [column.written for column in body]
    if (
        len(body) < 2
        or len(set(labels)) < len(labels)
        or any(
            interpret(text).ranks.keys() & {"machine", "step", "duration", "piece_time"} for text in written
        )
        or all(any(is_numbered(text, role) for text in written) for role in ("machine", "duration"))
        or all(re.fullmatch(r"(?i)(j|job|order) ?\d+", text) for text in written)
    ):
        return []
    return body


def _find_matrices(tables: list[Table], taken: set[str]) -> None:
    bodies = {table: body for table in tables if (body := _matrix_body(table))}
    times = [table for table, body in bodies.items() if len(_numeric(body)) >= max(2, len(body) / 2)]
    sequences = sorted(bodies, key=lambda table: _sequence_likeness(table, bodies[table]), reverse=True)
    if "time_matrix" in taken and "sequence_matrix" not in taken and sequences:
        sequences[0].role = "sequence_matrix"
    if "sequence_matrix" in taken and "time_matrix" not in taken and times:
        times[0].role = "time_matrix"
    if taken & {"sequence_matrix", "time_matrix"}:
        return
    times.sort(key=lambda table: "time_matrix" not in _hints(table))
    for sequence in sequences:
        partners = [t for t in times if t is not sequence and abs(len(t) - len(sequence)) <= 1]
        if partners and _sequence_likeness(sequence, bodies[sequence]) > 0:
            sequence.role, partners[0].role = "sequence_matrix", "time_matrix"
            return
    for table in times:
        # Without headings, or with machines down the side, columns can't be taken for machines.
        if table.header_row and "machine" not in interpret(table.columns[0].written).ranks:
            table.role = "job_matrix"


def _sequence_likeness(table: Table, body: list[Column]) -> int:
    """Positive if the name says so, or the cells are few machines that each job visits at most once."""
    rows = [[cell for cell in row if cell != ""] for row in zip(*(c.cells[:50] for c in body), strict=True)]
    machines = {cell for row in rows for cell in row}
    routes = len(rows) > 1 and len(machines) <= len(body) and all(len(set(row)) == len(row) for row in rows)
    names = not _numeric(body) and len(machines) < sum(map(len, rows))
    hints = _hints(table)
    return (
        2 * bool(hints & {"sequence_matrix", "machines"}) + (routes or names) - 2 * ("time_matrix" in hints)
    )
