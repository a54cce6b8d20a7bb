"""One row per operation: gather the rows of each order or product, and put its steps in order."""

from collections import defaultdict
from itertools import groupby, pairwise

from jsp.model.limits import MAX_OPERATIONS
from jsp.model.numbers import Exact
from jsp.readers.layouts.draft import Order, Route, Work
from jsp.readers.layouts.facts import note_facts, read_facts
from jsp.readers.layouts.names import Names
from jsp.readers.layouts.work_rows import read_step_numbers, read_work
from jsp.readers.limits import require_within
from jsp.readers.roles import WORK_TIMES
from jsp.readers.tables.table import Table
from jsp.readers.values.reader import ValueReader

Numbered = list[tuple[Exact | None, Work]]


def read_routes(tables: list[Table], machines: Names, values: ValueReader) -> dict[str, Order]:
    """The orders in tables of operations, or the products in tables of routings, each with its route."""
    orders: dict[str, Order] = {}
    rows: dict[str, Numbered] = defaultdict(list)
    for table in tables:
        numbers = read_step_numbers(table, values)
        owners = _owners(table, numbers, values)
        steps = len({*zip(owners, numbers, strict=True)}) if table.column("step") else len(table)
        require_within(steps, MAX_OPERATIONS, "operations", table.grid.place)
        facts = read_facts(table, values)
        facts.pop("family", None)
        works = read_work(table, facts.get("quantity") or [None] * len(table), machines, values)
        if table.column("step"):
            table.require(numbers, "step number")
        else:
            values.account.assume(
                f"{table.grid.place} has no step numbers, so steps run in the order of its rows."
            )
        products = table.names("product")
        for row in _title_rows(table, owners):
            del table.rejected[row]
        for row in table.usable():
            name = owners[row] or ""
            order = orders.get(name) or orders.setdefault(name, Order(name, table, row, products[row]))
            note_facts(order, facts, table, row, values)
            if works[row].machines and row not in table.rejected:
                rows[name].append((numbers[row], works[row]))
    ordered = any(len({number for number, _ in numbered}) > 1 for numbered in rows.values())
    for name, numbered in rows.items():
        orders[name].route = _route(name, numbered, values, ordered=ordered)
    return orders


def _owners(table: Table, numbers: list[Exact | None], values: ValueReader) -> list[str | None]:
    """The order or product of each row."""
    role = "job" if table.role == "operations" else "product"
    owners = table.names(role)
    named = [name for name in owners if name]
    if len(named) < len(owners) and _named_once(owners):
        values.account.assume(
            f"{table.grid.place}: a row that names no {role} belongs to the one named above it."
        )
        _fill_down(table, role, owners)
    table.require(owners, role)
    if len({name.casefold() for name in set(named)}) < len(set(named)):
        values.account.assume(f"{table.grid.place}: {role}s whose names differ only in case are kept apart.")
    if role == "job" and table.column("product"):
        return _split_by_product(table, owners, numbers, values)
    return owners


def _named_once(owners: list[str | None]) -> bool:
    """Whether names head their rows, perhaps again on a new page. If not, a blank is a slip."""
    runs = [name for name, _ in groupby(filter(None, owners))]
    return len(runs) == len(set(runs)) and not any(name and name == below for name, below in pairwise(owners))


def _fill_down(table: Table, role: str, owners: list[str | None]) -> None:
    """Rows below a name that can't be read get none, rather than the one before it."""
    cells = table.all(role)[0].cells
    for row in range(1, len(owners)):
        if cells[row] == "":
            owners[row] = owners[row - 1]


def _split_by_product(
    table: Table, owners: list[str | None], numbers: list[Exact | None], values: ValueReader
) -> list[str | None]:
    """An order with lines for several products, each with its own steps, is a job for each product."""
    products = table.names("product")
    seen: dict[tuple[str | None, Exact | None], str] = {}
    rows = zip(owners, numbers, products, strict=True)
    mixed = {
        job
        for job, step, product in rows
        if job and product and seen.setdefault((job, step), product) != product
    }
    if not mixed:
        return owners
    values.account.assume(
        f"{table.grid.place}: an order for several products is planned as one for each product."
    )
    for row in range(1, len(owners)):
        if products[row] is None and owners[row] == owners[row - 1]:
            products[row] = products[row - 1]
    return [
        f"{job} / {product}" if job in mixed else job for job, product in zip(owners, products, strict=True)
    ]


def _title_rows(table: Table, owners: list[str | None]) -> list[int]:
    """Rows that only introduce the order whose steps follow."""
    columns = table.all("step", "machine", "operation", *WORK_TIMES)
    return [
        row
        for row, cause in table.rejected.items()
        if cause == "no machine"
        and owners[row + 1 : row + 2] == [owners[row]]
        and all(column.cells[row] == "" for column in columns)
    ]


def _route(name: str, numbered: Numbered, values: ValueReader, *, ordered: bool) -> Route:
    numbers = {number for number, _ in numbered}
    first, last = numbered[0][1], numbered[-1][1]
    if first.table is not last.table and None in numbers:
        _report_twice(name, first, last, values)
        return []
    if None in numbers:
        ties = [
            [work for _, work in tie]
            for _, tie in groupby(numbered, lambda each: _name(each[1]) or each[1].row)
        ]
    else:
        numbered.sort(key=lambda each: each[0] or 0)
        if len(numbers) == len(numbered):
            return [[work] for _, work in numbered]
        ties = [[work for _, work in tie] for _, tie in groupby(numbered, lambda each: each[0])]
    return [step for tie in ties for step in _untie(name, tie, values, ordered=ordered)]


def _untie(name: str, tie: list[Work], values: ValueReader, *, ordered: bool) -> Route:
    """Rows of one step are its alternatives, unless their names or machines speak against that."""
    if len(tie) == 1 or values.mapping.tied_steps == "sequence":
        return [[work] for work in tie]
    first, last = tie[0], tie[-1]
    machines = [machine for work in tie for machine in work.machines]
    if first.table is not last.table:
        _report_twice(name, first, last, values)
    elif values.mapping.tied_steps is None:
        place = first.table.grid.place
        if ordered and len(set(machines)) == len(machines) and len({*map(_name, tie)} - {None}) <= 1:
            values.account.assume(
                f"{place}: rows with the same step number are alternative machines.", "tied_steps"
            )
        else:
            rows = " and ".join(str(work.table.row_numbers[work.row]) for work in (first, last))
            question = f"{place}, rows {rows}: “{name}” has the same step twice. What are these rows?"
            choices = {
                "alternatives": "Alternatives: only one is done",
                "sequence": "Both are done, in this order",
            }
            values.account.ask("tied_steps", question, choices)
    return [tie]


def _name(work: Work) -> str | None:
    return work.details.get("name") if work.details else None


def _report_twice(name: str, first: Work, last: Work, values: ValueReader) -> None:
    if not values.account.errors:
        values.account.errors.append(
            f"“{name}” has its steps both in {first.table.grid.place} and in {last.table.grid.place}. "
            f"Leave one out (--sheet '{last.table.key}=ignore')."
        )
