"""Public holidays by country and region."""

from datetime import date

import pytest
from pydantic import TypeAdapter, ValidationError

from jsp.model.public_holidays import Region, with_public_holidays
from jsp.model.shop import Calendar

DAYS = Calendar(id="Days", shifts=(), holidays=("2027-08-02",))


def closed(region, since):
    [calendar] = with_public_holidays([DAYS], region, since)
    return calendar.holidays


def test_a_region_adds_its_own_holidays_to_the_country_and_the_calendar():
    since, epiphany = date(2027, 1, 1), date(2027, 1, 6)
    assert {date(2027, 3, 26), epiphany, date(2027, 8, 2)} <= set(closed("DE-BY", since))
    assert epiphany not in closed("DE", since)
    assert closed(None, since) == DAYS.holidays


def test_holidays_always_reach_ten_years_past_the_plan():
    assert date(2037, 12, 25) in closed("GB", date(2027, 12, 31))
    assert date(2070, 12, 25) in closed("GB", date(2060, 1, 1))


def test_a_region_is_spelt_in_any_case_and_an_unknown_one_is_refused():
    assert TypeAdapter(Region).validate_python("us-tx") == "US-TX"
    for unknown in ("Atlantis", "DE-XX", "DE-"):
        with pytest.raises(ValidationError, match="a country such as DE"):
            TypeAdapter(Region).validate_python(unknown)
