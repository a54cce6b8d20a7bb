"""Making a search read as the continuation of a run's earlier attempts, if it has had any."""

from dataclasses import replace
from math import inf
from typing import Any

from jsp.model.errors import InputError
from jsp.model.progress import Generation
from jsp.model.result import Result, Schedule
from runlog import events
from runlog.state import Run

LEAST_SECONDS = 0.05
SEEDS = 2**53


class Continuation:
    """Time and generations count on from where `run` stands, and its best plan never gets worse."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._first_number = 0 if run.generation is None else run.generation + 1
        self._best = (inf, inf) if run.objective is None else (run.objective, run.makespan or 0)
        self._best_schedule: Schedule = ()

    def settings(self) -> dict[str, Any]:
        """The arguments of `jsp.solve` for what is left of the run."""
        run, settings = self._run, self._run.settings
        remaining = settings.model_dump()
        if run.seconds and run.seconds_allowed is not None:
            remaining["time_limit"] = max(LEAST_SECONDS, run.seconds_allowed - run.seconds)
        if settings.generations is not None:
            remaining["generations"] = max(0, settings.generations - self._first_number)
        if settings.seed is not None and run.plan is not None:
            # The same seed would only repeat the search that was lost.
            remaining["seed"] = (settings.seed + run.attempts) % SEEDS
        return remaining

    def generation(self, generation: Generation) -> Generation:
        """The search's generation as the run's."""
        run = self._run
        return replace(
            generation,
            number=self._first_number + generation.number,
            seconds=round(run.seconds + generation.seconds, 4),
            best=min((best for best in (generation.best, run.objective) if best is not None), default=None),
        )

    def improvement(self, result: Result) -> Result | None:
        """The search's plan as the run's, or None if the run has a better plan or this very one."""
        quality = (result.objective, result.makespan)
        if quality > self._best or (quality == self._best and result.schedule == self._best_schedule):
            return None
        self._best, self._best_schedule = quality, result.schedule
        return replace(result, seconds=self._run.seconds + result.seconds)

    def finished(self, result: Result) -> events.Finished:
        """The event for a search that ended with this result."""
        return events.Finished(
            ended_by=result.ended_by or "stop",
            seconds=self._run.seconds + result.seconds,
            generation=self._first_number + result.generations,
            moves=result.moves,
            lower_bound=result.lower_bound,
            status="optimal" if self._run.status == "optimal" else result.status,
        )

    def without_plan(self, error: InputError) -> events.Outcome:
        """The event for a search that found no plan: a failure, unless an earlier attempt found one."""
        if self._run.plan is None:
            return events.Failed(faults=error.faults)
        return events.Finished(ended_by="time_limit" if self._run.seconds_allowed else "generations")
