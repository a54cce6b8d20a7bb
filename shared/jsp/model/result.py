"""A plan, and what is known of its quality."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, Self

from jsp.model.problem import Objective
from jsp.model.schedule import Hold, Schedule, ScheduledOperation

__all__ = ["Baseline", "Ending", "Hold", "Result", "Schedule", "ScheduledOperation"]

Ending = Literal["bound", "target", "time_limit", "generations", "one_empire", "stop", "accepted"]


@dataclass(frozen=True)
class Baseline:
    """What the same shop achieves when each free machine simply takes the next job by `rule`."""

    rule: Literal["earliest_due_date", "first_come_first_served"]
    objective: float
    makespan: float
    weighted_tardiness: float


@dataclass(frozen=True, kw_only=True)
class Result:
    """A checked schedule, listed in order of start, with its figures.

    Attributes
    ----------
    status
        `optimal` only where the lower bound proves it.
    minimised
        Which figure `objective` and `lower_bound` speak of.
    moves
        Tabu moves made, on all threads.
    ended_by
        Why the search ended; None while it goes on.
    baseline
        None where plain dispatching misses a pin.
    notes
        What a reader should know, such as times that had to be rounded.
    rank
        Orders the plans of one problem and settings: lower is better. It is not part of the JSON.
    """

    status: Literal["feasible", "optimal"]
    minimised: Objective
    objective: float
    makespan: float
    lower_bound: float
    weighted_tardiness: float
    generations: int
    seconds: float
    moves: int = 0
    seed: int = 0
    ended_by: Ending | None = None
    baseline: Baseline | None = None
    notes: tuple[str, ...] = ()
    schedule: Schedule
    rank: tuple[float, ...] | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result JSON, in which the schedule is called `operations`."""
        figures = {key: value for key, value in vars(self).items() if key not in ("schedule", "rank")}
        dated = bool(self.schedule) and self.schedule[0].start_at is not None
        keys = ScheduledOperation._fields if dated else ScheduledOperation._fields[:-2]
        rows: list[dict[str, Any]] = [dict(zip(keys, operation, strict=False)) for operation in self.schedule]
        for row, operation in zip(rows, self.schedule, strict=True):
            if operation.resources:
                row["resources"] = [hold._asdict() for hold in operation.resources]
        return figures | {
            "baseline": self.baseline and asdict(self.baseline),
            "notes": list(self.notes),
            "operations": rows,
        }

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        """The inverse of `to_dict`."""
        fields = dict(document)
        fields["schedule"] = tuple(ScheduledOperation(**row) for row in fields.pop("operations"))
        fields["baseline"] = fields["baseline"] and Baseline(**fields["baseline"])
        fields["notes"] = tuple(fields["notes"])
        return cls(**fields)
