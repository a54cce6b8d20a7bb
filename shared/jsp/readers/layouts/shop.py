"""Put a shop together from all its sheets."""

from collections import defaultdict
from functools import partial
from typing import Any

from jsp.model.errors import InputError
from jsp.model.limits import MAX_OPTIONS
from jsp.model.problem import Shop
from jsp.readers.account import Account
from jsp.readers.formats.grid import Grid
from jsp.readers.layouts.calendars import day_lengths, read_calendars
from jsp.readers.layouts.changeovers import match_families, read_changeovers
from jsp.readers.layouts.draft import Order
from jsp.readers.layouts.jobs import build_jobs
from jsp.readers.layouts.machines import (
    add_named_machines,
    assets_in,
    read_machine_sheets,
    staff_by_skill,
)
from jsp.readers.layouts.matrices import read_job_matrix, read_matrix_pair
from jsp.readers.layouts.names import Names
from jsp.readers.layouts.orders import join_orders
from jsp.readers.layouts.plausibility import question_absurdities, tell_if_overdue
from jsp.readers.layouts.resources import Resources
from jsp.readers.layouts.routes import read_routes
from jsp.readers.layouts.settings import read_least_run, read_settings
from jsp.readers.layouts.spans import add_spans
from jsp.readers.layouts.ties import ask_which_sheet
from jsp.readers.layouts.time_frame import time_frame
from jsp.readers.limits import require_within
from jsp.readers.mapping import Mapping
from jsp.readers.summary import summarise
from jsp.readers.tables.description import describe
from jsp.readers.tables.sheets import Tables, read_tables
from jsp.readers.tables.table import Table
from jsp.readers.values.reader import ValueReader

Sheets = dict[str, list[Table]]


def read_shop(
    grids: list[Grid], mapping: Mapping, account: Account, shop: Shop | None
) -> dict[str, Any] | None:
    """The problem JSON that the sheets amount to. It stands only if the account has no faults.

    The start, time zone and working days of `shop` hold where neither they nor the mapping give their own.
    """
    read = read_tables(grids, mapping, account)
    try:
        return _document(read, mapping, account, shop)
    finally:
        account.sheets = [describe(*pair) for pair in zip(read.sheets, read.tables, strict=True)]


def _document(read: Tables, mapping: Mapping, account: Account, shop: Shop | None) -> dict[str, Any] | None:
    sheets: Sheets = defaultdict(list)
    for table in read.tables:
        sheets[table.role].append(table)
    usual = shop.model_dump(exclude={"setups"}, exclude_none=True) if shop else {}
    settings: dict[str, str] = {key: usual[key] for key in ("start", "timezone") if key in usual}
    settings |= read_settings(sheets["settings"], mapping, account)
    if not read.complete or account.errors:
        return None
    values = ValueReader(
        read.tables, mapping.model_copy(update={"time_unit": settings.get("time_unit")}), account
    )
    machines = {machine["id"]: machine for machine in usual.get("machines", ())}
    values.day_lengths = day_lengths(usual.get("calendars", []), machines)
    document = settings | _parts(sheets, read.gone, values)
    document |= read_least_run(sheets["settings"], values)
    document |= time_frame(settings, values)
    for table in read.tables:
        causes = {table.row_numbers[row]: cause for row, cause in table.rejected.items()}
        for number, cause in sorted(causes.items()):
            account.reject(table.grid.place, number, cause)
    if not document["jobs"] and not account.faults:
        account.errors.append(f"{read.tables[0].grid.file}: no row with an operation is left to plan.")
    account.summary = summarise(document)
    if account.summary and any(question.option == "time_unit" for question in account.questions):
        account.summary.time_unit = None
    tell_if_overdue(document, account)
    if not mapping.plan_anyway:
        question_absurdities(document, read.tables, account)
    return document


def _parts(sheets: Sheets, gone: set[str], values: ValueReader) -> dict[str, Any]:
    names, resources = Names(), Resources(sheets["resources"], values)
    machines = read_machine_sheets(sheets["machines"], names, resources, values)
    listed = set(machines)
    add_named_machines(sheets["operations"] + sheets["routings"], machines, names, resources, values)
    shifts = sheets["shifts"] + [
        table for table in sheets["machines"] + sheets["resources"] if table.column("from")
    ]
    read_hours = partial(read_calendars, shifts, sheets["holidays"], machines, names, resources, values)
    # Calendars say how long a day is, which times need; but only its times tell all of a matrix's machines.
    early = not (sheets["job_matrix"] or sheets["sequence_matrix"])
    calendars = read_hours() if early else []
    values.day_lengths |= day_lengths(calendars, machines)
    orders = _orders(sheets, names, resources, values)
    machines |= {name: {"id": name} for name in names if name not in machines}
    calendars = calendars if early else read_hours()
    outside = {name for name, machine in machines.items() if machine.get("outside")}
    jobs = build_jobs(orders, outside, gone, values)
    if listed and (unlisted := [name for name in machines if name not in listed and name not in outside]):
        values.account.assume(
            f"These machines are not listed, so each is one unit: {', '.join(unlisted[:20])}."
        )
    staff_by_skill(machines, jobs, resources, values)
    for table in sheets["downtime"] + sheets["overtime"]:
        add_spans(table, assets_in(table, machines, names, resources), calendars, values)
    changeovers = sheets["changeovers"] + sheets["changeover_matrix"]
    setups = read_changeovers(changeovers, names, machines, values)
    if setups and jobs:
        match_families(changeovers, setups, jobs, orders, machines, values)
    stated = [machine for machine in machines.values() if len(machine) > 1 or sheets["machines"]]
    parts = {
        "calendars": calendars,
        "machines": stated,
        "resources": [*resources.by_id.values()],
        "setups": setups,
    }
    # A replan or a stored shop fills in what the files leave unsaid, and an empty list would say something.
    return {key: part for key, part in parts.items() if part} | {"jobs": jobs}


def _orders(sheets: Sheets, names: Names, resources: Resources, values: ValueReader) -> list[Order]:
    sequences, timings = sheets["sequence_matrix"], sheets["time_matrix"]
    if len(sequences) != len(timings):
        place = (sequences + timings)[-1].grid.place
        raise InputError(f"{place}: a machine sequence and its times come as a pair. One is missing.")
    for table in sheets["job_matrix"] + timings:
        require_within(len(table) * len(table.columns), MAX_OPTIONS, "cells in a matrix", table.grid.place)
    routed = read_routes(sheets["operations"], names, resources, values)
    groups = [read_job_matrix(table, names, values) for table in sheets["job_matrix"]]
    groups += [read_matrix_pair(*pair, names, values) for pair in zip(sequences, timings, strict=True)]
    for name, order in (item for group in groups for item in group.items()):
        if (first := routed.setdefault(name, order)) is not order:
            ask_which_sheet(name, first.table, order.table, values.account)
    return join_orders(
        sheets["orders"], routed, read_routes(sheets["routings"], names, resources, values), values
    )
