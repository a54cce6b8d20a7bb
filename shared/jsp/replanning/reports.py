"""What the planner and the export say of how far steps are."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from jsp.model.calendars import noise
from jsp.model.changes import Progress
from jsp.model.numbers import exact, plain
from jsp.replanning.draft import Draft, Key, step_name
from jsp.replanning.old_plan import OldPlan


@dataclass
class Implied:
    """What follows from an export and from the floor's reports. The planner's own reports come first.

    Attributes
    ----------
    left
        The work left, which is None of a step that has not begun.
    resized
        The work left of steps under way that have grown or shrunk, if they have indeed begun.
    interrupted
        The steps among `left` whose unit has gone on to other work.
    """

    left: dict[Key, float | None] = field(default_factory=dict)
    resized: dict[Key, float] = field(default_factory=dict)
    interrupted: set[Key] = field(default_factory=set)


def read_reports(
    draft: Draft, plan: OldPlan, progress: Iterable[Progress]
) -> tuple[dict[Key, float | None], set[Key]]:
    """The work left by step, as in `Implied`, and the steps whose rest may go to another machine."""
    reports, moving, amounts = dict[Key, float | None](), set[Key](), dict[Key, float]()
    for report in progress:
        if not draft.knows_step(report, "progress"):
            continue
        key = report.job, report.step
        left, operation = _amount_left(plan, key, report), plan.operation(key)
        if amounts.setdefault(key, left) != left:
            draft.faults.append(f"progress has {step_name(key)} twice, with {amounts[key]} and {left} left")
        moves = report.move and left > 0
        is_all = any(
            abs(left - all_) <= noise(left) for all_ in (plan.length(key), plan.length_of(operation, key))
        )
        untouched = (report.done == 0 or (is_all and left > 0)) and not (moves and operation.rest)
        reports[key] = None if untouched else left
        remark = ""
        if moves and not untouched:
            moving.add(key)
            remark = ", which is planned anew on any of its machines"
        draft.notes.append(how_far(draft, key, reports[key]) + remark)
    return reports, moving


def how_far(draft: Draft, key: Key, left: float | None) -> str:
    """A step's state in words."""
    if left is None:
        return f"{step_name(key)} has not begun"
    state = f"has {draft.clock.length_text(left)} of work left" if left else "is done"
    return f"{step_name(key)} {state}"


def _amount_left(plan: OldPlan, key: Key, report: Progress) -> float:
    if report.remaining is not None:
        return report.remaining
    if report.done is not None:
        length = plan.whole(key) if len(plan.load(key)) == 1 else plan.length(key)
        return plain((1 - exact(report.done)) * exact(length))
    own = plan.length_of(plan.operation(key), key)
    left = plan.left.get(key, own)
    return left if len(plan.load(key)) == 1 else min(left, own)
