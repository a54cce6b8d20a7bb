"""Load by week: each machine's and person's work against its open time."""

import math
from datetime import timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

from hicats_dashboards.rendering import render
from hicats_dashboards.timeline import Timeline
from hicats_dashboards.wording import number
from jsp.analysis.explanation.plan import Plan
from jsp.analysis.period_loads import PeriodLoads, period_loads
from jsp.model.problem import Problem
from jsp.model.result import Schedule
from jsp.model.wording import natural

Grain = Literal["week", "day"]

_MOST_COLUMNS, _MOST_ROWS = 60, 200
_UNDATED_COLUMNS = 12
# The shares from which a cell is a shade darker.
_SHADES = (1e-9, 0.25, 0.5, 0.75, 0.9)


class _Column(NamedTuple):
    """`span` is on the Gantt chart's axis."""

    name: str
    detail: str
    span: tuple[float, float]


class _Cell(NamedTuple):
    """`share` is None where it is never open."""

    share: float | None
    shade: int
    words: str


def heat_map(problem: Problem, schedule: Schedule, grain: Grain = "week") -> str:
    """The markup, from the problem's `now` on. A plan without dates is cut into periods of a round length."""
    plan, timeline = Plan(problem, schedule), Timeline(problem)
    finish = max(row.end for row in schedule)
    since = float(plan.now) if plan.now < finish else 0
    edges = _dates(timeline, since, finish, grain) if timeline.dated else _round_times(since, finish)
    loads = period_loads(plan, edges)
    listed = {each.id: place for place, each in enumerate((*problem.machines, *problem.resources))}
    shown = sorted(loads, key=lambda load: -sum(load.busy) / (sum(load.open) or 1))[:_MOST_ROWS]
    # In the order of the Gantt chart's rows.
    shown.sort(key=lambda load: (load.kind, listed.get(load.id, len(listed)), natural(load.id)))
    return render(
        "heat_map.html",
        columns=[_column(timeline, start, end, grain) for start, end in pairwise(edges)],
        rows=[(load, _cells(load, timeline)) for load in shown],
        total=len(loads),
        period=grain if timeline.dated else "period",
        from_now=since > 0,
        is_cut_short=edges[-1] < finish,
    )


def _dates(timeline: Timeline, since: float, finish: float, grain: Grain) -> list[float]:
    """Midnights, or Mondays' midnights. The last period is whole, so that it shows what is still free."""
    day, edges = timeline.clock.local(since).date(), [since]
    while len(edges) < 2 or (edges[-1] < finish and len(edges) <= _MOST_COLUMNS):
        day += timedelta(days=7 - day.weekday() if grain == "week" else 1)
        edges.append(float(timeline.clock.offset(day)))
    return edges


def _round_times(since: float, finish: float) -> list[float]:
    least = (finish - since) / _UNDATED_COLUMNS or 1
    power = 10.0 ** math.floor(math.log10(least))
    length = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    first = math.floor(since / length) + 1
    return [since, *(index * length for index in range(first, max(first, math.ceil(finish / length)) + 1))]


def _column(timeline: Timeline, start: float, end: float, grain: Grain) -> _Column:
    span = timeline.position(start), timeline.position(end)
    if not timeline.dated:
        return _Column(number(start), f"to {timeline.time(end)}", span)
    weekday, _, date = timeline.day(start).partition(" ")
    week = timeline.clock.local(start).isocalendar().week
    return _Column(f"Week {week}" if grain == "week" else weekday, date, span)


def _cells(load: PeriodLoads, timeline: Timeline) -> list[_Cell]:
    cells = []
    for busy, opened in zip(load.busy, load.open, strict=True):
        share = min(1, busy / opened) if opened else None
        words = f"{timeline.duration(round(busy, 6))} of {timeline.duration(opened)}" if opened else "closed"
        cells.append(_Cell(share, sum((share or 0) >= shade for shade in _SHADES), words))
    return cells
