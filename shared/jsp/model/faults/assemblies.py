"""The order that `after` puts jobs in, and the cycles that prevent one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from jsp.model.problem import Job, Problem

_JOBS_LISTED = 40


def parts_first(problem: Problem) -> list[Job]:
    """The jobs, each later than those that it comes after. Any that wait on a cycle are left out."""
    known = {job.id for job in problem.jobs}
    waiting = [known.intersection(job.after) if job.after else None for job in problem.jobs]
    users = defaultdict(list)
    for job, parts in zip(problem.jobs, waiting, strict=True):
        for part in dict.fromkeys(job.after):
            if parts:
                users[part].append((job, parts))
    ordered = [job for job, parts in zip(problem.jobs, waiting, strict=True) if not parts]
    for done in ordered:
        for job, parts in users.pop(done.id, ()):
            parts.remove(done.id)
            if not parts:
                ordered.append(job)
    return ordered


def with_their_parts(job_ids: Iterable[str], ordered: list[Job]) -> set[str]:
    """These jobs and all that go into them, at any depth. `ordered` is what `parts_first` gives."""
    found = set(job_ids)
    for job in reversed(ordered):
        if job.id in found:
            found.update(job.after)
    return found


def cycle_faults(problem: Problem) -> Iterator[str]:
    """Each separate cycle, listed."""
    parts_of = {job.id: iter(job.after) for job in problem.jobs if job.after}
    while parts_of:
        # A depth-first walk: `path` keeps its order, and a job leaves `parts_of` once it is explored.
        path = dict([parts_of.popitem()])
        while path:
            part = next(path[next(reversed(path))], None)
            if part is None:
                path.popitem()
            elif part in parts_of:
                path[part] = parts_of.pop(part)
            elif part in path:
                cycle = [path.popitem()[0]]
                while cycle[-1] != part:
                    cycle.append(path.popitem()[0])
                yield _describe(cycle[::-1])


def _describe(cycle: list[str]) -> str:
    if len(cycle) == 1:
        return f"job {cycle[0]} comes after itself, a cycle"
    first = cycle.index(min(cycle))
    cycle = cycle[first:] + cycle[:first]
    if len(cycle) > _JOBS_LISTED:
        cycle[_JOBS_LISTED - 1 :] = [f"{len(cycle) - _JOBS_LISTED + 1:,} more jobs"]
    return f"jobs wait for each other in a cycle: {' after '.join([*cycle, cycle[0]])}"
