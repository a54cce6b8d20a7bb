"""Leaving out finished orders, so that a plan that is replanned every day does not grow for ever."""

from jsp.model.clock import UNIT_SECONDS
from jsp.model.past import last_work
from jsp.model.problem import Problem
from jsp.model.wording import count
from jsp.replanning.draft import Draft

# An export that lists finished orders would bring a forgotten one back as new.
DAYS_KEPT_UNLISTED = 7
DAYS_KEPT_WITHOUT_EXPORT = 90


def forget_old_work(draft: Draft, export: Problem | None) -> None:
    """Each unit's last order stays, because it says what the unit is set up for."""
    if not draft.clock.unit_seconds:
        return
    days = DAYS_KEPT_UNLISTED if export else DAYS_KEPT_WITHOUT_EXPORT
    cutoff = draft.now - days * UNIT_SECONDS["day"] / draft.clock.unit_seconds
    old = {
        job.id
        for job in draft.jobs.values()
        if all(each.begun and each.begun.end < cutoff for each in job.operations)
    }
    old -= {job.id for job in export.jobs} if export else set()
    if old:
        old -= {work.row.job for work in last_work(draft.problem()).values()}
    if not old or draft.faults:
        return
    draft.jobs = {
        name: job
        if old.isdisjoint(job.after)
        else job.model_copy(update={"after": tuple(part for part in job.after if part not in old)})
        for name, job in draft.jobs.items()
        if name not in old
    }
    draft.notes.append(f"left out, as finished over {days} days ago: {count(len(old), 'order')}")
