"""What becomes of the floor's reports when another plan is published."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from jsp.analysis.matching import step_numbers
from jsp.model.clock import Clock
from jsp.model.conversion import Conversion
from jsp.model.past import begun_rows, now_of
from jsp.model.problem import Problem
from jsp.model.reports import Report, outages, step_states


class Handover(NamedTuple):
    """The reports that a plan has not taken in; and those that it has, of what is still down or running."""

    reports: tuple[Report, ...]
    standing: tuple[Report, ...]


def renumbered(reports: Iterable[Report], old: Problem, new: Problem) -> Iterator[Report]:
    """In the new problem's steps and times, less those of steps and machines that it does not have."""
    numbers, machines, conversion = step_numbers(old, new), new.all_machines(), Conversion(old, new)
    for report in reports:
        times = {"at": report.at, "until": report.until}
        update = {key: conversion.time(time) for key, time in times.items() if isinstance(time, int | float)}
        if report.key in numbers:
            yield report.model_copy(update=update | {"step": numbers[report.key]})
        elif report.machine in machines:
            yield report.model_copy(update=update)


def hand_over(
    reports: Iterable[Report], undone_by: Mapping[int, int], taken_in: int, problem: Problem
) -> Handover:
    """Sort reports out for a plan of `problem`, which was made with those up to the id `taken_in`.

    `undone_by` has the id of each undoing, by its report's. One that came too late is put right.
    """
    clock, reports = Clock(problem), sorted(reports, key=lambda report: report.id)
    valid = [report for report in reports if report.id not in undone_by]
    mistaken = [report for report in reports if report.id <= taken_in < undone_by.get(report.id, 0)]
    in_doubt = {report.key for report in mistaken if report.key}
    news = {report.id: report for report in valid if report.id > taken_in or report.key in in_doubt}
    old = [report for report in valid if report.id not in news]
    finished = {report.key for report in old if report.state == "done"}
    news = {number: report for number, report in news.items() if report.key not in finished}
    now = now_of(problem, clock)
    under_way = {(row.job, row.step) for row in begun_rows(problem) if row.end > now}
    running = {
        key: state for key, state in step_states(old, clock).items() if state.is_running and key in under_way
    }
    standing = [report for report in old if report.key in running and report in running[report.key]]
    standing += [
        each.down.model_copy(update={"until": each.until}) for each in outages(old, clock) if not each.up
    ]
    spoken_of = {report.key for report in valid}
    down = {(each.down.machine, each.down.unit) for each in outages(valid, clock) if not each.up}
    for report in mistaken:
        undoing = undone_by[report.id]
        if report.key and report.key not in spoken_of:
            news[undoing] = report.model_copy(update={"id": undoing, "state": "waiting", "done": None})
        elif report.state == "down" and (report.machine, report.unit) not in down:
            standing.append(report)
            news[undoing] = report.model_copy(update={"id": undoing, "state": "up", "until": None})
    return Handover(tuple(news[each] for each in sorted(news)), tuple(standing))
