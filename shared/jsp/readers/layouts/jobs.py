"""Turn orders into the problem's jobs: time = setup + quantity x time per piece."""

from fractions import Fraction
from typing import Any

from jsp.model.limits import MAX_OPERATIONS, MAX_OPTIONS
from jsp.model.numbers import Exact, plain
from jsp.readers.layouts.draft import Order, Work
from jsp.readers.layouts.names import Names, listed_names
from jsp.readers.limits import require_within
from jsp.readers.tables.table import Table
from jsp.readers.values.reader import ValueReader, as_moment


def build_jobs(orders: list[Order], values: ValueReader) -> list[dict[str, Any]]:
    """The `jobs` of the problem JSON."""
    require_within(sum(len(order.route) for order in orders), MAX_OPERATIONS, "operations", "The shop")
    options = sum(len(work.machines) for order in orders for step in order.route for work in step)
    require_within(options, MAX_OPTIONS, "alternatives", "The shop")
    timer = _Timer(values, counted=any("quantity" in order.facts for order in orders))
    known = Names(order.id for order in orders if order.route)
    jobs = []
    for order in orders:
        operations = [operation for step in order.route if (operation := _operation(step, order, timer))]
        if operations:
            jobs.append(_job(order, operations, known))
    return jobs


def _job(order: Order, operations: list[dict[str, Any]], known: Names) -> dict[str, Any]:
    job: dict[str, Any] = {"id": order.id, "operations": operations}
    facts = order.facts
    job |= {key: as_moment(facts[key]) for key in ("release", "due") if key in facts}
    if "weight" in facts:
        job["weight"] = plain(facts["weight"])
    if "after" in facts:
        job["after"] = list(dict.fromkeys(listed_names(facts["after"], known)))
    families = {operation.get("family") for operation in operations}
    if "family" in facts:
        job["family"] = facts["family"]
    # A family on every row, or on the first alone, is the order's.
    elif "family" in operations[0] and (len(families) == 1 or not any("family" in o for o in operations[1:])):
        job["family"] = operations[0]["family"]
        for operation in operations:
            operation.pop("family", None)
    return job


def _operation(step: list[Work], order: Order, timer: "_Timer") -> dict[str, Any] | None:
    durations: dict[str, float] = {}
    operation: dict[str, Any] = {}
    for work in step:
        duration = timer.duration(work, order)
        if duration is None:
            continue
        for machine in work.machines:
            if durations.setdefault(machine, duration) != duration:
                work.table.reject(work.row, f"this step already has another duration on “{machine}”")
        if work.details:
            operation = work.details | operation
    if "lag" in operation:
        operation["lag"] = plain(operation["lag"])
    options = [{"machine": machine, "duration": duration} for machine, duration in durations.items()]
    if not options:
        return None
    return operation | (options[0] if len(options) == 1 else {"options": options})


def _sum_of_product(setup: Exact, count: Exact, each: Exact) -> float:
    """`setup + count * each`, rounded once. Whole numbers do it several times faster than fractions."""
    below = count.denominator * each.denominator
    above = setup.numerator * below + count.numerator * each.numerator * setup.denominator
    return plain(above / (below * setup.denominator))


class _Timer:
    """Works out durations, and says once for each table how."""

    def __init__(self, values: ValueReader, *, counted: bool) -> None:
        self._values, self._counted = values, counted
        self._told: set[tuple[Table, str]] = set()

    def duration(self, work: Work, order: Order) -> float | None:
        if work.total_time is not None:
            return plain(work.total_time)
        quantity = order.facts.get("quantity") if work.quantity is None else work.quantity
        run, each, setup = work.duration, work.piece_time, work.setup_time or 0
        if run is not None and each is None:
            if quantity in (None, work.base_quantity or 1) or not self._is_per_piece(work, order):
                if setup:
                    self._tell(work, "the setup time is added to the duration")
                return plain(run + setup)
            run, each = None, run
        each = each or 0
        if quantity is None and self._counted and run is None:
            source = work if work.table is order.table else order
            source.table.reject(source.row, "no quantity")
            return None
        if quantity is None:
            self._tell(work, "no quantity is given, so each order is one piece")
        count = 1 if quantity is None else quantity
        if work.base_quantity:
            count = Fraction(count, work.base_quantity)
        if run is None or run == count * each:
            self._tell(work, "a step takes its setup time plus the quantity times the time per piece")
            return _sum_of_product(setup, count, each)
        self._tell(work, "a row's duration is taken as its whole time, whatever its setup and time per piece")
        return plain(run)

    def _is_per_piece(self, work: Work, order: Order) -> bool:
        given = self._values.mapping.times_per
        if given is None and (work.table is not order.table or work.setup_time or work.base_quantity):
            question = f"{work.table.grid.place}: is a duration for one piece, or for the whole order?"
            choices = {"piece": "For one piece: multiply by the quantity", "order": "For the whole order"}
            self._values.account.ask("times_per", question, choices)
        elif given is None:
            self._tell(work, "a duration is for the whole order, whatever its quantity", "times_per")
        return given == "piece"

    def _tell(self, work: Work, text: str, option: str | None = None) -> None:
        if (work.table, text) not in self._told:
            self._told.add((work.table, text))
            self._values.account.assume(f"{work.table.grid.place}: {text}.", option)
