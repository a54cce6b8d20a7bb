"""Which steps wait for which, along routes and into assemblies."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from jsp.model.jobs import Job

# A job's id and a step, from 1.
Key = tuple[str, int]


class StepOrder:
    """`earlier` has the steps that each step directly waits for, and `later` those that wait for it."""

    def __init__(self, jobs: Collection[Job]) -> None:
        lengths = {job.id: len(job.operations) for job in jobs}
        self.earlier: dict[Key, list[Key]] = {}
        self.later: dict[Key, list[Key]] = defaultdict(list)
        for job in jobs:
            parts = [(part, lengths[part]) for part in job.after]
            for step in range(1, lengths[job.id] + 1):
                self.earlier[job.id, step] = [(job.id, step - 1)] if step > 1 else parts
                for earlier in self.earlier[job.id, step]:
                    self.later[earlier].append((job.id, step))

    def all_before(self, keys: Iterable[Key]) -> set[Key]:
        """Every step that one of these waits for, however indirectly."""
        found, pending = set[Key](), list(keys)
        while pending:
            new = set(self.earlier[pending.pop()]) - found
            found |= new
            pending += new
        return found
