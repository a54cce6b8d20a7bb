"""Answers to a planner's questions. Each names the changes that bring it about, as a replan takes them."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field


class Promise(BaseModel):
    """When a new order can be ready."""

    model_config = ConfigDict(frozen=True)

    kind: Literal["promise"] = "promise"
    job: str
    end: int | float = Field(description="The soonest end found that makes no other order late, or later")
    end_at: str | None = Field(description="The same as a date, if the plan has dates")
    end_alone: int | float = Field(description="Its end in an empty shop, which no plan can beat")
    place_changes: int = Field(description="How many steps of other orders change places for it")
    notes: tuple[str, ...]
    changes: dict[str, Any]


class Remedy(BaseModel):
    """A way to less lateness. The kind `search` is a better plan that needs nothing more of the shop.

    The gains of the other kinds are counted on top of that plan. Harm is counted from the plan as it is.
    """

    model_config = ConfigDict(frozen=True)

    kind: Literal["search", "overtime", "unit", "person"]
    text: str
    saves: tuple[str, ...] = Field(description="Orders that are late without it, and on time with it")
    lateness_saved: int | float = Field(description="Over all orders, not weighted")
    makes_late: tuple[str, ...] = Field(description="Orders that are on time now, and late with it")
    makes_later: tuple[str, ...] = Field(description="Orders that are late now, and later with it")
    orders_late: int = Field(description="How many orders are still late with it")
    place_changes: int = Field(description="How many steps change places for it")
    changes: dict[str, Any]


Proposal = Annotated[Promise | Remedy, Field(discriminator="kind")]
