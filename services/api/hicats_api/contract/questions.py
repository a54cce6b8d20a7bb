"""The shapes of questions about a plan, and of their answers."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from hicats_api.contract.queries import PlanId
from hicats_api.contract.schemas import Body, Name
from jsp.model.proposals import Promise, Proposal
from jsp.model.values import Moment

News = Annotated[tuple[str, ...], Field(description="What the plan first had to take in from its shop")]


class RemedyRequest(Body):
    """What would get late orders out on time?"""

    now: Moment | None = Field(
        default=None, description="By default the present in a shop, else when the plan was made"
    )
    plan: PlanId = None
    time_limit: float | None = Field(default=None, gt=0, le=300, description="Seconds to search in all")


class PromiseRequest(RemedyRequest):
    """When can this order be delivered?"""

    job: dict[str, Any]
    time_limit: float | None = Field(default=None, gt=0, le=30, description="Seconds to search in all")


class PromiseAnswer(Promise):
    """A promise, and the question through which to accept it."""

    question: str
    news: News


class QuestionState(BaseModel):
    """A question, with its proposals once it is answered."""

    id: str
    run: str | None = Field(description="The run that it is about")
    state: Literal["queued", "running", "finished", "stopped", "failed"]
    faults: tuple[str, ...] = Field(description="Why it failed")
    news: News
    proposals: list[Proposal]


class Acceptance(Body):
    """Which proposal to make a run of."""

    proposal: int = Field(default=1, ge=1, description="Its place in the list, from 1")
    name: Name | None = None
