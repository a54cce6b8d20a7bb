"""Sheets of machines, and of their downtime."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from jsp.model.numbers import plain
from jsp.model.wording import listing
from jsp.readers.layouts.names import Names, listed_names, means_any
from jsp.readers.layouts.outside import is_called_outside, place_outside
from jsp.readers.layouts.resources import Resources
from jsp.readers.layouts.work_rows import read_machines, yes_or_no
from jsp.readers.roles import NEED_ROLES
from jsp.readers.tables.table import Table
from jsp.readers.values.reader import ValueReader

Machines = dict[str, dict[str, Any]]

MOST_AS_A_FACTOR = 10


def read_machine_sheets(
    tables: list[Table], names: Names, resources: Resources, values: ValueReader
) -> Machines:
    """The listed machines by id, as the problem JSON has them."""
    machines: Machines = {}
    for table in tables:
        ids, capacities = table.names("machine"), values.counts(table, "capacity")
        table.require(ids, "machine")
        if (column := table.column("capacity")) and set(capacities) - {None, 1}:
            values.account.assume(
                f"{table.grid.place}: “{column.heading}” counts a machine's identical units."
            )
        columns: dict[str, list[Any]] = {
            "capacity": capacities,
            "calendar": table.names("calendar"),
            "initial_family": table.names("initial_family"),
            "outside": [answer or None for answer in table.convert(table.column("outside"), yes_or_no)],
            "efficiency": _efficiencies(table, values),
            "load": [plain(load) if load else None for load in values.numbers(table, "load")],
            "needs": [[need.as_json() for need in needs] or None for needs in resources.needs_in(table)],
        }
        for row in table.usable():
            name = names.adopt(ids[row] or "", values.account)
            stated = {key: cells[row] for key, cells in columns.items() if cells[row] is not None}
            machine = machines.setdefault(name, {"id": name})
            if any(machine.get(key, value) != value for key, value in stated.items()):
                table.reject(row, f"“{name}” is described otherwise in an earlier row")
            else:
                machine |= stated
    return machines


def _efficiencies(table: Table, values: ValueReader) -> list[float | None]:
    """0.8, 80 and 80% are the same."""
    figures = values.numbers(table, "efficiency", percentages=True)
    scale = 100 if any(figure > MOST_AS_A_FACTOR for figure in figures if figure) else 1
    if set(figures) - {None, scale}:
        values.account.assume(f"{table.grid.place}: times are divided by each machine's efficiency.")
    for row, figure in enumerate(figures):
        if figure is not None and (not figure or (scale == 100 and figure < 2)):
            table.reject(row, "an efficiency must be above 0, and all be written one way: 0.8 or 80%")
    return [plain(Fraction(figure) / scale) if figure else None for figure in figures]


def machines_in(table: Table, names: Names, every: list[str]) -> list[list[str]]:
    """The machines that each row is about. A row that names an unknown one is rejected."""
    found = []
    for row, text in enumerate(table.names("machine")):
        listed = (
            []
            if text is None
            else every
            if means_any(text) and not names.find(text)
            else listed_names(text, names)
        )
        for name in listed:
            if not names.find(name):
                table.reject(row, f"no operation and no list of machines has “{name}”")
        found.append(listed)
    return found


def assets_in(
    table: Table, machines: Machines, names: Names, resources: Resources
) -> list[list[dict[str, Any]]]:
    """The machines, or else the people and tools, that each row is about."""
    found: list[list[dict[str, Any]]] = []
    for row, (text, who) in enumerate(zip(table.names("machine"), table.names("resource"), strict=True)):
        if text is None:
            everybody = who is not None and means_any(who) and not resources.names.find(who)
            listed = list(resources.by_id) if everybody else listed_names(who, resources.names) if who else []
            assets = [resources.by_id.get(name) for name in listed]
        else:
            listed = list(machines) if means_any(text) and not names.find(text) else listed_names(text, names)
            assets = [
                machines.get(name) or resources.by_id.get(resources.names.find(name) or name)
                for name in listed
            ]
        if None in assets:
            table.reject(
                row, f"no operation and no list of machines or people has “{listed[assets.index(None)]}”"
            )
        found.append([asset for asset in assets if asset])
    return found


def add_named_machines(
    tables: list[Table], machines: Machines, names: Names, resources: Resources, values: ValueReader
) -> None:
    """Make known the machines, people and tools that steps name, and which of them are subcontractors."""
    outside: set[str] = set()
    for table in tables:
        away = place_outside(table)
        if table.all(*NEED_ROLES):
            resources.needs_in(table)
        for column in [
            *table.all("machine", "alternative"),
            *(c for c in table.all("backup") if not c.profile.yes_or_no),
        ]:
            cells = list(dict.fromkeys(column.cells))
            once = table.with_rows(list(range(len(cells))), [])
            found = dict(
                zip(cells, read_machines(once, replace(column, cells=cells), names, values), strict=True)
            )
            outside.update(name for cell in away & found.keys() for name in found[cell])
    for name in names:
        if name in outside or (name not in machines and is_called_outside(name)):
            machines.setdefault(name, {"id": name})["outside"] = True
        machines.setdefault(name, {"id": name})
    if marked := [name for name, machine in machines.items() if machine.get("outside")]:
        values.account.assume(
            f"These are subcontractors, and take any number of steps at once: {listing(marked)}."
        )


def staff_by_skill(
    machines: Machines, jobs: list[dict[str, Any]], resources: Resources, values: ValueReader
) -> None:
    """Where nothing else asks for people, a machine that is somebody's skill needs such a person."""
    if not values.needs_follow_skills or not resources.by_id:
        return
    asked = {need["resource"] for job in jobs for step in job["operations"] for need in step.get("needs", ())}
    for name, machine in machines.items() if asked.isdisjoint(resources.skills) else ():
        if skill := resources.skills.find(name):
            machine["needs"] = [*machine.get("needs", ()), {"resource": skill}]
            values.account.assume("A machine that is somebody's skill needs such a person.")
