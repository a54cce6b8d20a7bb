"""The overtime that a shop could work where a step waits for its machine or its people to open."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple

from jsp.analysis.explanation.critical_chain import released
from jsp.analysis.explanation.plan import Plan
from jsp.model.calendars import Hours, downtime_spans
from jsp.model.hours import Piece
from jsp.model.problem import Asset
from jsp.model.result import ScheduledOperation

# Before or after a shift; on a closed day; and the longest closure that is only a break.
_EXTRA_HOURS, _SHIFT_HOURS, _BREAK_HOURS = 4, 8, 1.5
_HOURS_LOOKED_AROUND = 14 * 24
# A closed day's shift starts when the machine next opens, if that is by day. Else it starts at the first.
_DAYTIME = range(6, 15)


class Window(NamedTuple):
    """A stretch of overtime on a machine, within a closure that lasts until `reopens`."""

    machine: str
    opens: float
    closes: float
    reopens: float


class Overtime:
    """Finds windows in a plan. One without dates has no calendars, and so none."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._clock = plan, plan.clock
        self._hour = 3600 / (plan.clock.unit_seconds or 1)
        self._machines = plan.problem.all_machines()
        self._resources = {each.id: each for each in plan.problem.resources}
        self._work = defaultdict(list)
        for row in plan.rows.values():
            self._work[row.machine].append(row)
        self._windows: dict[tuple[str, float, float], Window] = {}

    def gains(self, chain: list[ScheduledOperation]) -> Iterator[tuple[Window, float]]:
        """Windows, and how much of each could be used by steps of which each waits for the one before."""
        plan = self._plan
        for before, row in pairwise([None, *chain] if plan.problem.calendars else []):
            if row is None or row.machine in plan.outside:
                continue
            ready = max(float(plan.now), released(plan, row), before.end if before else 0)
            hours = plan.open_time.holding(row.machine, row.unit, row.resources)
            for closure in self._closures(hours, ready, row.end):
                for opens, closes in self._choices(closure, ready):
                    key = row.machine, opens, closes
                    window = self._windows.setdefault(key, Window(*key, closure[1]))
                    if not self._is_down(self._machines[row.machine], window):
                        yield window, closes - max(opens, ready)

    def periods(self, window: Window) -> list[dict[str, Any]]:
        """A replan's `overtime`: for the machine, and for those who do the work that could move into it."""
        plan, until = self._plan, window.reopens + window.closes - window.opens
        rows = (row for row in self._work[window.machine] if row.end > window.opens and row.start < until)
        units = dict.fromkeys(hold[:2] for row in rows for hold in row.resources)
        owners = [("machine", window.machine, plan.open_time.of_machine(window.machine))]
        owners += [("resource", name, plan.open_time.of_resource(name, unit)) for name, unit in units]
        span = window.opens, window.closes
        closed = dict.fromkeys((kind, name) for kind, name, hours in owners if hours.pieces(*span) != [span])
        times = {"from": self._clock.timestamp(window.opens), "to": self._clock.timestamp(window.closes)}
        return [{kind: name} | times for kind, name in closed]

    def words(self, window: Window) -> str:
        """`Sat 9 Jan 06:00 to 14:00`, and whether that is a holiday."""
        opens, closes = self._clock.local(window.opens), self._clock.local(window.closes)
        days = {opens.date(), (closes - timedelta(seconds=1)).date()}
        warning = " (a holiday)" if days & self._holidays(window) else ""
        return f"{opens:%a} {opens.day} {opens:%b %H:%M} to {closes:%H:%M}{warning}"

    def _holidays(self, window: Window) -> set[date]:
        """Those of the machine and the people that would work the overtime."""
        people = [self._resources[each["resource"]] for each in self.periods(window) if "resource" in each]
        names = {each.calendar for each in (self._machines[window.machine], *people)}
        return {day for each in self._plan.problem.calendars if each.id in names for day in each.holidays}

    def _closures(self, hours: Hours, since: float, until: float) -> Iterator[Piece]:
        """The whole of each closure that overlaps a span."""
        if since >= until:
            return
        start = max(0, since - _HOURS_LOOKED_AROUND * self._hour)
        for (_, closes), (opens, _) in pairwise([(start, start), *hours.pieces(start, until)]):
            if opens > since and opens - closes > _BREAK_HOURS * self._hour:
                yield closes, opens

    def _choices(self, closure: Piece, ready: float) -> Iterator[Piece]:
        """Staying on, or else coming early; and a shift on the first closed day that is of use."""
        (closes, reopens), extra = closure, _EXTRA_HOURS * self._hour
        earliest = max(closes, float(self._plan.now))
        if (evening := min(closes + extra, reopens)) > ready:
            yield earliest, evening
        else:
            yield max(earliest, reopens - extra), reopens
        next_shift = self._clock.local(reopens).replace(tzinfo=None)
        if next_shift.hour not in _DAYTIME:
            next_shift = next_shift.replace(hour=_DAYTIME[0], minute=0)
        for days in range(int((reopens - ready) / self._hour / 24) + 1, 0, -1):
            begins = next_shift - timedelta(days)
            opens, ends = self._offset(begins), self._offset(begins + timedelta(hours=_SHIFT_HOURS))
            if opens >= earliest and ready < ends <= reopens:
                yield opens, ends
                return

    def _offset(self, moment: datetime) -> float:
        return float(self._clock.offset(moment))

    def _is_down(self, asset: Asset, window: Window) -> bool:
        spans = downtime_spans(asset, self._clock)
        return any(down < window.closes and window.opens < up for down, up in spans)
