"""A shop as its planner states it: the problem JSON, key for key."""

from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

ANY = "*"

TimeUnit = Literal["second", "minute", "hour", "day"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
Objective = Literal["makespan", "tardiness"]
Name = Annotated[str, Field(min_length=1)]
Amount = Annotated[int | float, Field(ge=0)]
# A number of time units from the plan's start, or an ISO date or date-time in the shop's time zone.
Moment = int | float | str


class Part(BaseModel):
    """Any part of a problem: frozen, with no unknown keys."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_by_name=True, serialize_by_alias=True
    )


class Shift(Part):
    """Working hours. A shift may cross midnight, and belongs to the day on which it starts."""

    days: tuple[Weekday, ...]
    opens: str = Field(alias="from")
    closes: str = Field(alias="to")


class Calendar(Part):
    """A week of shifts, less holidays."""

    id: Name
    shifts: tuple[Shift, ...]
    holidays: tuple[date, ...] = ()


class Machine(Part):
    """`capacity` identical units. A machine that is not listed is one unit, always open."""

    id: Name
    capacity: int = Field(default=1, ge=1)
    calendar: Name | None = None
    downtime: tuple[tuple[Moment, Moment], ...] = ()
    initial_family: Name | None = None


class Setup(Part):
    """The open time that a unit needs between two families."""

    machine: Name = ANY
    from_family: Name = Field(default=ANY, alias="from")
    to_family: Name = Field(default=ANY, alias="to")
    duration: Amount


class Option(Part):
    """One way to do an operation."""

    machine: Name
    duration: Amount


class Pin(Part):
    """Where and when an operation must start. Without `unit`, any unit of the machine will do."""

    machine: Name
    start: Moment
    unit: int | None = Field(default=None, ge=1)


class Operation(Part):
    """One step of a job: either `machine` and `duration`, or `options`."""

    machine: Name | None = None
    duration: Amount | None = None
    options: tuple[Option, ...] = ()
    name: str | None = None
    family: Name | None = None
    lag: Amount = 0
    splittable: bool = True
    pin: Pin | None = None

    @property
    def durations(self) -> dict[str, float]:
        """The duration on each machine that can do this operation."""
        if self.machine is not None and self.duration is not None:
            return {self.machine: self.duration}
        return {option.machine: option.duration for option in self.options}


class Job(Part):
    """An order: operations that run one after another."""

    id: Name
    operations: tuple[Operation, ...] = Field(min_length=1)
    release: Moment = 0
    due: Moment | None = None
    weight: Amount = 1
    family: Name | None = None
    after: tuple[Name, ...] = ()


class Problem(Part):
    """A shop and the jobs to plan in it."""

    name: str | None = None
    time_unit: TimeUnit | None = None
    start: str | None = None
    timezone: str | None = None
    calendars: tuple[Calendar, ...] = ()
    machines: tuple[Machine, ...] = ()
    setups: tuple[Setup, ...] = ()
    jobs: tuple[Job, ...] = Field(min_length=1)

    @property
    def default_objective(self) -> Objective:
        """`tardiness` where any job has a due date, else `makespan`."""
        return "tardiness" if any(job.due is not None for job in self.jobs) else "makespan"

    def all_machines(self) -> dict[str, Machine]:
        """Every machine by id: the listed ones, then those that only operations name."""
        machines = {machine.id: machine for machine in self.machines}
        for job in self.jobs:
            for operation in job.operations:
                for name in operation.durations:
                    if name not in machines:
                        machines[name] = Machine(id=name)
        return machines
