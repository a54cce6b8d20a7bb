"""A shop as its planner states it: the problem JSON, key for key."""

from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field

from jsp.model.jobs import Begun, HoldBegun, Job, Operation, Option, Pin, SetupBegun
from jsp.model.limits import MAX_RESOURCES
from jsp.model.part import Part
from jsp.model.public_holidays import Region
from jsp.model.shop import ANY, Asset, Calendar, Downtime, Machine, Need, Resource, Setup, Shift
from jsp.model.values import Amount, Moment, Name, Start, Text, Zone

__all__ = [
    "ANY",
    "Asset",
    "Begun",
    "Calendar",
    "Downtime",
    "ExportLists",
    "HoldBegun",
    "Job",
    "Machine",
    "Need",
    "Objective",
    "Operation",
    "Option",
    "Part",
    "Pin",
    "Plant",
    "Problem",
    "Resource",
    "Setup",
    "SetupBegun",
    "Shift",
    "Shop",
    "TimeUnit",
]

TimeUnit = Literal["second", "minute", "hour", "day"]
ExportLists = Literal["all", "open", "remaining"]
Objective = Literal["makespan", "tardiness", "balanced", "late_orders"]


class Plant(Part):
    """All of a problem but its jobs."""

    name: Text | None = None
    time_unit: TimeUnit | None = None
    start: Start | None = None
    timezone: Zone | None = None
    now: Moment | None = None
    calendars: tuple[Calendar, ...] = ()
    machines: tuple[Machine, ...] = ()
    resources: tuple[Resource, ...] = Field(default=(), max_length=MAX_RESOURCES)
    setups: tuple[Setup, ...] = ()
    least_run: Amount = 0


class Shop(Plant):
    """What stays from day to day. `mapping` and `export_lists` say how its export is read.

    Its calendars are closed on the `public_holidays` of a country or a region, whatever the year.
    """

    name: Name
    public_holidays: Region | None = None
    mapping: dict[str, Any] = Field(default_factory=dict)
    export_lists: ExportLists | None = None

    def listed_machines(self) -> tuple[Machine, ...]:
        """Its `machines`, and then those that only its changeovers name."""
        known = {ANY, *(machine.id for machine in self.machines)}
        others = dict.fromkeys(row.machine for row in self.setups if row.machine not in known)
        return (*self.machines, *(Machine(id=name) for name in others))


class Problem(Plant):
    """A shop and the jobs to plan in it. Before `now`, there is only the work that has `begun`."""

    jobs: tuple[Job, ...] = Field(min_length=1)

    @property
    def default_objective(self) -> Objective:
        """`tardiness` where any job has a due date, else `makespan`."""
        return "tardiness" if any(job.due is not None for job in self.jobs) else "makespan"

    @cached_property
    def known_to_list(self) -> ExportLists | None:
        """Which steps it lists, if the files that it was read from settled that. Its JSON leaves this out."""
        return None

    def listing(self, steps: ExportLists) -> Self:
        """An equal problem that is known to list these steps."""
        copy = self.model_copy()
        vars(copy)["known_to_list"] = steps
        return copy

    def all_machines(self) -> dict[str, Machine]:
        """Every machine by id: the listed ones, then those that only operations name."""
        machines = {machine.id: machine for machine in self.machines}
        for job in self.jobs:
            for operation in job.operations:
                for name in operation.durations:
                    if name not in machines:
                        machines[name] = Machine(id=name)
        return machines
