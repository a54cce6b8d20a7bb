"""Watching a search: its best plan so far, its stop rules, and its reports to the caller."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from jsp.model.progress import EmpireState, Generation
from jsp.model.result import Ending, Result
from jsp.search.country import Cost, Country
from jsp.search.empires import Empire
from jsp.search.results import Results

# A better plan is handed out at most this often, and so seldom that it takes 2% of the time.
_REPORT_SECONDS = 0.25
_REPORT_SHARE = 0.02


@dataclass(frozen=True)
class Callbacks:
    """See `jsp.solve`."""

    on_generation: Callable[[Generation], object] | None = None
    on_improvement: Callable[[Result], object] | None = None
    should_stop: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Limits:
    """When a search ends. `goal` is the bound, or the caller's target if that is easier."""

    seconds: float | None
    generations: int | None
    bound: Cost
    goal: Cost
    one_empire: bool


class Watch:
    """Follows one search from its first plan, at `started` on the monotonic clock, to its result."""

    def __init__(
        self,
        results: Results,
        limits: Limits,
        callbacks: Callbacks,
        first: Country,
        seed: int,
        started: float,
    ) -> None:
        self._results = results
        self._limits = limits
        self._callbacks = callbacks
        self._seed = seed
        self._started = started
        self._best = first
        self._reported: Country | None = None
        self._next_report = 0.0
        self._generation = -1
        self._moves = 0
        self._ending: Ending | None = None
        # Making and checking a huge plan's result takes a while, which the time limit must leave.
        before = self._seconds()
        if not first.cost.missed:
            self._result()
        self._result_seconds = self._seconds() - before

    def measure(self, country: Country) -> float:
        """One number for a country, by which empires are weighed."""
        return self._results.objective(country.cost)

    def progress(self) -> float:
        """How far the search has come, from 0 to 1. A generation limit decides, so that runs repeat."""
        limits = self._limits
        if limits.generations is not None:
            return (self._generation + 1) / max(limits.generations, 1)
        return min(1.0, self._seconds() / (limits.seconds or math.inf))

    def offer(self, countries: list[Country], moves: int) -> None:
        """Take what a task found. Once the goal is met, the rest would depend on the threads' timing."""
        if self._best.cost > self._limits.goal:
            self._best = min([self._best, *countries], key=lambda country: country.cost)
            self._moves += moves

    def is_over(self) -> bool:
        """Whether the search must end. If not, report a better plan when one is due."""
        self._ending = self._ending or self._reason_to_end()
        if not self._ending and self._seconds() >= self._next_report:
            self._report_best()
        return self._ending is not None

    def record(self, empires: list[Empire]) -> None:
        """Report a finished generation."""
        self._generation += 1
        if self._limits.one_empire and len(empires) == 1:
            self._ending = self._ending or "one_empire"
        if self._callbacks.on_generation:
            costs = [self.measure(country) for empire in empires for country in empire.countries]
            states = (EmpireState(e.id, len(e.countries), e.total_cost(self.measure)) for e in empires)
            best = None if self._best.cost.missed else self.measure(self._best)
            mean, bound = sum(costs) / len(costs), self._results.lower_bound
            self._callbacks.on_generation(
                Generation(self._generation, self._seconds(), best, mean, bound, tuple(states))
            )

    def finish(self) -> Result:
        """The result of the search, which has ended."""
        if self._best.cost.missed:
            raise self._results.refusal(self._best)
        if self._best.cost <= self._limits.bound:
            self._ending = "bound"
        self._report_best()
        if self._generation < 0:
            self.record([Empire(1, self._best, [])])
        return self._result()

    def _reason_to_end(self) -> Ending | None:
        limits, should_stop = self._limits, self._callbacks.should_stop
        if self._best.cost <= limits.goal:
            return "target"
        if limits.generations is not None and self._generation >= limits.generations:
            return "generations"
        if limits.seconds is not None and self._seconds() + self._result_seconds >= limits.seconds:
            return "time_limit"
        return "stop" if should_stop and should_stop() else None

    def _report_best(self) -> None:
        if self._callbacks.on_improvement and self._reported is not self._best and not self._best.cost.missed:
            before, self._reported = self._seconds(), self._best
            self._callbacks.on_improvement(self._result())
            self._next_report = before + max(_REPORT_SECONDS, (self._seconds() - before) / _REPORT_SHARE)

    def _result(self) -> Result:
        return self._results.of(
            self._best,
            generations=max(self._generation, 0),
            seconds=round(self._seconds(), 3),
            moves=self._moves,
            seed=self._seed,
            ended_by=self._ending,
        )

    def _seconds(self) -> float:
        return time.monotonic() - self._started
