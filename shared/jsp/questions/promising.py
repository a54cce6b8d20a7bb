"""When a new order can be delivered.

Every other order gets a deadline: its due date, or its present end if that is later or it has none. The
new order first goes into the gaps of the plan as it stands. Searches then bring it forward, and the
soonest plan that keeps every deadline is the answer.
"""

from contextlib import suppress
from math import inf
from typing import Any

from jsp.analysis.comparison import compare
from jsp.analysis.explanation import explain
from jsp.analysis.figures import summarise
from jsp.model.calendars import noise
from jsp.model.changes import Changes
from jsp.model.clock import Clock
from jsp.model.errors import InputError, NoPlanError
from jsp.model.past import now_of
from jsp.model.problem import Job, Objective, Pin, Problem
from jsp.model.proposals import Promise
from jsp.model.result import Result, Schedule
from jsp.model.values import Moment
from jsp.questions.asking import asked_changes
from jsp.questions.trials import NO_SEARCH, Answer, checked_result, scaled_to_size, trial
from jsp.replanning import parse_changes, revise

_SECONDS = 1.6
# What a missed deadline weighs beside the new order's end, round by round. A light weight lets the
# search get far by way of plans that miss one, and a heavy one then mends them.
_WEIGHTS = (4, 30, 10_000)


def promise(
    problem: Problem,
    schedule: Schedule,
    job: dict[str, Any],
    *,
    now: Moment | None = None,
    time_limit: float | None = None,
    objective: Objective | None = None,
    **settings: Any,
) -> Answer:
    """The soonest end found for a new order that makes no other order late, or later than it is.

    Parameters
    ----------
    job
        The order's JSON. In the answer's problem, the promised end is its due date.
    now
        As in a replan. By default, the moment at which the plan was made.
    time_limit
        Seconds to search: from 0.5 to 8 by default, by the size of the shop.
    objective
        What the figures of the answer's result speak of.
    **settings
        `threads`, `seed`, `should_stop` and `on_compile`, as for `solve`.

    Raises
    ------
    InputError
        If the order can't be made, or its own pins leave no way to keep the others' dates.
    """
    changes = asked_changes(problem, now, job)
    revised, notes = revise(problem, schedule, parse_changes(changes))
    search = _PromiseSearch(problem, schedule, revised, settings)
    found = search.run(time_limit or scaled_to_size(_SECONDS, revised))
    new = revised.jobs[-1].model_copy(update={"due": search.end})
    promised = revised.model_copy(update={"jobs": (*revised.jobs[:-1], new)})
    proposal = Promise(
        job=new.id,
        end=search.end,
        end_at=Clock(promised).timestamp(search.end),
        end_alone=explain(promised, found).order(new.id).end_alone,
        place_changes=len(compare(problem, schedule, promised, found).place_changes),
        notes=notes,
        changes=changes | {"add_jobs": [job | {"due": search.end}]},
    )
    return Answer(
        proposal, promised, checked_result(promised, found, objective or promised.default_objective)
    )


class _PromiseSearch:
    """`end` is the new order's, in the best plan so far that keeps all deadlines."""

    def __init__(self, old: Problem, schedule: Schedule, revised: Problem, settings: dict[str, Any]) -> None:
        self.end: float = inf
        self._best: Schedule | None = None
        self._faults: tuple[str, ...] = ()
        self._old, self._revised, self._schedule = old, revised, schedule
        self._new = revised.jobs[-1].model_copy(update={"due": 0, "weight": 1})
        self._settings = settings | {"objective": "tardiness", "on_improvement": self._consider}
        orders = summarise(old, schedule).orders
        self._deadlines = {order.job: max(order.end, order.due or 0) for order in orders}

    def run(self, seconds: float) -> Schedule:
        """The best plan found."""
        self._fill_gaps(NO_SEARCH)
        if self._best is None:
            self._fill_gaps(seconds / len(_WEIGHTS))
        if self._best is None:
            self._put_last()
        # What went wrong so far concerns pins that the planner never set.
        latest, self._faults = self._best or self._schedule, ()
        for weight in _WEIGHTS:
            if self._best and self.end <= explain(self._revised, self._best).order(self._new.id).end_alone:
                break
            found = self._try(self._problem(weight), latest, seconds / len(_WEIGHTS))
            # Deadlines that a second round has not mended would hardly be mended by a third.
            latest = found if weight == _WEIGHTS[0] else self._best or found
        if self._best is None:
            fault = f"No plan was found for order {self._new.id} that keeps the others' dates."
            raise NoPlanError(fault, *self._faults)
        return self._best

    def _fill_gaps(self, seconds: float) -> None:
        rows = {(row.job, row.step): row for row in self._schedule}

        def pinned(job: Job) -> Job:
            steps = []
            for number, step in enumerate(job.operations, 1):
                row = rows[job.id, number]
                pin = Pin.model_construct(machine=row.machine, unit=row.unit, start=row.start)
                steps.append(step if step.begun else step.model_copy(update={"pin": pin}))
            return job.model_copy(update={"operations": tuple(steps)})

        *others, new = (problem := self._problem(_WEIGHTS[-1])).jobs
        self._try(problem.model_copy(update={"jobs": (*map(pinned, others), new)}), self._schedule, seconds)

    def _put_last(self) -> None:
        """For when the search misses a pin. Once all other work is past, nothing can move it."""
        now = max(float(now_of(self._revised, Clock(self._revised))), *(row.end for row in self._schedule))
        with suppress(InputError):
            changes = Changes(now=now, add_jobs=(self._new,))
            self._try(revise(self._old, self._schedule, changes).problem, (), NO_SEARCH)

    def _problem(self, weight: float) -> Problem:
        others = (
            job.model_copy(update={"due": self._deadlines[job.id], "weight": weight})
            for job in self._revised.jobs[:-1]
        )
        return self._revised.model_copy(update={"jobs": (*others, self._new)})

    def _try(self, problem: Problem, start_from: Schedule, seconds: float) -> Schedule:
        try:
            result = trial(problem, start_from, seconds, **self._settings)
        except InputError as error:
            self._faults = error.faults
            return start_from
        self._consider(result)
        return result.schedule

    def _consider(self, result: Result) -> None:
        last_step = self._new.id, len(self._new.operations)
        end = next(row.end for row in result.schedule if row[:2] == last_step)
        if end < self.end and all(
            row.end <= self._deadlines.get(row.job, inf) + noise(row.end) for row in result.schedule
        ):
            self.end, self._best = end, result.schedule
