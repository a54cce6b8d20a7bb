"""Taking into a plan what was edited in its shop since. What the plan got from elsewhere stays."""

from collections.abc import Sequence

from jsp.model.filling import in_terms_of, setup_key
from jsp.model.problem import ANY, Asset, Shop
from jsp.model.public_holidays import with_public_holidays
from jsp.model.wording import listing
from jsp.replanning.draft import Draft, Kind
from jsp.replanning.export.fields import in_words
from jsp.replanning.export.shop import resized
from jsp.replanning.old_plan import OldPlan


def apply_edits(draft: Draft, plan: OldPlan, before: Shop | None, shop: Shop) -> None:
    """With no shop from `before`, all that the shop states is an edit."""
    before, shop = (in_terms_of(draft.original, each) for each in (before or Shop(name=shop.name), shop))
    changed = _edit_calendars(draft, before, shop)
    changed += _edit_assets(draft, plan, "machine", before.machines, shop.machines)
    changed += _edit_assets(draft, plan, "resource", before.resources, shop.resources)
    if set(before.setups) != set(shop.setups):
        differing = set(before.setups) ^ set(shop.setups)
        added, gone = [row for row in shop.setups if row in differing], set(map(setup_key, differing))
        rows = [*(row for row in draft.setups if setup_key(row) not in gone), *added]
        draft.setups = tuple(row for row in rows if row.machine == ANY or row.machine in draft.machines)
        changed.append("the changeovers")
    if before.least_run != shop.least_run:
        draft.least_run = shop.least_run
        changed.append("the least run")
    if changed:
        draft.notes.append(f"edited in the shop since: {listing(changed)}")


def _edit_calendars(draft: Draft, before: Shop, shop: Shop) -> list[str]:
    old = (
        {each.id: each for each in before.calendars} if before.public_holidays == shop.public_holidays else {}
    )
    edited = [each.id for each in shop.calendars if old.get(each.id) != each]
    calendars = [each if each.id in edited else draft.calendars.get(each.id, each) for each in shop.calendars]
    today = draft.clock.local(draft.now).date()
    draft.calendars |= {
        each.id: each for each in with_public_holidays(calendars, shop.public_holidays, today)
    }
    return [f"calendar {name}" for name in edited]


def _edit_assets(
    draft: Draft, plan: OldPlan, kind: Kind, before: Sequence[Asset], now: Sequence[Asset]
) -> list[str]:
    assets, changed = draft.assets(kind), []
    old = {each.id: each for each in before}
    for new in now:
        if new.id not in assets:
            assets[new.id] = new
            changed.append(f"{kind} {new.id} (new)")
        elif update := _edits(assets[new.id], old.get(new.id) or type(new)(id=new.id), new):
            capacity, assets[new.id] = assets[new.id].capacity, assets[new.id].model_copy(update=update)
            if "capacity" in update:
                assets[new.id] = resized(
                    draft, kind, assets[new.id], capacity, plan.highest_used.get((kind, new.id), 0)
                )
            changed.append(f"{kind} {new.id} ({in_words(update)})")
    listed = {each.id for each in now}
    for name in [name for name in old if name not in listed and name in assets]:
        changed.append(f"{kind} {name} ({_remove(draft, plan, kind, name)})")
    return changed


def _edits(planned: Asset, old: Asset, new: Asset) -> dict[str, object]:
    update = {field: value for field, value in new if value != getattr(old, field)}
    for field in update.keys() & {"downtime", "overtime"}:
        gone = set(getattr(old, field)) - set(getattr(new, field))
        added = [span for span in getattr(new, field) if span not in getattr(old, field)]
        update[field] = tuple(
            dict.fromkeys([*(span for span in getattr(planned, field) if span not in gone), *added])
        )
    return {field: value for field, value in update.items() if value != getattr(planned, field)}


def _remove(draft: Draft, plan: OldPlan, kind: Kind, name: str) -> str:
    """Returns what became of it. One that has worked stays in the plan for the sake of its past."""
    assets = draft.assets(kind)
    if kind == "machine":
        if any(name in step.durations for job in draft.jobs.values() for step in job.operations):
            return "removed, but orders name it, so it keeps its hours"
        draft.setups = tuple(row for row in draft.setups if row.machine != name)
    elif highest := plan.highest_used.get((kind, name)):
        gone = assets[name].model_copy(update={"capacity": 0, "skills": ()})
        assets[name] = resized(draft, kind, gone, assets[name].capacity, highest)
        return "removed"
    del assets[name]
    return "removed"
