"""What would get late orders out on time.

More search alone often finds a better plan, and a remedy must get no credit for that. So the shop as it
is gets a search of its own, and each remedy's plan is tried again with the remedy taken away. The best of
all those plans is what every remedy is measured against.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from jsp.analysis.comparison import compare
from jsp.analysis.figures import Summary, summarise
from jsp.analysis.likely_remedies import MOST_CANDIDATES, Candidate, likely_remedies
from jsp.model.clock import Clock
from jsp.model.errors import InputError
from jsp.model.numbers import exact, plain
from jsp.model.past import now_of
from jsp.model.problem import Objective, Problem
from jsp.model.proposals import Remedy
from jsp.model.result import Schedule
from jsp.model.values import Moment
from jsp.questions.asking import asked_changes
from jsp.questions.trials import NO_SEARCH, Answer, checked_result, scaled_to_size, trial
from jsp.replanning import parse_changes, revise

_SECONDS = 8
# In trials of a remedy: the first search, and that with a remedy taken away.
_FIRST_SEARCH, _WITHOUT_REMEDY = 3, 0.5
# A gain that saves no order is worth listing from this share of the lateness that is still to come.
_LEAST_GAIN = 0.01
_SEARCH = Candidate("search", "A better plan, with nothing more", {})


class _Plan(NamedTuple):
    problem: Problem
    schedule: Schedule
    summary: Summary


def remedies(
    problem: Problem,
    schedule: Schedule,
    *,
    now: Moment | None = None,
    time_limit: float | None = None,
    objective: Objective | None = None,
    **settings: Any,
) -> list[Answer]:
    """Try a handful of likely remedies for lateness, and return those that help, the best first.

    If more search alone helps, that comes before them, as a remedy of the kind `search`.

    Parameters
    ----------
    now
        As in a replan. By default, the moment at which the plan was made.
    time_limit
        Seconds to search in all: from 2.5 to 40 by default, by the size of the shop.
    objective
        What to minimise, and what the figures of the results speak of. Under `makespan`, the trials
        still minimise lateness.
    **settings
        `threads`, `seed`, `should_stop` and `on_compile`, as for `solve`.
    """
    objective = objective or problem.default_objective
    aim: Objective = "tardiness" if objective == "makespan" else objective
    search = _RemedySearch(problem, schedule, now, settings | {"objective": aim})
    trials = _FIRST_SEARCH + 1 + MOST_CANDIDATES * (1 + _WITHOUT_REMEDY)
    return [
        Answer(remedy, plan.problem, checked_result(plan.problem, plan.schedule, objective))
        for remedy, plan in search.run((time_limit or scaled_to_size(_SECONDS, problem)) / trials)
    ]


class _RemedySearch:
    def __init__(
        self, problem: Problem, schedule: Schedule, now: Moment | None, settings: dict[str, Any]
    ) -> None:
        self._problem, self._schedule, self._now, self._settings = problem, schedule, now, settings
        self._current = _Plan(self._revised(_SEARCH), schedule, summarise(problem, schedule))
        self._reference = self._current

    def run(self, seconds: float) -> Iterator[tuple[Remedy, _Plan]]:
        """Each trial takes so many seconds."""
        self._search_without_remedy(self._schedule, _FIRST_SEARCH * seconds)
        start, tried = self._reference, []
        for candidate in likely_remedies(start.problem, start.schedule):
            # Overtime or a unit can make a pin impossible to meet.
            with suppress(InputError):
                plan = self._search(self._revised(candidate), start.schedule, seconds)
                control = self._search_without_remedy(plan.schedule, _WITHOUT_REMEDY * seconds)
                tried.append((candidate, plan, control))
        self._search_without_remedy(start.schedule, seconds)
        if self._helps(self._reference, self._current):
            yield self._remedy(_SEARCH, self._reference, self._current, self._current), self._reference
        if self._reference is not start:
            tried = [(each, self._brought_up_to_date(plan), control) for each, plan, control in tried]
        found = []
        for candidate, plan, control in tried:
            # Several days of overtime must do more than one of them does.
            lesser = [less for other, less, _ in tried if other.is_part_of(candidate)]
            if all(self._helps(plan, without) for without in (self._reference, control, *lesser)):
                found.append((self._remedy(candidate, plan, self._reference, control), plan))
        yield from sorted(found, key=lambda each: (each[0].orders_late, -each[0].lateness_saved))

    def _revised(self, candidate: Candidate) -> Problem:
        return revise(self._problem, self._schedule, parse_changes(self._changes(candidate))).problem

    def _changes(self, candidate: Candidate) -> dict[str, Any]:
        return asked_changes(self._problem, self._now) | candidate.changes

    def _search(self, problem: Problem, start_from: Schedule, seconds: float) -> _Plan:
        result = trial(problem, start_from, seconds, **self._settings)
        return _Plan(problem, result.schedule, summarise(problem, result.schedule))

    def _search_without_remedy(self, start_from: Schedule, seconds: float) -> _Plan:
        if self._reference.summary.orders_late:
            with suppress(InputError):
                plan = self._search(self._current.problem, start_from, seconds)
                self._reference = min(self._reference, plan, key=self._cost)
                return plan
        return self._reference

    def _brought_up_to_date(self, plan: _Plan) -> _Plan:
        """A remedy may do more for the best plan without it, which was found later."""
        with suppress(InputError):
            return min(plan, self._search(plan.problem, self._reference.schedule, NO_SEARCH), key=self._cost)
        return plan

    def _cost(self, plan: _Plan) -> tuple[float, float]:
        counts_orders = self._settings["objective"] == "late_orders"
        late = sum(order.weight for order in plan.summary.orders if order.lateness and counts_orders)
        return late, plan.summary.weighted_tardiness

    def _helps(self, plan: _Plan, without: _Plan) -> bool:
        new, old = plan.summary, without.summary
        now = float(now_of(plan.problem, Clock(plan.problem)))
        still_to_come = sum(min(order.lateness, max(0, order.end - now)) for order in old.orders)
        is_worth_it = old.lateness - new.lateness >= _LEAST_GAIN * still_to_come
        may_count_orders = new.lateness <= old.lateness or self._settings["objective"] == "late_orders"
        saves_orders = may_count_orders and new.orders_late < old.orders_late
        return self._cost(plan) < self._cost(without) and (is_worth_it or saves_orders)

    def _remedy(self, candidate: Candidate, plan: _Plan, without: _Plan, control: _Plan) -> Remedy:
        """`control` is the plan after the remedy was taken away again."""
        orders = plan.summary.orders
        gains = zip(without.summary.orders, orders, strict=True)
        saved = [old.job for old, new in gains if old.lateness and not new.lateness]
        # What stays on time without the remedy was saved by chance, unless it has only swapped with another.
        late_again = {order.job for order in control.summary.orders if order.lateness}
        surely_saved = [job for job in saved if job in late_again]
        fewer_late = min(without.summary.orders_late, len(late_again)) - plan.summary.orders_late
        pairs = zip(self._current.summary.orders, orders, strict=True)
        harmed = [old for old, new in pairs if new.lateness > old.lateness]
        return Remedy(
            kind=candidate.kind,
            text=candidate.text,
            saves=tuple(surely_saved if len(surely_saved) >= max(1, fewer_late) else saved),
            lateness_saved=plain(exact(without.summary.lateness) - exact(plan.summary.lateness)),
            makes_late=tuple(old.job for old in harmed if not old.lateness),
            makes_later=tuple(old.job for old in harmed if old.lateness),
            orders_late=plan.summary.orders_late,
            place_changes=len(
                compare(self._problem, self._schedule, plan.problem, plan.schedule).place_changes
            ),
            changes=self._changes(candidate),
        )
