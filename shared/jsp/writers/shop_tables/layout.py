"""The tables that describe a shop, and their columns. The headings are those of the template."""

from typing import Literal, NamedTuple

Row = list[str]
Tables = dict[str, list[Row]]
Kind = Literal[
    "name", "names", "count", "number", "percent", "flag", "length", "days", "time", "day", "moment", "unit",
    "zone", "region", "mapping", "listing",
]  # fmt: skip


class Field(NamedTuple):
    """A column. `refers_to` says which of the shop's names its cells must be one of."""

    heading: str
    key: str
    kind: Kind = "name"
    required: bool = False
    refers_to: Literal["calendar", "machine", "resource", "skill"] | None = None


class Sheet(NamedTuple):
    """A table. A row is about what its `subject` columns name; if `unique`, no other row is."""

    fields: tuple[Field, ...]
    subject: slice
    unique: bool
    hint: str

    def column(self, key: str) -> int:
        """The position of a field."""
        return [field.key for field in self.fields].index(key)


_CALENDAR = Field("Calendar", "calendar", refers_to="calendar")
_MACHINE = Field("Machine", "machine", refers_to="machine")
_PERSON = Field("Person", "resource", refers_to="resource")
_SPAN = Field("From", "from", "moment", required=True), Field("To", "to", "moment", required=True)
_UNIT = Field("Unit", "unit", "count")

SETTINGS = "Settings"
SHEETS = {
    SETTINGS: Sheet(
        (
            Field("Name", "name", required=True),
            Field("Time zone", "timezone", "zone"),
            Field("Public holidays", "public_holidays", "region"),
            Field("Least run (min)", "least_run", "length"),
            Field("Time unit", "time_unit", "unit"),
            Field("Start", "start", "moment"),
            Field("How the export is read", "mapping", "mapping"),
            Field("The export lists", "export_lists", "listing"),
        ),
        subject=slice(0),
        unique=True,
        hint="Public holidays are those of a country, such as DE, or of a region, such as DE-BY.",
    ),
    "Machines": Sheet(
        (
            Field("Machine", "id", required=True),
            _CALENDAR,
            Field("Identical units", "capacity", "count"),
            Field("Outside", "outside", "flag"),
            Field("Efficiency", "efficiency", "percent"),
            Field("Oven load", "load", "number"),
            Field("Initial family", "initial_family"),
        ),
        subject=slice(1),
        unique=True,
        hint="A machine with no calendar never closes. Write yes under Outside for a subcontractor, "
        "which takes any number of steps at once. At an efficiency of 80%, work takes a quarter longer.",
    ),
    "Shifts": Sheet(
        (
            Field("Calendar", "calendar", required=True),
            Field("Days", "days", "days"),
            Field("From", "from", "time"),
            Field("To", "to", "time"),
            Field("Head count", "count", "count"),
        ),
        subject=slice(1),
        unique=False,
        hint="Rows with the same name make up a calendar. A shift may cross midnight. For a break, write the "
        "hours before and after it on two rows. Head count says how many of a crew, or units, work then.",
    ),
    "Holidays": Sheet(
        (Field("Date", "from", "day", required=True), Field("To", "to", "day"), _CALENDAR),
        subject=slice(2, 3),
        unique=False,
        hint="Your own closed days, such as 2027-08-02 to 2027-08-13. With no calendar named, all close. "
        "A machine with no calendar works on.",
    ),
    "Overtime": Sheet(
        (_MACHINE, _PERSON, _CALENDAR, *_SPAN),
        subject=slice(3),
        unique=False,
        hint="Extra open time for one machine, person or calendar, on holidays too: 2027-01-09 06:00.",
    ),
    "Downtime": Sheet(
        (_MACHINE._replace(required=True), *_SPAN, _UNIT),
        subject=slice(1),
        unique=False,
        hint="Planned stops. A date with no time is the whole day. Name a unit if only that one stops.",
    ),
    "People": Sheet(
        (
            Field("Person or tool", "id", required=True),
            Field("Skills", "skills", "names"),
            Field("How many", "capacity", "count"),
            _CALENDAR,
        ),
        subject=slice(1),
        unique=True,
        hint="People, crews and tools, with commas between their skills. Needs says who works where.",
    ),
    "Needs": Sheet(
        (
            _MACHINE._replace(required=True),
            Field("Operator", "operator", refers_to="skill"),
            Field("Attended time (min)", "first", "length"),
            Field("Setter", "setter", refers_to="skill"),
        ),
        subject=slice(1),
        unique=False,
        hint="Name a person, a tool or a skill. The operator stays for all the work or the attended time. "
        "The setter is held for changeovers. A machine needs all that its rows name.",
    ),
    "Absences": Sheet(
        (_PERSON._replace(required=True), *_SPAN, _UNIT),
        subject=slice(1),
        unique=False,
        hint="When a person or tool is away. A date with no time is the whole day.",
    ),
    "Changeovers": Sheet(
        (
            _MACHINE,
            Field("From", "from"),
            Field("To", "to"),
            Field("Duration (min)", "duration", "length", required=True),
        ),
        subject=slice(3),
        unique=True,
        hint="The time between two families of orders. A blank or * stands for any other machine or family.",
    ),
}
