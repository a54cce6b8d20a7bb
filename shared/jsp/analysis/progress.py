"""A plan against the floor's reports: how far each step is, and when it will end if nothing is replanned."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from jsp.analysis.explanation.plan import Plan
from jsp.model.calendars import Hours, noise
from jsp.model.reports import Outage, Report, outages, step_states, time_of
from jsp.model.result import ScheduledOperation
from jsp.model.step_order import Key, StepOrder

Stage = Literal["waiting", "started", "done"]


class Progress:
    """`states` has the steps that were reported, and `down` the machines that still are."""

    def __init__(self, plan: Plan, order: StepOrder, reports: Sequence[Report], now: float) -> None:
        self.plan, self.now, self._order = plan, now, order
        self.states = {
            key: state for key, state in step_states(reports, plan.clock).items() if key in plan.rows
        }
        self.down = [outage for outage in outages(reports, plan.clock) if outage.up is None]
        done = [key for key, state in self.states.items() if state.is_done]
        running = [key for key, state in self.states.items() if state.is_running]
        feeding = {
            key for later in running for key in order.earlier[later] if later[1] > 1 and self._transfer(key)
        }
        self._done = {*done, *order.all_before(done), *order.all_before(running) - feeding}

    def stage(self, key: Key) -> Stage:
        """By its reports, by those of later steps, or else by what the plan knew."""
        if key in self._done:
            return "done"
        if key in self.states:
            return "started" if self.states[key].is_running else "waiting"
        return self.planned_stage(key)

    def planned_stage(self, key: Key) -> Stage:
        """How far the step was when the plan was made."""
        begun = self.plan.operation(self.plan.rows[key]).begun
        return "waiting" if begun is None else "started" if begun.end > self.plan.now else "done"

    def outage(self, machine: str, unit: int) -> Outage | None:
        """Why a unit stands still, if it does."""
        return next(
            (each for each in self.down if each.down.machine == machine and each.down.unit in (None, unit)),
            None,
        )

    def time(self, report: Report) -> float | None:
        """When a report says that something happened, if the plan can place that."""
        time = time_of(report.at, self.plan.clock)
        return None if time is None else min(time, self.now)

    def delay(self, key: Key) -> float:
        """How long a step is overdue to start or, if it is under way, how much later it will end."""
        row, stage = self.plan.rows[key], self.stage(key)
        if stage == "done":
            return 0
        return max(0, self.now - row.start if stage == "waiting" else self._end_of_running(row) - row.end)

    @cached_property
    def ends(self) -> dict[Key, float]:
        """An estimate, in which each step keeps its machine, people and turn, and none starts early."""
        spans: dict[Key, tuple[float, float]] = {}
        free: dict[tuple[str, str, int], float] = {}
        rows = sorted(
            self.plan.rows.values(),
            key=lambda row: (self.stage(row[:2]) == "waiting", row.start, row.end, row.step),
        )
        for row in rows:
            key, stage = row[:2], self.stage(row[:2])
            if stage == "done":
                state = self.states.get(key)
                end = self.time(state.latest) if state and state.is_done else None
                spans[key] = row.start, min(row.end, self.now) if end is None else end
                continue
            units = [("resource", hold.id, hold.unit) for hold in row.work_holds if hold.end >= row.end]
            units += [] if row.machine in self.plan.outside else [("machine", row.machine, row.unit)]
            mate = next((spans[each[:2]] for each in self.plan.load_of(row) if each[:2] in spans), None)
            if stage == "started":
                spans[key] = row.start, self._end_of_running(row)
            else:
                turn = self._turn(row, free.get(("machine", row.machine, row.unit), 0))
                turn = mate[0] if mate else max([turn, *(free.get(unit, 0) for unit in units)])
                ready = max(turn, self._arrival(row, spans), self._up_at(row))
                spans[key] = (
                    (row.start, row.end)
                    if ready <= row.start + noise(ready)
                    else self._span(row, ready, self._work(row))
                )
            free |= {unit: max(free.get(unit, 0), spans[key][1]) for unit in units}
        return {key: end for key, (_, end) in spans.items()}

    def _transfer(self, key: Key) -> float | None:
        return self.plan.operation(self.plan.rows[key]).transfer

    def _hours(self, row: ScheduledOperation) -> Hours:
        return self.plan.open_time.holding(
            row.machine, row.unit, (each for each in row.work_holds if each.end >= row.end)
        )

    def _work(self, row: ScheduledOperation, since: float = 0) -> float:
        return sum(max(0, closes - max(opens, since)) for opens, closes in self.plan.worked(row))

    def _span(self, row: ScheduledOperation, ready: float, work: float) -> tuple[float, float]:
        return self._hours(row).place(ready, work) or (ready, ready + work)

    def _turn(self, row: ScheduledOperation, free: float) -> float:
        """A changeover is only known to be late if the work before it is."""
        ahead = self.plan.ahead_of(row)
        return self._span(row, free, row.setup)[1] if row.setup and ahead and free > ahead.end else free

    def _arrival(self, row: ScheduledOperation, spans: dict[Key, tuple[float, float]]) -> float:
        arrival = self.now
        for key in self._order.earlier[row[:2]]:
            before = self.plan.rows[key]
            end = spans.get(key, (0, before.end))[1]
            if key[0] == row.job and self._transfer(key):
                end += row.start - before.end  # The first parts come as much later as the last.
            elif key[0] == row.job:
                end += self.plan.operation(before).lag
            arrival = max(arrival, end)
        return arrival

    def _up_at(self, row: ScheduledOperation) -> float:
        outage = self.outage(row.machine, row.unit)
        return max(self.now, time_of(outage.until or 0, self.plan.clock) or 0) if outage else 0

    def _end_of_running(self, row: ScheduledOperation) -> float:
        state, since, work = self.states.get(row[:2]), row.start, self._work(row)
        if state and state.latest.done is not None:
            time = self.time(state.latest)
            since, work = self.now if time is None else time, work * (1 - state.latest.done)
        elif state and state.began:
            time = self.time(state.began)
            is_news = time is not None and (time > self.plan.now or not self.plan.operation(row).begun)
            since = time if time is not None and is_news else min(row.start, self.now)
        if outage := self.outage(row.machine, row.unit):
            stopped = max(since, self.time(outage.down) or 0)
            worked = sum(closes - opens for opens, closes in self._hours(row).pieces(since, stopped))
            since, work = self._up_at(row), max(0, work - worked)
        return max(self.now, self._span(row, since, work)[1])
