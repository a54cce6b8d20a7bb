"""Bringing a problem up to date with a newer export of its orders."""

from collections.abc import Collection
from typing import Any, TypeVar

from jsp.model.changes import Changes, Step
from jsp.model.errors import InputError
from jsp.model.filling import framed, starting_as
from jsp.model.past import history
from jsp.model.problem import ExportLists, Job, Problem, Shop
from jsp.model.public_holidays import with_public_holidays
from jsp.model.restating import restated
from jsp.model.wording import listing
from jsp.replanning.draft import Draft, Key, step_name
from jsp.replanning.edits import drop_jobs, note_new_machines
from jsp.replanning.export.fields import differences, in_words, note_kept, stated
from jsp.replanning.export.progress import implied_progress, match
from jsp.replanning.export.routes import Routes
from jsp.replanning.export.shop import update_shop
from jsp.replanning.old_plan import OldPlan
from jsp.replanning.reports import Implied
from jsp.validation.faults import sentences
from jsp.validation.faults.names import calendar_faults, duplicate_faults

S = TypeVar("S", bound=Step)


class Export:
    """The export is right about all that it states. A field that it never gives keeps its old values.

    Making one takes its shop into the draft. Its orders follow once the draft knows what has begun.
    """

    def __init__(
        self, draft: Draft, plan: OldPlan, given: Problem, lists: ExportLists | None, shop: Shop | None = None
    ) -> None:
        lists = given.known_to_list or lists or (shop.export_lists if shop else None)
        self._draft, self._plan, self._lists = draft, plan, lists
        if shop:
            given = framed(given, starting_as(draft.original, shop))
            today = draft.clock.local(draft.now).date()
            if calendars := with_public_holidays(given.calendars, shop.public_holidays, today):
                given = given.model_copy(update={"calendars": calendars})
        export = restated(given, draft.original)
        self._jobs = export.jobs
        self._job_fields = stated(given.jobs) - {"operations"}
        self._step_fields = stated(operation for job in given.jobs for operation in job.operations)
        update_shop(draft, plan, given, export, has_shop=shop is not None)
        if faults := sentences([*duplicate_faults(export), *calendar_faults(draft.problem())]):
            raise InputError(*faults)
        self._listed = {job.id: match(draft, plan, job, lists) for job in export.jobs if job.id in draft.jobs}
        self._numbers: dict[Key, int] = {}

    def implied_progress(self) -> Implied:
        """What is done, and what is not, going by the steps that it lists."""
        return implied_progress(self._draft, self._plan, self._listed, self._lists)

    def update_jobs(self, removed: Collection[str], reported: Collection[Key]) -> None:
        """Take its orders. The planner has spoken of those `removed`, and of the steps `reported`."""
        draft = self._draft
        kept = {job.id for job in self._jobs}.union(removed)
        missing = [
            job.id for job in draft.jobs.values() if job.id not in kept and not job.operations[-1].begun
        ]
        known = [draft.jobs[name] for name in self._listed]
        routes, changed = Routes(draft, self._step_fields, self._lists, reported), []
        for old in known:
            if fields := self._merge(old, routes):
                changed.append(f"{old.id} ({in_words(fields)})")
        added = {job.id: job for job in self._jobs if job.id not in self._listed}
        draft.jobs |= added
        outcomes = {"new in the export": list(added), "changed by the export": changed}
        draft.notes += [f"{outcome}: {listing(names)}" for outcome, names in outcomes.items() if names]
        drop_jobs(draft, missing, "no longer in the export, so dropped")
        routes.note()
        note_kept(draft, known, {"due", "weight"} - self._job_fields, "the orders")
        note_new_machines(draft, self._jobs)
        self._numbers = routes.numbers

    def renumbered(self, changes: Changes) -> Changes:
        """Pins name steps as the old plan numbers them."""
        pins = tuple(filter(None, (self._renumbered(pin, must_stay=True) for pin in changes.pins)))
        unpin = tuple(filter(None, (self._renumbered(step, must_stay=False) for step in changes.unpin)))
        return changes.model_copy(update={"pins": pins, "unpin": unpin})

    def _renumbered(self, step: S, *, must_stay: bool) -> S | None:
        key = step.job, step.step
        if step.job not in self._listed or key not in self._plan.rows:
            return step
        if key in self._numbers:
            return step.model_copy(update={"step": self._numbers[key]})
        if must_stay:
            self._draft.faults.append(f"{step_name(key)} can't be pinned: the export no longer has that step")
        return None

    def _merge(self, old: Job, routes: Routes) -> list[str]:
        """Returns the fields whose change has an effect."""
        draft, listed = self._draft, self._listed[old.id]
        update = differences(draft, old, listed.job, self._job_fields)
        if (operations := routes.merged(old, listed)) != old.operations:
            update["operations"] = operations
        draft.jobs[old.id] = old.model_copy(update=update | self._kept_by_begun(old, update))
        return list(update)

    def _kept_by_begun(self, old: Job, update: dict[str, Any]) -> dict[str, Any]:
        """An order that has begun has had its parts, and its release passes to its next step.

        Takes out of `update` what has no effect.
        """
        draft, begun = self._draft, len(history(old))
        if not begun:
            return {}
        if set(update.pop("after", ())) - set(old.after):
            draft.notes.append(f"order {old.id} has begun, so it does not wait for the parts in the export")
        route, release = list(update.get("operations", old.operations)), update.get("release", old.release)
        if begun == len(route):
            if update.pop("release", None):
                draft.notes.append(f"every step of order {old.id} has begun, so its release has no effect")
            return {}
        own = route[begun].release
        inherited = own is not None and own == old.release
        if inherited or draft.clock.offset(release) > max(draft.now, draft.clock.offset(own or 0)):
            route[begun] = route[begun].model_copy(update={"release": release})
        return {"operations": tuple(route)}
