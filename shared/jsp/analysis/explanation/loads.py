"""How busy each machine, person and tool is."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from jsp.analysis.explanation.plan import Plan, exactly, length, open_between
from jsp.model.calendars import Hours
from jsp.model.numbers import Exact, exact, plain
from jsp.model.problem import Asset
from jsp.model.shifts import Stretch, common, merged


@dataclass(frozen=True)
class Load:
    """A machine's time over all its units, from the problem's `now`, if any, to the end of the plan.

    `share` is the part of its `open` time that goes to `work` and `changeovers`. Where `kind` is `resource`,
    `machine` is the id of a person, crew or tool, which is busy whenever it is held and open.
    """

    machine: str
    units: int
    work: float
    changeovers: float
    open: float
    share: float
    kind: Literal["machine", "resource"] = "machine"


def all_loads(plan: Plan) -> tuple[Load, ...]:
    """Every machine's load but the subcontractors', then every resource's.

    A plan that lies wholly in the past is measured from its start.
    """
    finish = exact(max(row.end for row in plan.rows.values()))
    span = plan.now if plan.now < finish else 0, finish
    return (*_of_machines(plan, span), *_of_resources(plan, span))


def _of_machines(plan: Plan, span: Stretch) -> Iterator[Load]:
    since = span[0]
    work: dict[str, Exact] = defaultdict(int)
    changeovers: dict[str, Exact] = defaultdict(int)
    for row in plan.rows.values():
        operation, load = plan.operation(row), plan.load_of(row)
        if load[0] is not row:
            continue
        if operation.begun or len(load) > 1:
            work[row.machine] += length(common(exactly(plan.worked(row)), [span]))
        else:
            work[row.machine] += plan.duration(row)
        if since and row.setup and (operation.begun or operation.setup_begun):
            changeovers[row.machine] += length(common(exactly(plan.open_time.changed_over(row)), [span]))
        elif row.setup:
            changeovers[row.machine] += exact(row.setup)
    for name, machine in plan.problem.all_machines().items():
        if not machine.outside:
            available = open_time_of(plan, machine, plan.open_time.of_machine, span)
            yield Load(name, machine.capacity, *_figures(work[name], changeovers[name], available))


def _of_resources(plan: Plan, span: Stretch) -> Iterator[Load]:
    busy: dict[tuple[str, bool], Exact] = defaultdict(int)
    for (name, unit), held in plan.holds.items():
        stretches = common(plan.open_time.of_resource(name, unit).stretches(span[1]), [span])
        for changeover in True, False:
            spans = (hold[2:] for hold, row in held if row.is_for_changeover(hold) == changeover)
            busy[name, changeover] += length(common(merged(exactly(spans)), stretches))
    for each in plan.problem.resources:
        available = open_time_of(plan, each, plan.open_time.of_resource, span)
        yield Load(
            each.id,
            each.capacity,
            *_figures(busy[each.id, False], busy[each.id, True], available),
            "resource",
        )


def open_time_of(plan: Plan, asset: Asset, hours_of: Callable[[str, int], Hours], span: Stretch) -> Exact:
    """The open time of all its units in a span."""
    shifts = (shift for each in plan.problem.calendars if each.id == asset.calendar for shift in each.shifts)
    # The units past the last that a shift or a downtime names are all alike.
    named = max([0, *(shift.count or 0 for shift in shifts), *(each.unit or 0 for each in asset.downtimes)])
    units = Counter(hours_of(asset.id, unit) for unit in range(1, min(named, asset.capacity) + 1))
    if asset.capacity > named:
        units[hours_of(asset.id, named + 1)] += asset.capacity - named
    return sum(count * open_between(hours, *span) for hours, count in units.items())


def _figures(work: Exact, changeovers: Exact, available: Exact) -> tuple[float, float, float, float]:
    share = min(1.0, float((work + changeovers) / available)) if available else 0.0
    return plain(work), plain(changeovers), plain(available), share
