"""What has changed since a plan was made: the replanning JSON, key for key."""

from typing import Annotated

from pydantic import Field, StrictInt

from jsp.model.limits import MAX_BREAKDOWNS
from jsp.model.problem import Job, Part, Pin, Problem
from jsp.model.values import Amount, Moment, Name


class Step(Part):
    """An operation, by its job and its place in the route, from 1."""

    job: Name
    step: Annotated[StrictInt, Field(ge=1)]


class Progress(Step):
    """The work that an operation has left. With none it is done, and with all of it, it has not begun."""

    remaining: Amount


class StepPin(Pin, Step):
    """Where and when an operation must start."""


class Breakdown(Part):
    """A time in which all units of a machine are down."""

    machine: Name
    down: Moment = Field(alias="from")
    up: Moment = Field(alias="to")


class Changes(Part):
    """The time now, and how the shop differs from its plan. `problem` is a newer export of its orders."""

    now: Moment
    progress: tuple[Progress, ...] = ()
    add_jobs: tuple[Job, ...] = ()
    remove_jobs: tuple[Name, ...] = ()
    downtime: tuple[Breakdown, ...] = Field(default=(), max_length=MAX_BREAKDOWNS)
    pins: tuple[StepPin, ...] = ()
    unpin: tuple[Step, ...] = ()
    problem: Problem | None = None
