"""What the choice of public holidays shows."""

from datetime import date
from typing import Any

from jsp.model.public_holidays import YEARS_AHEAD, countries, holidays_in, regions

_HOLIDAYS_SHOWN = 4


def country_choices() -> list[tuple[str, str]]:
    """Codes and names, by name."""
    return sorted(countries().items(), key=lambda country: country[1])


def holiday_outlook(region: str, today: date) -> dict[str, Any]:
    """For `holiday_choice.js`: the regions to choose from, and a sentence by which to check the choice."""
    years = range(today.year, today.year + YEARS_AHEAD + 1)
    coming = [(day, name) for year in years[:2] for day, name in holidays_in(region, year) if day >= today]
    days = ", ".join(f"{name} ({day.day} {day:%b})" for day, name in coming[:_HOLIDAYS_SHOWN])
    words = f"Next: {days}." if coming else ""
    if unknown := [year for year in years if not holidays_in(region, year)]:
        words += f" None are known for {unknown[0]}: list those under Holidays."
    choices = sorted(regions(region.partition("-")[0]).items(), key=lambda each: each[1])
    return {"regions": choices, "outlook": words.strip()}
