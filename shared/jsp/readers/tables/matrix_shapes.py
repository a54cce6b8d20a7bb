"""Tell matrices, whose headings are no known words, by their shape."""

import re

from jsp.readers.formats.grid import text_of
from jsp.readers.tables.columns import choose_columns
from jsp.readers.tables.framing import is_value
from jsp.readers.tables.headings import hints_of, interpret, is_numbered
from jsp.readers.tables.table import Column, Table, is_void
from jsp.readers.vocabulary import fold


def _numeric(columns: list[Column]) -> list[Column]:
    """The columns in which most cells are numbers or times."""
    samples = {column: [cell for cell in column.sample() if not is_void(cell)] for column in columns}
    return [c for c, cells in samples.items() if sum(text_of(x)[0].isdigit() for x in cells) * 2 > len(cells)]


def is_changeover_matrix(table: Table, hints: set[str]) -> bool:
    """Whether the same families run down and across."""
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


def find_matrices(tables: list[Table], taken: set[str]) -> None:
    """Give the role of a matrix to those `tables` that have the shape. `taken` are the roles given so far."""
    bodies = {table: body for table in tables if (body := _matrix_body(table))}
    times = [table for table, body in bodies.items() if len(_numeric(body)) >= max(2, len(body) / 2)]
    sequences = sorted(bodies, key=lambda table: _sequence_likeness(table, bodies[table]), reverse=True)
    if "time_matrix" in taken and "sequence_matrix" not in taken and sequences:
        sequences[0].role = "sequence_matrix"
    if "sequence_matrix" in taken and "time_matrix" not in taken and times:
        times[0].role = "time_matrix"
    if taken & {"sequence_matrix", "time_matrix"}:
        return
    times.sort(key=lambda table: "time_matrix" not in hints_of(table))
    for sequence in sequences:
        partners = [t for t in times if t is not sequence and abs(len(t) - len(sequence)) <= 1]
        if partners and _sequence_likeness(sequence, bodies[sequence]) > 0:
            sequence.role, partners[0].role = "sequence_matrix", "time_matrix"
            return
    for table in times:
        if table.header_row and _lists_jobs(table.columns[0]):
            table.role = "job_matrix"


def _lists_jobs(column: Column) -> bool:
    """Under a heading that doesn't say so, numbers other than 1, 2, 3 are likelier to be times."""
    ranks = interpret(column.written).ranks
    if not column.written or ranks.keys() & {"job", "product"}:
        return bool(column.sample())
    labels = [text_of(cell) for cell in column.sample()]
    counted = labels == [str(number + 1) for number in range(len(labels))]
    return "machine" not in ranks and (counted or not all(map(is_value, labels)))


def _sequence_likeness(table: Table, body: list[Column]) -> int:
    """Positive if the name says so, or the cells are few machines that each job visits at most once."""
    rows = [[cell for cell in row if cell != ""] for row in zip(*(c.cells[:50] for c in body), strict=True)]
    machines = {cell for row in rows for cell in row}
    routes = len(rows) > 1 and len(machines) <= len(body) and all(len(set(row)) == len(row) for row in rows)
    names = not _numeric(body) and len(machines) < sum(map(len, rows))
    hints = hints_of(table)
    return (
        2 * bool(hints & {"sequence_matrix", "machines"}) + (routes or names) - 2 * ("time_matrix" in hints)
    )
