"""The shapes of requests and answers, apart from the model's own."""

from typing import Annotated, Any, Literal, NamedTuple

from flask import Response
from pydantic import BaseModel, ConfigDict, Field, StringConstraints, field_validator

from hicats_api.contract.queries import PlanId
from jsp.analysis.explanation import Load
from jsp.model.result import Schedule
from jsp.readers import Account
from runlog.history import KeptPlan
from runlog.overview import Waiting, WorkerState
from runlog.settings import RunSettings
from runlog.state import Run

MOST_NAME_CHARACTERS = 200

Name = Annotated[str, StringConstraints(strip_whitespace=True, max_length=MOST_NAME_CHARACTERS)]
MappingText = Annotated[str | None, Field(description="Corrections to how the files are read, as JSON")]
ShopId = Annotated[str | None, Field(max_length=100, description="A shop, to fill in what is left unsaid")]


class Body(BaseModel):
    """What a request sends, in which an unknown key is a fault."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Submission(Body):
    """A request for a run."""

    problem: dict[str, Any]
    shop: ShopId = None
    settings: dict[str, Any] | None = None
    name: Name | None = None


class UploadFields(RunSettings):
    """The fields that go with uploaded files."""

    name: Name | None = None
    mapping: MappingText = None
    shop: ShopId = None

    @field_validator("hold_back", "move_cost", "frozen_until", mode="before")
    @classmethod
    def _may_be_a_number(cls, text: object) -> object:
        """A form has only text, and the model takes no number in quotes."""
        try:
            return float(text) if isinstance(text, str) else text
        except ValueError:
            return text


class ReplanOptions(Body):
    """What a replan takes beside its changes."""

    plan: PlanId = None
    settings: dict[str, Any] | None = None
    name: Name | None = None


class ExportFields(Body):
    """The fields that go with a replan's files."""

    changes: str = Field(default="{}", description="What a replan without files would send, as JSON")
    mapping: MappingText = None


class MoreTime(Body):
    """How long to search on."""

    time_limit: float | None = Field(
        default=None, gt=0, description="More seconds. By default, as long again"
    )


class Resumption(MoreTime):
    """The time may also stand under `settings`, as it does for a new run."""

    settings: MoreTime | None = None


class Renaming(Body):
    """A run's new name."""

    name: Name = Field(min_length=1)


class RunPage(BaseModel):
    """Some runs, newest first."""

    runs: list[Run]
    total: int
    next: str | None


class PlanList(BaseModel):
    """A run's kept plans, oldest first. A long list is thinned evenly."""

    plans: list[KeptPlan]


class PlanExplanation(NamedTuple):
    """What limits a plan."""

    plan: int | None
    bottleneck: Load
    loads: tuple[Load, ...]
    critical_chain: Schedule


class WorkerList(BaseModel):
    """Who runs what, and what waits."""

    workers: list[WorkerState]
    waiting: list[Waiting] = Field(description="The first in the queue, in the order of their turns")
    queued: int = Field(description="How many runs wait in all")


class ReadingReport(BaseModel):
    """How files were understood. They can be solved once `faults` is empty."""

    account: Account
    faults: tuple[str, ...]
    mapping: dict[str, Any] = Field(description="The mapping in force")
    remembered: bool = Field(
        description="Whether it came from an earlier run with these headings, or from the shop"
    )
    new_machines: list[str] = Field(description="The machines of the files that the shop does not list")


class Example(BaseModel):
    """A shop to try."""

    id: str
    name: str
    jobs: int
    machines: int
    operations: int


class ExampleList(BaseModel):
    """The shops to try."""

    examples: list[Example]


class Health(BaseModel):
    """The API and Redis are up."""

    status: Literal["ok"] = "ok"
    workers: int = Field(description="Workers, busy or idle, whose kernels are loaded")


class ErrorDocument(BaseModel):
    """An RFC 9457 problem document."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    faults: tuple[str, ...] = Field(description="Every cause found")


def respond(document: BaseModel, status: int = 200) -> Response:
    """A JSON answer."""
    return Response(document.model_dump_json(), status, content_type="application/json")
