"""What has changed since a plan was made: the replanning JSON, key for key."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from jsp.model.limits import MAX_BREAKDOWNS
from jsp.model.problem import ExportLists, Job, Part, Pin, Problem
from jsp.model.values import Amount, Count, Moment, Name


class Step(Part):
    """An operation, by its job and its place in the route, from 1."""

    job: Name
    step: Annotated[StrictInt, Field(ge=1)]


class Progress(Step):
    """How far an operation is: the work `remaining`, or the share `done`.

    With no work left it is done, and with all of it, it has not begun. With `move`, what is left may go
    to any of its machines.
    """

    remaining: Amount | None = None
    done: Amount | None = None
    move: StrictBool = False

    @model_validator(mode="after")
    def _says_how_far(self) -> Self:
        if self.remaining is not None and self.done is not None:
            raise ValueError('has both "remaining" and "done"; give one of them')
        if self.remaining is None and self.done is None and not self.move:
            raise ValueError('has no "remaining" or "done"')
        if self.done is not None and self.done > 1:
            raise ValueError(f'has "done" {self.done}, but that is a share from 0 to 1')
        return self


class StepPin(Pin, Step):
    """Where and when an operation must start."""


class AssetName(Part):
    """One machine or one resource."""

    machine: Name | None = None
    resource: Name | None = None

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if (self.machine is None) == (self.resource is None):
            raise ValueError('must name either a "machine" or a "resource"')
        return self

    @property
    def owner(self) -> tuple[Literal["machine", "resource"], str]:
        """Which of the two it is, and its id."""
        return ("machine", self.machine) if self.machine else ("resource", self.resource or "")


class Period(AssetName):
    """A time that concerns one machine or one resource."""

    begins: Moment = Field(alias="from")
    ends: Moment = Field(alias="to")


class Breakdown(Period):
    """A time in which a machine is down or a resource is away: one `unit`, or else all."""

    unit: Count | None = None


class Changes(Part):
    """The time now, and how the shop differs from its plan. `problem` is a newer export of its orders."""

    now: Moment
    progress: tuple[Progress, ...] = ()
    add_jobs: tuple[Job, ...] = ()
    remove_jobs: tuple[Name, ...] = ()
    downtime: tuple[Breakdown, ...] = Field(default=(), max_length=MAX_BREAKDOWNS)
    overtime: tuple[Period, ...] = Field(default=(), max_length=MAX_BREAKDOWNS)
    add_units: tuple[AssetName, ...] = Field(default=(), max_length=MAX_BREAKDOWNS)
    pins: tuple[StepPin, ...] = ()
    unpin: tuple[Step, ...] = ()
    problem: Problem | None = None
    export_lists: ExportLists | None = None
    move_cost: Amount | None = None
    frozen_until: Moment | None = None

    def search_settings(self) -> dict[str, Any]:
        """What these changes ask of the search, and not of the problem."""
        return self.model_dump(include={"move_cost", "frozen_until"}, exclude_none=True)
