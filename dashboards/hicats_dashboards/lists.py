"""What each machine does next, as lists to print and hand out."""

from itertools import groupby
from typing import NamedTuple

from hicats_dashboards.rendering import render
from hicats_dashboards.rows import Unit, step_name, units_of
from hicats_dashboards.timeline import Timeline
from jsp.model.problem import Job, Problem
from jsp.model.result import Result, ScheduledOperation


class _Line(NamedTuple):
    start: str
    end: str
    order: str
    step: str
    work: str
    changeover: str
    then: str


def work_lists(problem: Problem, result: Result, machine: str | None = None) -> str:
    """The markup of a list for each unit that has work: of one machine, or of all."""
    timeline = Timeline(problem)
    jobs = {job.id: job for job in problem.jobs}
    machine_of = {(planned.job, planned.step): planned.machine for planned in result.schedule}

    def line(planned: ScheduledOperation) -> _Line:
        job = jobs[planned.job]
        same_day = timeline.day(planned.start) == timeline.day(planned.end)
        return _Line(
            start=timeline.time(planned.start),
            end=timeline.time(planned.end) if same_day else timeline.moment(planned.end),
            order=job.id,
            step=step_name(job, planned.step),
            work=timeline.duration(job.operations[planned.step - 1].durations[planned.machine]),
            changeover=_changeover(job, planned, timeline),
            then=machine_of.get((job.id, planned.step + 1), "–"),
        )

    def days(unit: Unit) -> list[tuple[str, list[_Line]]]:
        by_day = groupby(unit.work, key=lambda planned: timeline.day(planned.start))
        return [(day, [line(planned) for planned in work]) for day, work in by_day]

    units = [
        unit
        for unit in units_of(problem, result.schedule)
        if unit.work and machine in (None, unit.machine.id)
    ]
    return render(
        "work_lists.html", lists=[(unit, days(unit)) for unit in units], problem=problem, timeline=timeline
    )


def _changeover(job: Job, planned: ScheduledOperation, timeline: Timeline) -> str:
    if not planned.setup:
        return ""
    return f"{timeline.duration(planned.setup)}, to {job.operations[planned.step - 1].family or job.family}"
