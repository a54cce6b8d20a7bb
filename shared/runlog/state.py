"""A run's state: a pure fold of its events."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from jsp.model.numbers import exact, plain
from jsp.model.problem import Objective
from jsp.model.result import Ending
from jsp.model.settings import Settings
from runlog import events
from runlog.events import Number, Status


class Run(BaseModel):
    """Where a run stands after the event `last_event`."""

    model_config = ConfigDict(frozen=True)

    id: str
    name: str
    parent: str | None = Field(description="The run that this one was planned from")
    submitted_at: datetime
    ended_at: datetime | None = None
    state: Literal["queued", "running", "finished", "stopped", "failed"] = "queued"
    phase: Literal["starting", "compiling", "searching"] | None = None
    stop_requested: bool = False
    attempts: int = Field(default=0, description="How often a worker has taken the run")
    settings: Settings
    jobs: int
    machines: int
    operations: int
    minimised: Objective
    seconds: float = Field(default=0, description="Search time used")
    seconds_allowed: float | None
    generation: int | None = None
    moves: int = Field(default=0, description="Tabu moves of the attempt that finished the run")
    objective: Number | None = None
    makespan: Number | None = None
    lower_bound: Number | None = None
    status: Status | None = None
    plan: int | None = Field(default=None, description="The id of the best plan's `improved` event")
    ended_by: Ending | None = None
    faults: tuple[str, ...] = Field(default=(), description="Why the run failed")
    last_event: int = 1

    @property
    def ended(self) -> bool:
        """Whether the run is finished, stopped or failed."""
        return self.ended_at is not None


def begin(run_id: str, event: events.Submitted) -> Run:
    """The run after its first event."""
    facts = {name: value for name, value in event if name in Run.model_fields}
    return Run(id=run_id, submitted_at=event.at, seconds_allowed=event.settings.seconds_allowed, **facts)


def apply(run: Run, event: events.Event) -> Run:
    """The run after its next event."""
    return run.model_copy(update=_changes(run, event) | {"last_event": run.last_event + 1})


def _changes(run: Run, event: events.Event) -> dict[str, Any]:
    match event:
        case events.Started():
            return {"state": "running", "phase": "starting", "attempts": run.attempts + 1}
        case events.Compiling() | events.Searching():
            return {"phase": event.type}
        case events.Generations(generations=[*_, last]):
            return _progress(run, event.seconds, last.lower_bound) | {"generation": last.number}
        case events.Generations():
            return _progress(run, event.seconds, None)
        case events.Improved():
            figures = event.model_dump(include={"objective", "makespan", "status"})
            return _progress(run, event.seconds, event.lower_bound) | figures | {"plan": run.last_event + 1}
        case events.StopRequested():
            return {"stop_requested": True}
        case events.HandedOver():
            return {"state": "queued", "phase": None}
        case events.Finished():
            state = "stopped" if event.ended_by == "stop" else "finished"
            figures = event.model_dump(
                include={"ended_by", "generation", "moves", "status"}, exclude_none=True
            )
            ending = {"state": state, "phase": None, "ended_at": event.at}
            return _progress(run, event.seconds or 0, event.lower_bound) | figures | ending
        case events.Failed():
            return {"state": "failed", "phase": None, "ended_at": event.at, "faults": event.faults}
    return {}


def _progress(run: Run, seconds: float, lower_bound: float | None) -> dict[str, Any]:
    """The clock and the bound only ever rise."""
    bounds = [plain(exact(bound)) for bound in (run.lower_bound, lower_bound) if bound is not None]
    return {"seconds": max(run.seconds, seconds), "lower_bound": max(bounds, default=None)}
