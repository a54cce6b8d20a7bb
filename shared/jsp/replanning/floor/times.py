"""Writing into the past when the floor says that steps began and ended."""

from collections.abc import Collection, Mapping

from jsp.model.past import history
from jsp.model.problem import Begun
from jsp.model.reports import Report, StepState, time_of
from jsp.replanning.draft import Draft, Key


def record_times(draft: Draft, steps: Mapping[Key, StepState], skip: Collection[Key]) -> None:
    """A wait after a step, and an order's lateness, count from its real end. The past must be recorded."""

    def time(report: Report | None) -> float | None:
        found = time_of(report.at, draft.clock) if report else None
        return None if found is None else min(found, draft.now)

    for name in {job for job, _ in steps}:
        job, next_start, next_end = draft.jobs[name], draft.now, draft.now
        for step, begun in reversed(list(enumerate(history(job), 1))):
            operation, state = (
                job.operations[step - 1],
                None if (name, step) in skip else steps.get((name, step)),
            )
            start, end = (
                (time(state.began), time(state.latest) if state.is_done else None) if state else (None, None)
            )
            if begun.end <= draft.now:
                end = min(begun.end if end is None else end, next_end if operation.transfer else next_start)
                start = min(begun.start if start is None else start, end)
            elif start is None or draft.machines[begun.machine].load:  # A load starts as one.
                start, end = begun.start, begun.end
            else:
                end = begun.end
            if (start, end) != (begun.start, begun.end):
                draft.change((name, step), begun=_moved(begun, start, end))
            next_start, next_end = start, min(end, draft.now)


def _moved(begun: Begun, start: float, end: float) -> Begun:
    """Nobody reports when a changeover was made, so one is left out if its step has moved."""
    is_on_time = start == begun.start
    holds = tuple(
        hold
        if hold.start < begun.start
        else hold.model_copy(
            update={"start": start, "end": end if hold.end == begun.end else min(max(hold.end, start), end)}
        )
        for hold in begun.resources
        if is_on_time or hold.start >= begun.start
    )
    return begun.model_copy(
        update={"start": start, "end": end, "setup": begun.setup * is_on_time, "resources": holds}
    )
