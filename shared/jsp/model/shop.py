"""What a shop has to work with: calendars, machines, people and tools."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Discriminator,
    Field,
    GetJsonSchemaHandler,
    StrictBool,
    Tag,
    model_validator,
)
from pydantic_core import CoreSchema

from jsp.model.limits import MAX_NEEDS, MAX_OVERTIME, MAX_SHIFTS, MAX_SKILLS
from jsp.model.part import Part
from jsp.model.values import Amount, Count, Day, Efficiency, Moment, Name, Positive, TimeOfDay, Weekday

ANY = "*"

Span = tuple[Moment, Moment]


class Shift(Part):
    """Working hours. A shift may cross midnight, and belongs to the day on which it starts.

    With a `count`, only units 1 to `count` are open in it.
    """

    days: tuple[Weekday, ...]
    opens: TimeOfDay = Field(alias="from")
    closes: TimeOfDay = Field(alias="to")
    count: Count | None = None


class Calendar(Part):
    """A week of shifts, less holidays, plus overtime."""

    id: Name
    shifts: tuple[Shift, ...] = Field(max_length=MAX_SHIFTS)
    holidays: tuple[Day, ...] = ()
    overtime: tuple[Span, ...] = Field(default=(), max_length=MAX_OVERTIME)


class Downtime(Part):
    """A time in which one `unit` is down, or all of them."""

    down: Moment = Field(alias="from")
    up: Moment = Field(alias="to")
    unit: Count | None = None


def stored(down: Moment, up: Moment, unit: int | None) -> Span | Downtime:
    """Downtime in the shortest form that a problem has for it."""
    return (down, up) if unit is None else Downtime.model_construct(down=down, up=up, unit=unit)


PairOrDowntime = Annotated[
    Annotated[Span, Tag("<pair>")] | Annotated[Downtime, Tag("<object>")],
    Discriminator(lambda given: "<object>" if isinstance(given, dict | Downtime) else "<pair>"),
]


class Need(Part):
    """One unit of a resource, or of any resource with a skill, that is held besides the machine.

    A bare name is a need for all of the work. With `first`, it is held for only so much of the work.
    """

    resource: Name
    during: Literal["work", "changeover"] = "work"
    first: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_name(cls, given: object) -> object:
        return {"resource": given} if type(given) in (str, int) else given

    @model_validator(mode="after")
    def _has_one_span(self) -> Self:
        if self.first is not None and self.during == "changeover":
            raise ValueError('is for the changeover, so it cannot have "first", which counts work')
        return self

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, {"type": "integer"}, handler(schema)]}


Needs = Annotated[tuple[Need, ...], Field(max_length=MAX_NEEDS)]


class Asset(Part):
    """What machines and resources have in common: `capacity` identical units, and their hours."""

    id: Name
    capacity: Count = 1
    calendar: Name | None = None
    downtime: tuple[PairOrDowntime, ...] = ()
    overtime: tuple[Span, ...] = Field(default=(), max_length=MAX_OVERTIME)

    @property
    def units(self) -> int:
        """The highest unit that a plan may name."""
        return self.capacity

    @property
    def downtimes(self) -> list[Downtime]:
        """`downtime`, with each pair as an object."""
        return [
            each if isinstance(each, Downtime) else Downtime.model_construct(down=each[0], up=each[1])
            for each in self.downtime
        ]


class Resource(Asset):
    """A person, a crew or a tool."""

    skills: tuple[Name, ...] = Field(default=(), max_length=MAX_SKILLS)


class Machine(Asset):
    """A machine that is not listed is one unit, always open.

    One that is `outside` takes any number of steps at once. One with a `load` takes steps together.
    """

    initial_family: Name | None = None
    outside: StrictBool = False
    efficiency: Efficiency = 1
    load: Positive | None = None
    needs: Needs = ()

    @property
    def units(self) -> int:
        """The highest unit that a plan may name. A subcontractor's `capacity` means nothing."""
        return 1 if self.outside else self.capacity

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if self.outside and self.load is not None:
            raise ValueError('is "outside" and takes any number of steps at once, so it cannot have a "load"')
        return self


class Setup(Part):
    """The open time that a unit needs between two families."""

    machine: Name = ANY
    from_family: Name = Field(default=ANY, alias="from")
    to_family: Name = Field(default=ANY, alias="to")
    duration: Amount
