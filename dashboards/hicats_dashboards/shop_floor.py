"""A shop's floor: its published plan as the reports leave it, with what changed from the plan before."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from hicats_dashboards.floor import Floor, Station
from hicats_dashboards.floor_marks import FloorMarks
from hicats_dashboards.lists import Line
from hicats_dashboards.rendering import render
from hicats_dashboards.rows import Unit
from jsp.analysis.explanation.plan import Plan
from jsp.analysis.progress import Progress
from jsp.model.problem import Problem
from jsp.model.reports import Report, present
from jsp.model.result import Result, ScheduledOperation
from jsp.model.step_order import StepOrder

# Enough for a tablet to go on for days without a connection.
_MOST_OPEN = 40
_MOST_DONE = 2


class Subject(NamedTuple):
    """What a button reports on. `reports` can be undone, and without them its state is `first_state`."""

    keys: dict[str, str | int]
    state: str
    first_state: str
    reports: list[dict[str, str | int]]


class Task(NamedTuple):
    """A step on a unit's screen. A changeover has no `subject`, because nobody reports it."""

    line: Line
    subject: Subject | None
    status: str
    mark: str


class Screen(NamedTuple):
    """A unit's tasks, and how many more it has. Only a machine has a `subject`."""

    unit: Unit
    subject: Subject | None
    status: str
    tasks: list[Task]
    more: int


class ShopFloor(Floor):
    """Made once for all the screens that show a published plan."""

    def __init__(self, problem: Problem, result: Result, earlier: tuple[Problem, Result] | None) -> None:
        super().__init__(problem, result)
        self.marks = FloorMarks(problem, result.schedule, earlier)
        self._plan, self._order = Plan(problem, result.schedule), StepOrder(problem.jobs)

    def progress(self, reports: Sequence[Report], wall_clock: datetime) -> Progress:
        """The plan against these reports, at this moment."""
        return Progress(self._plan, self._order, reports, present(self._plan.problem, reports, wall_clock))

    def board(self, progress: Progress) -> str:
        """Every machine and person at a glance."""
        stations = [self._reported_station(unit, progress) for unit in self.lists.units()]
        return render("floor_board.html", stations=stations, moment="", marks=self.marks)

    def screens(self, units: Sequence[Unit], progress: Progress, undoable: Sequence[Report]) -> str:
        """Some units' work, with the buttons to report on it."""
        reports: dict[object, list[dict[str, str | int]]] = defaultdict(list)
        for report in undoable:
            reports[report.key or (report.machine, report.unit)].append(
                {"id": report.id, "state": report.state}
            )
        screens = [self._screen(unit, progress, reports) for unit in units]
        return render("floor_screens.html", screens=screens, marks=self.marks)

    def status(self, planned: ScheduledOperation, progress: Progress) -> str:
        """How far a step is, in words."""
        key, now = planned[:2], progress.now
        stage, state = progress.stage(key), progress.states.get(key)
        if stage == "waiting":
            return f"Was to start at {self._when(planned.start, now)}" if planned.start < now else ""
        if state is None and stage == "started":
            return "Under way, by the plan"
        report = state and (state.latest if stage == "done" else state.began)
        time = progress.time(report) if report and report.state == stage else None
        words = stage.capitalize() + ("" if time is None else f" at {self._when(time, now)}")
        return (
            f"{words}, {state.latest.done:.0%} done"
            if state and state.is_running and state.latest.done
            else words
        )

    def down_since(self, report: Report, progress: Progress) -> str:
        """`Down since 08:15`."""
        time = progress.time(report)
        return "Down" if time is None else f"Down since {self._when(time, progress.now)}"

    def _open_work(self, unit: Unit, progress: Progress) -> list[ScheduledOperation]:
        """What is running comes first. A changeover is over once its step has started."""
        over = {("done", False), ("done", True), ("started", True)}
        work = [
            each for each in unit.work if (progress.stage(each[:2]), _is_changeover(unit, each)) not in over
        ]
        return sorted(
            work, key=lambda each: (progress.stage(each[:2]) != "started", each[:2] not in progress.states)
        )

    def _reported_station(self, unit: Unit, progress: Progress) -> Station:
        work, now = self._open_work(unit, progress), progress.now
        running = [planned for planned in work if progress.stage(planned[:2]) == "started"]
        current = running or [planned for planned in work[:1] if planned.start < now]
        if outage := unit.kind == "machine" and progress.outage(unit.asset.id, unit.number):
            station, current = Station(unit, None, self.down_since(outage.down, progress), is_down=True), []
        elif current:
            line = self.lists.line(unit, current[0])
            station = Station(unit, line, self.status(current[0], progress), besides=len(current) - 1)
        else:
            station = Station(unit, None, "Nothing" if work else "No more work")
        for planned in work[len(current) :][:1]:
            return station._replace(
                following=self.lists.line(unit, planned), starts=self._when(planned.start, now)
            )
        return station

    def _screen(
        self, unit: Unit, progress: Progress, reports: dict[object, list[dict[str, str | int]]]
    ) -> Screen:
        work = self._open_work(unit, progress)
        done = [
            planned
            for planned in unit.work
            if planned[:2] in reports
            and progress.stage(planned[:2]) == "done"
            and not _is_changeover(unit, planned)
        ]
        done.sort(key=lambda planned: progress.states[planned[:2]].latest.id)
        # In the plan's order, so that no button moves from under a finger.
        shown = sorted([*done[-_MOST_DONE:], *work[:_MOST_OPEN]], key=lambda planned: planned.start)
        tasks = []
        for planned in shown:
            key = planned[:2]
            subject = Subject(
                {"job": key[0], "step": key[1]},
                progress.stage(key),
                progress.planned_stage(key),
                reports.get(key, []),
            )
            line, mark = self.lists.line(unit, planned), self.marks.of_step(unit, key)
            tasks.append(
                Task(
                    line,
                    None if _is_changeover(unit, planned) else subject,
                    self.status(planned, progress),
                    mark,
                )
            )
        screen = Screen(unit, None, "", tasks, max(0, len(work) - _MOST_OPEN))
        if unit.kind != "machine":
            return screen
        outage = progress.outage(unit.asset.id, unit.number)
        number = outage.down.unit if outage else unit.number if unit.asset.units > 1 else None
        own, state = reports.get((unit.asset.id, number), []), "down" if outage else "up"
        first_state = {"down": "up", "up": "down"}[str(own[0]["state"])] if own else state
        keys: dict[str, str | int] = {"machine": unit.asset.id, **({"unit": number} if number else {})}
        status = self.down_since(outage.down, progress) if outage else ""
        return screen._replace(subject=Subject(keys, state, first_state, own), status=status)


def _is_changeover(unit: Unit, planned: ScheduledOperation) -> bool:
    return unit.kind == "resource" and bool(planned.setup)
