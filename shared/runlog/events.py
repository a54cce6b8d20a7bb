"""What can happen to a run. These are stored for good.

A new event type or optional field keeps `version`, because readers skip what they don't know.
"""

from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from jsp.model.problem import Objective
from jsp.model.progress import Generation
from jsp.model.result import Ending
from jsp.model.settings import Settings

Number = int | float
Status = Literal["feasible", "optimal"]


class Event(BaseModel):
    """Anything in a run's stream. A type from a later release is read as this alone."""

    model_config = ConfigDict(frozen=True)

    type: str
    version: Literal[1] = 1
    at: datetime = Field(default_factory=lambda: datetime.now(UTC))


class IslandEvent(Event):
    """Something that one worker's share of a run did. A run on one worker is island 0."""

    island: int = 0


class Submitted(Event):
    """The run was accepted. Its problem is stored beside the stream."""

    type: Literal["submitted"] = "submitted"
    name: str
    parent: str | None = None
    settings: Settings
    minimised: Objective
    jobs: int
    machines: int
    operations: int


class Started(IslandEvent):
    """A worker took the run, which begins an attempt."""

    type: Literal["started"] = "started"
    worker: str


class Compiling(IslandEvent):
    """The worker is waiting for its kernels to be compiled. The clock has not started."""

    type: Literal["compiling"] = "compiling"


class Searching(IslandEvent):
    """The clock started."""

    type: Literal["searching"] = "searching"


class Generations(IslandEvent):
    """The search time used so far, and every generation since the last such event, which may be none."""

    type: Literal["generations"] = "generations"
    seconds: float
    generations: tuple[Generation, ...]


class Improved(IslandEvent):
    """A plan became the best. It is stored beside the stream, under this event's id."""

    type: Literal["improved"] = "improved"
    seconds: float
    objective: Number
    makespan: Number
    weighted_tardiness: Number
    lower_bound: Number
    status: Status


class StopRequested(Event):
    """Someone asked for the run to end."""

    type: Literal["stop_requested"] = "stop_requested"


class HandedOver(IslandEvent):
    """The worker shut down or fell silent, and the run is queued again."""

    type: Literal["handed_over"] = "handed_over"
    reason: Literal["shutdown", "lost"]


class Finished(Event):
    """The run ended. It has closing figures if a search was going at the time."""

    type: Literal["finished"] = "finished"
    ended_by: Ending
    seconds: float | None = None
    generation: int | None = None
    moves: int | None = None
    lower_bound: Number | None = None
    status: Status | None = None


class Failed(Event):
    """The run can't go on, for these reasons. A plan that it had found is kept."""

    type: Literal["failed"] = "failed"
    faults: tuple[str, ...]


# What ends a worker's attempt.
Outcome = Finished | Failed | HandedOver

KnownEvent = Annotated[
    Submitted
    | Started
    | Compiling
    | Searching
    | Generations
    | Improved
    | StopRequested
    | HandedOver
    | Finished
    | Failed,
    Field(discriminator="type"),
]
EVENT_SCHEMA: TypeAdapter[Event] = TypeAdapter(KnownEvent)


def parse_event(text: bytes) -> Event:
    """The event that this JSON stands for."""
    try:
        return EVENT_SCHEMA.validate_json(text)
    except ValidationError as error:
        if error.errors()[0]["type"] != "union_tag_invalid":
            raise
        return Event.model_validate_json(text)
