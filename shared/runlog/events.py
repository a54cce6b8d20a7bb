"""What can happen to a run."""

import json
from typing import Annotated, Literal

from pydantic import BaseModel, Field, TypeAdapter

from jsp.model.problem import Objective
from jsp.model.progress import Generation
from jsp.model.proposals import Proposal
from jsp.model.result import Ending
from runlog.envelope import Event as Event
from runlog.envelope import Number, parse_as
from runlog.purpose import OptionalBasis, OptionalQuestion
from runlog.settings import RunSettings

Status = Literal["feasible", "optimal"]
Pause = Literal["slice", "shutdown", "lost", "stalled"]


# Plans from before there were ranks go by their objective and then their makespan.
Rank = Annotated[
    tuple[float, ...] | None,
    Field(description="What the search compares plans by, in order", exclude_if=lambda rank: rank is None),
]


class IslandEvent(Event):
    """Something that one worker's share of a run did. A run on one worker is island 0."""

    island: int = 0


class Submitted(Event):
    """The run was accepted. Its problem, and for a replan its parent's plan, are stored beside the stream."""

    type: Literal["submitted"] = "submitted"
    name: str
    parent: str | None = None
    notes: tuple[str, ...] = ()
    basis: OptionalBasis = None
    question: OptionalQuestion = None
    settings: RunSettings
    minimised: Objective
    jobs: int
    machines: int
    operations: int


class Renamed(Event):
    """The run got another name."""

    type: Literal["renamed"] = "renamed"
    name: str


class Resumed(Event):
    """An ended run is queued again, to search until its clock reads `seconds_allowed`."""

    type: Literal["resumed"] = "resumed"
    seconds_allowed: float


class Started(IslandEvent):
    """A worker took an island of the run, which begins an attempt."""

    type: Literal["started"] = "started"
    worker: str


class Compiling(IslandEvent):
    """The worker is waiting for its kernels to be compiled. The clock has not started."""

    type: Literal["compiling"] = "compiling"


class Searching(IslandEvent):
    """The clock started."""

    type: Literal["searching"] = "searching"


class Generations(IslandEvent):
    """The run's clock, and the island's generations since its last such event, which may be none.

    At any moment one island is `leading`. Charts follow that one.
    """

    type: Literal["generations"] = "generations"
    seconds: float
    leading: bool = True
    generations: tuple[Generation, ...]


class PlanFigures(BaseModel):
    """How good a plan is, and how long the search took to find it."""

    seconds: float
    objective: Number
    makespan: Number
    weighted_tardiness: Number
    lower_bound: Number
    status: Status


# Pydantic writes the last base's fields first, and `type` must lead.
class Improved(PlanFigures, IslandEvent):
    """A plan became the best. It is stored beside the stream, under this event's id."""

    type: Literal["improved"] = "improved"
    rank: Rank = None

    def quality(self) -> tuple[float, float, str]:
        """Its objective, makespan and rank, as Redis compares them."""
        return self.objective, self.makespan, json.dumps(self.rank) if self.rank else ""


class SearchEnded(IslandEvent):
    """The closing figures of an attempt."""

    type: Literal["search_ended"] = "search_ended"
    seconds: float
    generation: int
    moves: int
    lower_bound: Number
    status: Status


class CaughtUp(IslandEvent):
    """A question's outdated plan was replanned. The new one is stored beside the stream, under this id."""

    type: Literal["caught_up"] = "caught_up"


class Proposed(IslandEvent):
    """Part of a question's answer. Its plan is stored beside the stream, under this event's id."""

    type: Literal["proposed"] = "proposed"
    proposal: Proposal


class StopRequested(Event):
    """Someone asked for the run to end."""

    type: Literal["stop_requested"] = "stop_requested"


class HandedOver(IslandEvent):
    """The worker made room for another run, shut down, fell silent or hung. Its island is queued again."""

    type: Literal["handed_over"] = "handed_over"
    reason: Pause


class Finished(Event):
    """The run ended."""

    type: Literal["finished"] = "finished"
    ended_by: Ending


class Failed(Event):
    """The run can't go on, for these reasons. A plan that it had found is kept."""

    type: Literal["failed"] = "failed"
    faults: tuple[str, ...]


# What ends a worker's attempt.
Outcome = Finished | Failed | HandedOver

KnownEvent = Annotated[
    Submitted
    | Renamed
    | Resumed
    | Started
    | Compiling
    | Searching
    | Generations
    | Improved
    | SearchEnded
    | CaughtUp
    | Proposed
    | StopRequested
    | HandedOver
    | Finished
    | Failed,
    Field(discriminator="type"),
]
EVENT_SCHEMA: TypeAdapter[Event] = TypeAdapter(KnownEvent)


def parse_event(text: bytes) -> Event:
    """The event of a run that this JSON stands for."""
    return parse_as(EVENT_SCHEMA, text)
