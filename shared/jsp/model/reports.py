"""What the floor reports, and what a list of reports amounts to."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, SerializerFunctionWrapHandler, model_serializer

from jsp.model.clock import Clock
from jsp.model.numbers import plain
from jsp.model.past import now_of
from jsp.model.problem import Problem
from jsp.model.step_order import Key
from jsp.model.values import parse_moment


class Report(BaseModel):
    """Word of a step or of a machine. Ids rise in the order of arrival.

    `done` is the share of a step that is done, and `until` is when a machine should be up again.
    `waiting` takes back a report that a plan has already taken in: the step has not begun after all.
    """

    model_config = ConfigDict(frozen=True)

    id: int
    state: Literal["started", "done", "waiting", "down", "up"]
    at: int | float | str
    job: str | None = None
    step: int | None = None
    done: int | float | None = None
    machine: str | None = None
    unit: int | None = None
    until: int | float | str | None = None

    @property
    def key(self) -> Key | None:
        """The step that it speaks of, if any."""
        return (self.job, self.step) if self.job and self.step else None

    @model_serializer(mode="wrap")
    def _without_blanks(self, write: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        return {key: value for key, value in write(self).items() if value is not None}


class StepState(NamedTuple):
    """A step by its reports: the first that it had begun, if any, and the one that counts now."""

    began: Report | None
    latest: Report

    @property
    def is_done(self) -> bool:
        """Whether it is finished."""
        return self.latest.state == "done"

    @property
    def is_running(self) -> bool:
        """Whether it has begun and is not finished."""
        return self.latest.state == "started"


class Outage(NamedTuple):
    """A machine, or a unit of it, from the report that it is down to any that it is up."""

    down: Report
    up: Report | None
    until: int | float | str | None


def wall_clock(clock: Clock) -> datetime:
    """This second, in the plan's time zone, or else in this computer's."""
    return datetime.now(UTC).astimezone(clock.zone if clock.zoned else None).replace(microsecond=0)


def present(problem: Problem, reports: Iterable[Report], wall: datetime | None = None) -> float:
    """Now, in a plan's numbers. One without dates has got as far as the times in its reports."""
    clock = Clock(problem)
    moments = [(wall or wall_clock(clock)).isoformat()] if clock.dated else [report.at for report in reports]
    return max([plain(now_of(problem, clock)), *(time_of(moment, clock) or 0 for moment in moments)])


def time_of(moment: float | str, clock: Clock) -> float | None:
    """A report's time in a plan's numbers. None where the plan has no dates, or starts later.

    A plan that names no time zone goes by the reporter's clock. Only a plan in seconds counts seconds.
    """
    if not isinstance(moment, str):
        return moment if moment >= 0 else None
    if not clock.dated:
        return None
    when = parse_moment(moment)
    if isinstance(when, datetime):
        second = when.second if clock.unit_seconds == 1 else 0
        when = when.replace(second=second, microsecond=0, tzinfo=when.tzinfo if clock.zoned else None)
    offset = plain(clock.offset(when))
    return offset if offset >= 0 else None


def step_states(reports: Iterable[Report], clock: Clock) -> dict[Key, StepState]:
    """Reports may arrive in any order, so a step that is done stays done until that report is undone."""
    states: dict[Key, StepState] = {}
    for report in _in_order(reports, clock):
        if report.key is None:
            continue
        began, latest = states.get(report.key, (None, report))
        is_overruled = latest.state == "done" or (report.state == "waiting" and report.key in states)
        began = began or (report if report.state == "started" else None)
        states[report.key] = StepState(began, latest if is_overruled else report)
    return states


def outages(reports: Iterable[Report], clock: Clock) -> list[Outage]:
    """A second `down` only revises `until`. An `up` that names no unit is for every unit."""
    over: list[Outage] = []
    going: dict[tuple[str, int | None], Outage] = {}
    for report in _in_order(reports, clock):
        if report.machine and report.state == "down":
            known = going.get((report.machine, report.unit), Outage(report, None, None))
            going[report.machine, report.unit] = known._replace(until=report.until or known.until)
        elif report.machine:
            ended = [key for key in going if key[0] == report.machine and report.unit in (None, key[1])]
            over += [going.pop(key)._replace(up=report) for key in ended]
    return [*over, *going.values()]


def _in_order(reports: Iterable[Report], clock: Clock) -> list[Report]:
    """By time. One whose time the plan can't place comes after all that arrived before it."""
    placed, latest = [], 0.0
    for report in sorted(reports, key=lambda report: report.id):
        time = time_of(report.at, clock)
        placed.append((latest if time is None else time, report.id, report))
        latest = max(latest, time or 0)
    return [report for *_, report in sorted(placed, key=lambda each: each[:2])]
