"""What can happen to a shop. These are stored like a run's events, and have the same `version`."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from jsp.model.problem import Objective
from jsp.model.reports import Report
from runlog.envelope import Event, Number


class Revised(Event):
    """The shop was made, or edited. Its definition is stored beside the stream, under `revision`."""

    type: Literal["revised"] = "revised"
    revision: int
    name: str


class PlanFacts(BaseModel):
    """Where a published plan comes from, and how good it is."""

    model_config = ConfigDict(frozen=True)

    run: str
    name: str
    plan: int = Field(description="The id that the plan has in its run")
    revision: int | None = Field(description="The revision of the shop that the plan was made with")
    taken_in: int = Field(description="The plan was made with the reports up to this id")
    minimised: Objective
    objective: Number
    makespan: Number
    weighted_tardiness: Number


# Pydantic writes the last base's fields first, and `type` must lead.
class Published(PlanFacts, Event):
    """A plan became the floor's. It is stored with its problem beside the stream, under this event's id.

    Nothing that was reported earlier counts any more, but for `reports` and `standing`.
    """

    type: Literal["published"] = "published"
    reports: tuple[Report, ...] = Field(description="Those that the plan has not taken in")
    standing: tuple[Report, ...] = Field(description="Those that it has, of what is still down or running")


class Reported(Event):
    """The floor sent word. The report has this event's id. `request` and `fingerprint` tell a retry."""

    type: Literal["reported"] = "reported"
    report: Report
    request: str
    fingerprint: str


class Undone(Event):
    """A report was taken back."""

    type: Literal["undone"] = "undone"
    report: int


SHOP_EVENT_SCHEMA: TypeAdapter[Event] = TypeAdapter(
    Annotated[Revised | Published | Reported | Undone, Field(discriminator="type")]
)
