"""The parameters that routes take in their address."""

from typing import Annotated, Literal

from flask import request
from pydantic import BaseModel, Field

from hicats_api.contract.validation import Model, validate

LARGEST_ID = 2**53

PlanId = Annotated[
    int | None, Field(ge=1, le=LARGEST_ID, description="The id of a kept plan. The default is the best")
]


class PageQuery(BaseModel):
    """Which runs to list."""

    offset: int = Field(default=0, ge=0, le=LARGEST_ID)
    limit: int = Field(default=50, ge=1, le=200)


class EventsQuery(BaseModel):
    """Where a stream begins."""

    after: int = Field(
        default=0, ge=0, le=LARGEST_ID, description="An event id. `Last-Event-ID` overrides it"
    )


class ShopEventsQuery(BaseModel):
    """Where a shop's stream begins."""

    after: int | None = Field(
        default=None,
        ge=0,
        le=LARGEST_ID,
        description="An event id; by default the latest. `Last-Event-ID` overrides it",
    )


class PublicationQuery(BaseModel):
    """Which published plan."""

    publication: int | None = Field(default=None, ge=1, le=LARGEST_ID, description="By default, the floor's")


class ScheduleQuery(BaseModel):
    """Which plan, and in what form."""

    plan: PlanId = None
    machine: str | None = Field(default=None, description="List only this machine's work, as JSON or CSV")
    format: Literal["json", "csv", "xlsx", "html"] = "json"
    download: bool = Field(default=False, description="Send JSON as an attachment, like the other formats")


class ExplanationQuery(BaseModel):
    """What to explain."""

    plan: PlanId = None
    job: str | None = Field(default=None, description="Explain this order instead of the whole plan")


class ComparisonQuery(BaseModel):
    """What to compare with."""

    other: str = Field(alias="with", description="The id of the run whose plan counts as `before`")


def read_query(model: type[Model]) -> Model:
    """This request's parameters."""
    return validate(model, request.args.to_dict())
