"""One more unit of a machine, or one more person."""

from collections.abc import Iterable

from jsp.model.changes import AssetName
from jsp.model.limits import MAX_CAPACITY
from jsp.model.problem import Asset
from jsp.replanning.draft import Draft


def add_units(draft: Draft, names: Iterable[AssetName]) -> None:
    """Each new unit has the hours of the last one."""
    for each in names:
        kind, name = each.owner
        if not draft.knows_asset(kind, name, "add_units"):
            continue
        asset = draft.assets(kind)[name]
        if getattr(asset, "outside", False):
            draft.faults.append(f"machine {name} is outside, so it takes any number of steps already")
        elif asset.capacity >= MAX_CAPACITY:
            draft.faults.append(f"{kind} {name} has {MAX_CAPACITY:,} units, which is the most allowed")
        else:
            update = {"capacity": asset.capacity + 1, "calendar": _calendar_with_room(draft, asset)}
            draft.assets(kind)[name] = asset.model_copy(update=update)
            draft.notes.append(f"{kind} {name} has one more unit, which makes {asset.capacity + 1}")


def _calendar_with_room(draft: Draft, asset: Asset) -> str | None:
    """A shift whose `count` ends at the last unit needs one more, in a calendar of the asset's own."""
    calendar = draft.calendars.get(asset.calendar or "")
    if calendar is None or all(shift.count != asset.capacity for shift in calendar.shifts):
        return asset.calendar
    shifts = tuple(
        shift.model_copy(update={"count": asset.capacity + 1}) if shift.count == asset.capacity else shift
        for shift in calendar.shifts
    )
    name = f"{calendar.id} +1"
    while name in draft.calendars:
        name += "+"
    draft.calendars[name] = calendar.model_copy(update={"id": name, "shifts": shifts})
    return name
