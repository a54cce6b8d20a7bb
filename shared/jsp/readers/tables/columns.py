"""Give each column of a table its role and unit."""

import re

from jsp.readers.account import Account
from jsp.readers.formats.grid import Cell, text_of
from jsp.readers.mapping import SheetMapping
from jsp.readers.roles import COLUMN_ROLES, COLUMNS_OF, DURATIONS, IGNORE, MATRICES, MOMENTS, ORDER_FACTS
from jsp.readers.tables.framing import is_value
from jsp.readers.tables.headings import DOUBTFUL, hints_of, interpret, is_numbered, unit_named
from jsp.readers.tables.table import Column, Table
from jsp.readers.vocabulary import meaning

NUMBERED_STEP = re.compile(r"(\D{0,20}?)(\d{1,9}(?:[.,]\d{1,9})?)")

Rivals = dict[str, list[tuple[int, Column]]]


def choose_columns(table: Table, sheet_role: str, given: dict[str, str]) -> tuple[dict[Column, str], Rivals]:
    """The role of each column if the table were of `sheet_role`, and the ranked candidates for each role."""
    allowed = COLUMNS_OF[sheet_role]
    roles = {column: given[column.heading] for column in table.columns if column.heading in given}
    roles = {column: role for column, role in roles.items() if role in allowed or role == IGNORE}
    ranks = _ranks(table, sheet_role)
    rivals: Rivals = {}
    for role in allowed:
        wanted = role not in roles.values() or role in ("unit", "alternative")
        if sheet_role in MATRICES:
            wanted &= role in ORDER_FACTS or (role == "machine" and sheet_role == "changeover_matrix")
        free = [
            (found[role], column) for column, found in ranks.items() if role in found and column not in roles
        ]
        if wanted and free and role != "unit":
            rivals[role] = sorted(free, key=lambda candidate: candidate[0])
            roles |= {column: role for _, column in rivals[role][: None if role == "alternative" else 1]}
    if sheet_role in MATRICES:
        _choose_matrix(table, sheet_role, roles)
    if sheet_role == "holidays" and "date" not in roles.values():
        dated = [c for c in table.columns if c not in roles and any(map(is_value, c.sample()))]
        roles |= dict.fromkeys(dated[:1], "date")
    if "unit" in allowed:
        _choose_units(table, roles)
    return roles, rivals


def apply_columns(table: Table, given: SheetMapping, account: Account) -> None:
    """Settle the roles of a table's columns, and say where there was a choice."""
    roles, rivals = choose_columns(table, table.role, given.columns)
    if table.role == "operations" and "job" not in roles.values():
        roles |= {column: "job" for column, role in roles.items() if role == "product"}
    for column in table.columns:
        column.role = roles.get(column, IGNORE)
    for role, ((best, chosen), *others) in rivals.items():
        for rank, other in others:
            if other.role != IGNORE or other.cells == chosen.cells or not other.sample():
                continue
            both = f"{table.grid.place}: “{chosen.heading}” and “{other.heading}” could each be the column"
            if rank == best and role in ("job", "machine", "step", "quantity", "due", *DURATIONS):
                account.errors.append(
                    f"{both} for {role}. Say which is (--column '{chosen.heading}={role}')."
                )
            else:
                account.assume(f"{both} for {COLUMN_ROLES[role].lower()}. “{chosen.heading}” is used.")
    several = {"unit", "alternative", IGNORE, *MATRICES.get(table.role, ())[1:]}
    for role in dict.fromkeys(roles.values()):
        if role not in several and len(table.all(role)) > 1:
            headings = " and ".join(f"“{column.heading}”" for column in table.all(role))
            account.errors.append(f"{table.grid.place}: {headings} can't all be the column for {role}.")


def apply_units(table: Table, given: SheetMapping) -> None:
    """A unit comes from the planner, or from the column of units that follows, or from the heading."""
    # A matrix's headings name machines or families, so its unit can only be in its corner or its name.
    corner = table.columns[0].written if table.columns else ""
    shared = interpret(corner).unit or interpret(table.grid.name).unit
    for position, column in enumerate(table.columns):
        if column.role not in DURATIONS + MOMENTS:
            continue
        column.unit = interpret(column.written).unit
        if table.role in MATRICES and column.role == "duration":
            column.unit = column.unit if column.written.endswith((")", "]")) else shared
        if column.heading in given.units:
            column.unit = given.units[column.heading]
        elif column.role in DURATIONS and table.role not in MATRICES:
            near = table.columns[position + 1 : position + 2 if column.unit else None]
            units = [each for each in near if each.role == "unit"] or (
                [] if column.unit else table.all("unit")
            )
            column.unit_cells = units[0].cells if units else None


def _ranks(table: Table, sheet_role: str) -> dict[Column, dict[str, int]]:
    """What each column's heading suggests, as far as its cells bear that out."""
    found = {}
    lists_machines = sheet_role == "machines" and "machines" in hints_of(table)
    for column, following in zip(table.columns, [*table.columns[1:], None], strict=False):
        ranks = dict(interpret(column.written).ranks)
        if meaning("before_a_unit", column.written) and following and _holds_units(following):
            ranks = {"piece_time": DOUBTFUL}
        if meaning("over_several_rows", column.written) and len(set(column.cells)) < len(table):
            ranks["job"] = DOUBTFUL
        if meaning("on_its_own_sheet", column.written) and lists_machines:
            ranks["machine"] = DOUBTFUL
        if sheet_role == "changeovers" and "setup_time" in ranks:
            ranks["duration"] = ranks["setup_time"]
        if is_numbered(column.written, "alternative"):
            ranks["alternative"] = 0
        if not ranks:
            continue
        sample = column.sample()
        if "step" in ranks and not _holds_steps(sample):
            del ranks["step"]
        uninformative = not sample or ("step" in ranks and len(set(sample)) == 1)
        found[column] = {role: rank + 2 * DOUBTFUL * uninformative for role, rank in ranks.items()}
    return found


def _holds_steps(sample: list[Cell]) -> bool:
    """10, 20 and Op10, Op20 number the steps; Saw 1, Mill 2 name them."""
    prefixes = [match[1].casefold() for cell in sample if (match := NUMBERED_STEP.fullmatch(text_of(cell)))]
    return bool(prefixes) and prefixes.count(prefixes[0]) * 2 > len(sample)


def _holds_units(column: Column) -> bool:
    sample = column.sample()
    return sum(unit_named(text_of(cell)) is not None for cell in sample) * 2 > len(sample)


def _choose_units(table: Table, roles: dict[Column, str]) -> None:
    for before, column in zip([None, *table.columns], table.columns, strict=False):
        follows = roles.get(before) if before else None
        headed = "unit" in interpret(column.written).ranks and follows not in ("quantity", "base_quantity")
        if roles.get(column, "quantity") != "quantity" or not (headed or follows in DURATIONS):
            continue
        texts = {text_of(cell).casefold() for cell in column.sample()}
        if follows in DURATIONS and (headed or not column.written):
            is_unit = any(map(unit_named, texts))
        else:
            # Elsewhere M and S may as well be metres, or sizes.
            is_unit = _holds_units(column) and not texts <= {"m", "s", "l"}
        if is_unit:
            roles[column] = "unit"


def _choose_matrix(table: Table, sheet_role: str, roles: dict[Column, str]) -> None:
    label, body = MATRICES[sheet_role]
    free = [column for column in table.columns if column not in roles]
    unlabelled = not table.header_row and all(
        is_value(cell) for column in free[:1] for cell in column.sample()
    )
    if free and label not in roles.values() and not unlabelled:
        roles[free.pop(0)] = label
    for column in free:
        is_total = (
            meaning("words", column.written) == "total" or "total_time" in interpret(column.written).ranks
        )
        holds_times = body == "machine" or any(text_of(cell)[0].isdigit() for cell in column.sample())
        if holds_times and not is_total:
            roles[column] = body
