"""The shapes of the requests and answers that concern shops."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, StrictInt, model_validator

from hicats_api.contract.queries import LARGEST_ID
from hicats_api.contract.schemas import Body
from hicats_api.contract.shapes import Components, Json, result_json
from jsp.model.reports import Report
from jsp.model.values import Amount, Count, Moment, Name
from runlog.shops.state import Publication, ShopState

EventId = Annotated[StrictInt, Field(ge=1, le=LARGEST_ID)]


class ShopSummary(BaseModel):
    """A shop's `revision` counts its edits, and is its ETag."""

    id: str
    name: str
    revision: int
    published: Publication | None = Field(description="The plan that the floor works to")

    @classmethod
    def of(cls, shop: ShopState) -> Self:
        """The summary of this state."""
        return cls.model_validate(shop, from_attributes=True)


class ShopList(BaseModel):
    """Every shop, by name."""

    shops: list[ShopSummary]


class Publishing(Body):
    """Which plan the floor is to work to."""

    run: str | None = Field(default=None, max_length=100, description="A run, for its best plan as it is now")
    publication: EventId | None = Field(default=None, description="A plan that was published before")


class PublicationList(BaseModel):
    """The published plans that are kept, newest first."""

    publications: list[Publication]


class PlanNews(BaseModel):
    """What a published plan has beside its result."""

    run: str
    publication: int
    reports: tuple[Report, ...] = Field(description="Those that the plan has not taken in")
    standing: tuple[Report, ...] = Field(description="Those that it has, of what is still down or running")


class NewReport(Body):
    """Word of a step (`started`, `done`) or of a machine (`down`, `up`)."""

    state: Literal["started", "done", "down", "up"]
    at: Moment | None = Field(default=None, description="When it happened. By default, now")
    job: Name | None = None
    step: EventId | None = None
    done: Annotated[Amount, Field(le=1)] | None = Field(default=None, description="The share that is done")
    machine: Name | None = None
    unit: Count | None = Field(default=None, description="By default, all the machine's units")
    until: Moment | None = Field(default=None, description="When the machine should be up again")
    publication: EventId | None = Field(default=None, description="The plan that the sender saw")

    @model_validator(mode="after")
    def _has_the_keys_of_its_state(self) -> Self:
        is_step = self.state in ("started", "done")
        needed, others = (
            (("job", "step"), ("machine", "unit", "until"))
            if is_step
            else (("machine",), ("job", "step", "done"))
        )
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f'a report of "{self.state}" needs "{missing[0]}"')
        if extra := [key for key in others if getattr(self, key) is not None]:
            raise ValueError(f'a report of "{self.state}" takes no "{extra[0]}"')
        return self


def published_plan_json(components: Components) -> Json:
    """The shape of a result, with `PlanNews`."""
    return {"allOf": [result_json(components), components.schema(PlanNews)]}
