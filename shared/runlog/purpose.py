"""What a run is for, beyond its problem: the shop whose trial it is, and the question that it answers."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from jsp.model.values import Moment


class Basis(BaseModel):
    """What a run knows of its shop: a revision, and the reports up to an event."""

    model_config = ConfigDict(frozen=True)

    shop: str
    revision: int
    event: int


OptionalBasis = Annotated[Basis | None, Field(exclude_if=lambda basis: basis is None)]


class Asked(BaseModel):
    """A question about a plan: when this `job` can be delivered or, without one, what would cure lateness.

    If the plan `is_outdated`, the problem has news of the shop that the plan must first take in.
    """

    model_config = ConfigDict(frozen=True)

    now: Moment | None = None
    job: dict[str, Any] | None = None
    time_limit: float | None = None
    is_outdated: bool = False


OptionalQuestion = Annotated[Asked | None, Field(exclude_if=lambda question: question is None)]
