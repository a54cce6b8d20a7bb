"""The unit and the start that a shop's values call for."""

from zoneinfo import available_timezones

from jsp.model.clock import UNIT_SECONDS
from jsp.model.filling import next_full_hour
from jsp.model.wording import listing
from jsp.readers.values.reader import ValueReader

_HOURS_OF_A_STEP = 10


def time_frame(settings: dict[str, str], values: ValueReader) -> dict[str, str]:
    """The unit and start that the values call for."""
    frame: dict[str, str] = {}
    dated = values.has_dates or "start" in settings
    if values.unitless and (dated or values.has_units):
        table, column = values.unitless
        choices = {unit: f"{unit.capitalize()}s" for unit in UNIT_SECONDS}
        in_hours = column.role in ("duration", "total_time") and column.profile.typical <= _HOURS_OF_A_STEP
        text = (
            f"{table.grid.place}, column “{column.heading}”: "
            f"what unit are times such as {listing(column.examples()[:3])} in?"
        )
        values.account.ask("time_unit", text, choices, "hour" if in_hours else "minute")
    if dated or values.has_units:
        frame["time_unit"] = values.unit
    if values.has_dates and "start" not in settings:
        zone = settings.get("timezone")
        frame["start"] = next_full_hour(zone if zone in available_timezones() else None)
        values.account.assume(
            f"The plan starts at the next full hour, {frame['start'].replace('T', ' ')}.", "start"
        )
    if dated and "timezone" not in settings:
        values.account.assume("No time zone is given, so the clocks never change.", "timezone")
    return frame
