"""How busy each machine, person and tool is, week by week or in any other periods."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from jsp.analysis.explanation.loads import open_time_of
from jsp.analysis.explanation.plan import Plan, exactly
from jsp.model.hours import Piece
from jsp.model.numbers import exact
from jsp.model.problem import Asset
from jsp.model.shifts import merged

Kind = Literal["machine", "resource"]


class PeriodLoads(NamedTuple):
    """Over all units, the time that is `busy` with work and changeovers, and the `open` time, by period."""

    kind: Kind
    id: str
    units: int
    busy: list[float]
    open: list[float]


def period_loads(plan: Plan, edges: Sequence[float]) -> list[PeriodLoads]:
    """Machines first, between each of the `edges` and the next. An oven's load counts once.

    Subcontractors are left out.
    """
    spans: dict[tuple[Kind, str], list[Piece]] = defaultdict(list)
    for row in plan.rows.values():
        if row.machine not in plan.outside and plan.load_of(row)[0] is row:
            spans["machine", row.machine] += [*plan.open_time.changed_over(row), *plan.worked(row)]
    for (name, unit), held in plan.holds.items():
        hours = plan.open_time.of_resource(name, unit)
        for start, end in merged(exactly((hold.start, hold.end) for hold, _ in held)):
            spans["resource", name] += hours.pieces(float(start), float(end))
    periods = list(pairwise(map(exact, edges)))

    def loads(kind: Kind, asset: Asset) -> PeriodLoads:
        hours_of = plan.open_time.of_machine if kind == "machine" else plan.open_time.of_resource
        opened = [float(open_time_of(plan, asset, hours_of, period)) for period in periods]
        return PeriodLoads(kind, asset.id, asset.capacity, _shared_out(spans[kind, asset.id], edges), opened)

    machines = [loads("machine", each) for each in plan.problem.all_machines().values() if not each.outside]
    return machines + [loads("resource", each) for each in plan.problem.resources]


def _shared_out(spans: Iterable[Piece], edges: Sequence[float]) -> list[float]:
    totals = [0.0] * (len(edges) - 1)
    for start, end in spans:
        for period in range(max(0, bisect_right(edges, start) - 1), len(totals)):
            if edges[period] >= end:
                break
            totals[period] += min(end, edges[period + 1]) - max(start, edges[period])
    return totals
