"""Which steps of an order are the same in two versions of its route."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from jsp.model.problem import Operation, Problem
from jsp.model.result import Schedule

Route = Sequence[Operation]

# Longer routes are matched only at their two ends.
_MOST_PAIRS = 10_000


def same_steps(old: Route, new: Route) -> dict[int, int]:
    """The new number of each old step that the new route still has. Steps count from 1.

    Where there is a choice, the old route's first steps are taken to have gone, and the new route's
    last steps to have come.
    """
    gone = len(old) - len(new)
    if gone >= 0 and all(map(are_alike, old[gone:], new)):
        return {gone + step: step for step in range(1, len(new) + 1)}
    return _matched_at_ends(old, new) if len(old) * len(new) > _MOST_PAIRS else _most_alike(old, new)


def carried_over(old: Problem, schedule: Schedule, new: Problem) -> Schedule:
    """The rows of the steps that the new problem still has, by their numbers there."""
    numbers = step_numbers(old, new)
    return [
        row if step == row.step else row._replace(step=step)
        for row in schedule
        if (step := numbers.get((row.job, row.step)))
    ]


def step_numbers(old: Problem, new: Problem) -> dict[tuple[str, int], int]:
    """By job and old step, the number of each step that the new problem still has."""
    routes = {job.id: job.operations for job in new.jobs}
    return {
        (job.id, step): number
        for job in old.jobs
        if job.id in routes
        for step, number in _counterparts(job.operations, routes[job.id]).items()
    }


def whole_step(operation: Operation) -> Operation:
    """An operation as it was before any interruption."""
    return operation.model_copy(update={"rest": None}) if operation.rest else operation


def replaced_steps(old: Route, new: Route, same: dict[int, int]) -> dict[int, int]:
    """The new number of each step that another has replaced, one for one, between the `same` steps."""
    anchors = [(0, 0), *sorted(same.items()), (len(old) + 1, len(new) + 1)]
    return {
        old_from + ahead: new_from + ahead
        for (old_from, new_from), (old_to, new_to) in pairwise(anchors)
        if old_to - old_from == new_to - new_from
        for ahead in range(1, old_to - old_from)
    }


def _counterparts(old: Route, new: Route) -> dict[int, int]:
    # A dropped order keeps the first steps of its route, as far as they have begun.
    if len(new) <= len(old) and all(map(are_alike, old, new)) and (len(new) == len(old) or new[-1].begun):
        return {step: step for step in range(1, len(new) + 1)}
    same = same_steps(old, new)
    return same | replaced_steps(old, new, same)


def are_alike(old: Operation, new: Operation) -> bool:
    """Whether two steps have one name or, if either has none, share a machine."""
    if old.name and new.name:
        return old.name == new.name
    return old is new or not _durations(old).keys().isdisjoint(_durations(new))


def _durations(operation: Operation) -> dict[str, float]:
    return whole_step(operation).durations


def _most_alike(old: Route, new: Route) -> dict[int, int]:
    """A longest common subsequence, with equal durations to break ties."""

    def worth(before: Operation, after: Operation) -> int:
        return len(old) + 1 + (_durations(before) == _durations(after)) if are_alike(before, after) else 0

    best = [[0] * (len(new) + 1)]
    for before in old:
        above, line = best[-1], [0]
        for index, after in enumerate(new):
            line.append(max(line[-1], above[index + 1], above[index] + worth(before, after)))
        best.append(line)
    numbers, old_step, new_step = {}, len(old), len(new)
    while best[old_step][new_step]:
        here = best[old_step][new_step]
        if here == best[old_step][new_step - 1]:
            new_step -= 1
            continue
        if here == best[old_step - 1][new_step - 1] + worth(old[old_step - 1], new[new_step - 1]):
            numbers[old_step] = new_step
            new_step -= 1
        old_step -= 1
    return numbers


def _matched_at_ends(old: Route, new: Route) -> dict[int, int]:
    first = sum(takewhile(bool, map(are_alike, old, new)))
    last = sum(takewhile(bool, map(are_alike, reversed(old[first:]), reversed(new[first:]))))
    ends = {len(old) - back: len(new) - back for back in range(last)}
    return {step: step for step in range(1, first + 1)} | ends
