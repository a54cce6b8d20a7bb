"""Taking an export's calendars, machines, resources and changeovers."""

from collections.abc import Sequence

from jsp.model.filling import overlaid
from jsp.model.limits import MAX_NUMBER
from jsp.model.numbers import plain
from jsp.model.problem import Asset, Problem
from jsp.model.shop import stored
from jsp.model.wording import listing
from jsp.replanning.draft import Draft, Kind, Unit
from jsp.replanning.export.fields import differences, in_words, note_kept, stated
from jsp.replanning.hours import with_downtime
from jsp.replanning.old_plan import OldPlan


def update_shop(draft: Draft, plan: OldPlan, given: Problem, export: Problem, *, has_shop: bool) -> None:
    """`export` is what was `given`, in the draft's terms. Downtime and overtime from before stay.

    Where a stored shop fills in what the export leaves unsaid, it speaks only of each machine's own fields.
    """
    calendars = [each for each in export.calendars if draft.calendars.get(each.id) != each]
    changed = [f"calendar {each.id}" for each in calendars if each.id in draft.calendars]
    draft.calendars |= {each.id: each for each in calendars}
    setups = overlaid(draft.setups, export.setups) if has_shop else export.setups
    if setups and set(setups) != set(draft.setups):
        draft.setups = setups
        changed.append("the changeovers")
    if "least_run" in given.model_fields_set and export.least_run != draft.least_run:
        draft.least_run = export.least_run
        changed.append("the least run")
    changed += _update(draft, "machine", export.machines, None if has_shop else stated(given.machines), plan)
    changed += _update(
        draft, "resource", export.resources, None if has_shop else stated(given.resources), plan
    )
    if changed:
        draft.notes.append(f"the export changes {listing(changed)}")


def _update(
    draft: Draft, kind: Kind, listed: Sequence[Asset], fields: set[str] | None, plan: OldPlan
) -> list[str]:
    """Returns what changed, in words."""
    assets, changed = draft.assets(kind), []
    known = [assets[new.id] for new in listed if new.id in assets]
    if fields is not None:
        note_kept(draft, known, {"capacity", "calendar"} - fields, f"the {kind}s")
    for new in listed:
        if (old := assets.get(new.id)) is None:
            assets[new.id] = new
            changed.append(f"{kind} {new.id} (new)")
            continue
        working = old.model_copy(update={"capacity": old.capacity - len(_retired(old))})
        update = differences(draft, working, new, (fields or stated([new])) - {"downtime", "overtime"})
        if (downtime := with_downtime(old, new.downtimes, draft.clock).downtime) != old.downtime:
            update["downtime"] = downtime
        if more := [span for span in new.overtime if span not in old.overtime]:
            update["overtime"] = (*old.overtime, *more)
        assets[new.id] = old.model_copy(update=update)
        if "capacity" in update:
            assets[new.id] = resized(
                draft, kind, assets[new.id], old.capacity, plan.highest_used.get((kind, new.id), 0)
            )
        if update:
            changed.append(f"{kind} {new.id} ({in_words(update)})")
    return changed


def _retired(asset: Asset) -> set[int]:
    return {each.unit for each in asset.downtimes if each.unit and each.up == MAX_NUMBER}


def resized(draft: Draft, kind: Kind, asset: Asset, old_capacity: int, highest_used: int) -> Asset:
    """A unit that has worked stays in the plan for the sake of its past, and is down from now on."""
    capacity = max(asset.capacity, highest_used)
    draft.retired |= {Unit(kind, asset.id, unit + 1) for unit in range(asset.capacity, old_capacity)}
    since = {each.unit: each.down for each in asset.downtimes if each.up == MAX_NUMBER}
    kept = [
        stored(each.down, each.up, each.unit)
        for each in asset.downtimes
        if not each.unit or (each.unit <= capacity and each.up != MAX_NUMBER)
    ]
    retired = range(asset.capacity + 1, capacity + 1)
    kept += [stored(since.get(unit, plain(draft.now)), MAX_NUMBER, unit) for unit in retired]
    return asset.model_copy(update={"capacity": capacity, "downtime": tuple(kept)})
