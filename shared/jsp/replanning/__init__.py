"""From a plan, and what has changed since, to the problem that is left to solve."""

from collections.abc import Sequence
from typing import NamedTuple

from jsp.checker import check
from jsp.model.bulk import collector_paused
from jsp.model.changes import Changes
from jsp.model.errors import InputError
from jsp.model.filling import framed
from jsp.model.problem import Problem, Shop
from jsp.model.reports import Report
from jsp.model.result import Schedule
from jsp.replanning.draft import Draft
from jsp.replanning.edits import add_jobs, add_pins, drop_jobs, remove_pins
from jsp.replanning.export import Export
from jsp.replanning.floor.outages import with_outages
from jsp.replanning.floor.progress import FloorProgress
from jsp.replanning.floor.times import record_times
from jsp.replanning.forgetting import forget_old_work
from jsp.replanning.hours import change_hours
from jsp.replanning.old_plan import OldPlan
from jsp.replanning.past import record_past
from jsp.replanning.reports import Implied
from jsp.replanning.shop_edits import apply_edits
from jsp.replanning.units import add_units
from jsp.replanning.work_left import WorkLeft
from jsp.validation.faults import require_possible, sentences
from jsp.validation.parsing import parse_changes

__all__ = ["Revision", "ShopNews", "parse_changes", "revise"]


class Revision(NamedTuple):
    """A problem with its `now` and the work that has `begun`. `notes` say what changed or was assumed."""

    problem: Problem
    notes: tuple[str, ...]


class ShopNews(NamedTuple):
    """A shop as a plan knows it, if it does; the shop as it is now; and its floor's reports."""

    shop_before: Shop | None
    shop: Shop
    reports: Sequence[Report]


@collector_paused()
def revise(problem: Problem, schedule: Schedule, changes: Changes, news: ShopNews | None = None) -> Revision:
    """Apply changes to the problem that `schedule` solves, and with them the `news` of its shop.

    Raises
    ------
    InputError
        Naming each change that makes no sense, or else each reason why the new problem is impossible.
    BrokenRuleError
        If the schedule is not one of the problem.
    """
    check(problem, schedule)
    draft = Draft(framed(problem, news.shop) if news else problem, changes.now)
    plan = OldPlan(problem, schedule, draft.now)
    if news:
        apply_edits(draft, plan, news.shop_before, news.shop)
    export = changes.problem and Export(
        draft, plan, changes.problem, changes.export_lists, news.shop if news else None
    )
    add_units(draft, changes.add_units)
    change_hours(draft, with_outages(draft, changes, news.reports) if news else changes)
    left = WorkLeft(draft, plan)
    implied = export.implied_progress() if export else Implied()
    floor = FloorProgress(draft, plan, news.reports if news else ())
    left.correct(changes.progress, floor.merged_with(implied))
    _require_sense(draft)
    record_past(draft, plan, left)
    record_times(draft, floor.steps, skip=left.reported)
    if export:
        export.update_jobs(changes.remove_jobs, left.reported.union(floor.steps))
        changes = export.renumbered(changes)
    remove_pins(draft, changes.unpin)
    drop_jobs(draft, changes.remove_jobs)
    add_jobs(draft, changes.add_jobs)
    add_pins(draft, changes.pins)
    if news:
        forget_old_work(draft, changes.problem)
    if changes.frozen_until is not None and (until := draft.clock.offset(changes.frozen_until)) > draft.now:
        draft.notes.append(f"steps planned to start before {draft.when(until)} keep their machine and order")
    if not draft.jobs:
        draft.faults.append("no order is left to plan")
    _require_sense(draft)
    revised = draft.problem()
    require_possible(revised)
    return Revision(revised, draft.sentences())


def _require_sense(draft: Draft) -> None:
    if draft.faults:
        raise InputError(*sentences(draft.faults))
