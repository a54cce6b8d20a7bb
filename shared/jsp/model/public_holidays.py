"""The public holidays of a country or one of its regions. The library of them is loaded on first use."""

import re
import warnings
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from typing import Annotated

from pydantic import AfterValidator

from jsp.model.shop import Calendar
from jsp.model.values import Name
from jsp.model.wording import did_you_mean

YEARS_AHEAD = 10


@cache
def countries() -> dict[str, str]:
    """Each country's English name, by its ISO code."""
    from holidays.registry import COUNTRIES

    return {code: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name, code, *_ in COUNTRIES.values()}


def regions(country: str) -> dict[str, str]:
    """The names of a country's regions that have holidays of their own, by codes such as `DE-BY`."""
    from holidays import country_holidays

    aliases = country_holidays(country).get_subdivision_aliases()
    return {f"{country}-{code}": max(names, key=len, default=code) for code, names in aliases.items()}


def _region(given: str) -> str:
    country = given.partition("-")[0].upper()
    known = [country, *regions(country)] if country in countries() else []
    for code in known:
        if code.casefold() == given.casefold():
            return code
    raise ValueError(f"must be a country such as DE, or a region such as DE-BY{did_you_mean(given, known)}")


Region = Annotated[Name, AfterValidator(_region)]


@lru_cache(maxsize=256)
def holidays_in(region: str, year: int) -> tuple[tuple[date, str], ...]:
    """A year's holidays with their names. None are known of some countries' later years."""
    from holidays import country_holidays

    country, _, part = region.partition("-")
    with warnings.catch_warnings(action="ignore"):  # Of years in which only the fixed feasts are known.
        known = country_holidays(country, part or None, years=year, language="en_US")
    return tuple(sorted(known.items()))


def with_public_holidays(
    calendars: Iterable[Calendar], region: str | None, since: date
) -> tuple[Calendar, ...]:
    """The calendars, closed on the region's holidays in the year of `since` and the ten that follow."""
    if region is None:
        return tuple(calendars)
    years = range(since.year, since.year + YEARS_AHEAD + 1)
    days = {day for year in years for day, _ in holidays_in(region, year)}
    return tuple(
        each.model_copy(update={"holidays": tuple(sorted(days.union(each.holidays)))}) for each in calendars
    )
