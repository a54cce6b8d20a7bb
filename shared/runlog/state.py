"""A run's state: a pure fold of its events."""

from datetime import datetime
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from jsp.model.numbers import exact, plain
from jsp.model.problem import Objective
from jsp.model.result import Ending
from jsp.model.settings import DEFAULT_TIME_LIMIT
from runlog import events
from runlog.envelope import Number
from runlog.events import Pause, Status
from runlog.purpose import OptionalBasis, OptionalQuestion
from runlog.settings import RunSettings

Phase = Literal["starting", "compiling", "searching"]


class Island(BaseModel):
    """One worker's share of a run."""

    model_config = ConfigDict(frozen=True)

    number: int
    worker: str
    phase: Phase = "starting"


class Run(BaseModel):
    """Where a run stands after the event `last_event`."""

    model_config = ConfigDict(frozen=True)

    id: str
    name: str
    parent: str | None = Field(description="The run that this one was planned from")
    notes: tuple[str, ...] = Field(default=(), description="What changed since the parent")
    shop: str | None = Field(default=None, description="The shop that it was made with")
    basis: OptionalBasis = None
    question: OptionalQuestion = None
    submitted_at: datetime
    ended_at: datetime | None = None
    state: Literal["queued", "running", "finished", "stopped", "failed"] = "queued"
    phase: Phase | None = None
    paused_by: Pause | None = Field(default=None, description="Why the run is queued again")
    stop_requested: bool = False
    islands: tuple[Island, ...] = Field(default=(), description="The workers that have the run now")
    attempts: int = Field(default=0, description="How often a worker has taken the run")
    losses: int = Field(default=0, description="How often a worker died or hung on it, and it went on")
    resumes: int = Field(default=0, description="How often it was resumed")
    settings: RunSettings
    jobs: int
    machines: int
    operations: int
    minimised: Objective
    seconds: float = Field(default=0, description="Search time used")
    seconds_allowed: float | None
    generation: int | None = None
    moves: int = Field(default=0, description="Tabu moves of the attempts that have ended in order")
    objective: Number | None = None
    makespan: Number | None = None
    rank: events.Rank = None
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

    @property
    def usual_seconds(self) -> float:
        """What "as long again" means: the time limit, or the time used where generations set the length."""
        by_generations = self.settings.generations is not None or self.settings.preset == "paper"
        limit = None if by_generations else self.settings.time_limit
        return limit or max(self.seconds if by_generations else 0, DEFAULT_TIME_LIMIT)


def begin(run_id: str, event: events.Submitted) -> Run:
    """The run after its first event."""
    facts = {name: value for name, value in event if name in Run.model_fields}
    facts["shop"] = event.basis and event.basis.shop
    return Run(id=run_id, submitted_at=event.at, seconds_allowed=event.settings.seconds_allowed, **facts)


def apply(run: Run, event: events.Event) -> Run:
    """The run after its next event."""
    return run.model_copy(update=_changes(run, event) | {"last_event": run.last_event + 1})


def _changes(run: Run, event: events.Event) -> dict[str, Any]:
    match event:
        case events.Generations(generations=[*_, last]):
            return _progress(run, event.seconds, last.lower_bound, last.number)
        case events.Generations():
            return _progress(run, event.seconds)
        case events.Improved():
            best = {"objective": event.objective, "makespan": event.makespan, "plan": run.last_event + 1}
            # Fewer moves may be worth a worse objective, which is then no longer the least.
            is_worse = run.objective is not None and event.objective > run.objective
            status = {"status": event.status} if is_worse else _status(run, event.status)
            return _progress(run, event.seconds, event.lower_bound) | status | best | {"rank": event.rank}
        case events.SearchEnded():
            progress = _progress(run, event.seconds, event.lower_bound, event.generation)
            return progress | _status(run, event.status) | {"moves": run.moves + event.moves}
        case events.Started():
            islands = [*run.islands, Island(number=event.island, worker=event.worker)]
            return _with_islands(islands) | {"attempts": run.attempts + 1}
        case events.Compiling() | events.Searching():
            phase = {"phase": event.type}
            return _with_islands(
                [i.model_copy(update=phase) if i.number == event.island else i for i in run.islands]
            )
        case events.HandedOver():
            islands = [island for island in run.islands if island.number != event.island]
            losses = run.losses + (event.reason in ("lost", "stalled"))
            return _with_islands(islands, event.reason) | {"losses": losses}
        case events.Renamed():
            return {"name": event.name}
        case events.StopRequested():
            return {"stop_requested": True}
        case events.Finished():
            state = "stopped" if event.ended_by == "stop" else "finished"
            return _with_islands([]) | {"state": state, "ended_at": event.at, "ended_by": event.ended_by}
        case events.Failed():
            return _with_islands([]) | {"state": "failed", "ended_at": event.at, "faults": event.faults}
        case events.Resumed():
            going = {"ended_at": None, "ended_by": None, "faults": (), "stop_requested": False}
            more = {"seconds_allowed": event.seconds_allowed, "resumes": run.resumes + 1}
            return _with_islands([]) | going | more
    return {}


def _with_islands(islands: list[Island], pause: Pause | None = None) -> dict[str, Any]:
    """A run is as far along as its furthest island."""
    return {
        "islands": tuple(sorted(islands, key=lambda island: island.number)),
        "state": "running" if islands else "queued",
        "phase": max((island.phase for island in islands), key=get_args(Phase).index, default=None),
        "paused_by": None if islands else pause,
    }


def _status(run: Run, status: Status) -> dict[str, Any]:
    return {"status": "optimal" if run.status == "optimal" else status}


def _progress(
    run: Run, seconds: float, lower_bound: float | None = None, generation: int | None = None
) -> dict[str, Any]:
    """The clock, the bound and the generation only ever rise."""
    bounds = [plain(exact(bound)) for bound in (run.lower_bound, lower_bound) if bound is not None]
    return {
        "seconds": max(run.seconds, seconds),
        "lower_bound": max(bounds, default=None),
        "generation": max((each for each in (run.generation, generation) if each is not None), default=None),
    }
