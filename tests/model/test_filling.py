"""A shop fills in what a problem leaves unsaid."""

import pytest

import jsp
from jsp.readers import read_uploads
from jsp.validation.parsing import parse_problem, parse_shop

DAYS = {"id": "days", "shifts": [{"days": ["mon"], "from": "06:00", "to": "14:00"}]}
JOBS = [{"id": "A", "operations": [{"machine": "Saw", "duration": 1}]}]


def filled(problem, **shop):
    whole = parse_problem({"jobs": JOBS} | problem, parse_shop({"name": "Hall"} | shop))
    return whole.model_dump(mode="json", exclude_defaults=True)


def test_a_machines_own_fields_stand_even_at_their_defaults_and_downtime_adds_up():
    usual = {"id": "Saw", "capacity": 2, "efficiency": 0.5, "downtime": [[0, 5]]}
    own = {"id": "Saw", "capacity": 1, "downtime": [[9, 10]]}
    whole = filled({"machines": [{"id": "Drill"}, own]}, machines=[usual, {"id": "Idle"}])
    assert whole["machines"] == [
        {"id": "Saw", "efficiency": 0.5, "downtime": [[0, 5], [9, 10]]},
        {"id": "Idle"},
        {"id": "Drill"},
    ]


def test_a_problem_may_name_the_shops_calendars_and_people():
    problem = {"start": "2037-01-05", "machines": [{"id": "Saw", "calendar": "days", "needs": ["sawing"]}]}
    people = [{"id": "Ada", "skills": ["sawing"]}]
    whole = filled(problem, time_unit="hour", calendars=[DAYS], resources=people, public_holidays="DE")
    assert (whole["resources"], whole["time_unit"]) == (people, "hour")
    assert "2037-12-25" in whole["calendars"][0]["holidays"]


def test_the_shops_numbers_are_converted_to_the_problems_unit_and_start():
    whole = filled(
        {"time_unit": "hour", "start": "2037-01-05T06:00", "setups": [{"from": "red", "duration": 2}]},
        time_unit="minute",
        start="2037-01-05",
        least_run=15,
        machines=[{"id": "Saw", "downtime": [[420, "2037-01-06"]]}],
        setups=[{"duration": 30}, {"from": "red", "duration": 45}, {"machine": "Idle", "duration": 60}],
    )
    assert whole["machines"][0]["downtime"] == [[1, "2037-01-06"]]
    assert (whole["least_run"], whole["setups"]) == (
        0.25,
        [{"duration": 0.5}, {"machine": "Idle", "duration": 1}, {"from": "red", "duration": 2}],
    )


def test_a_problem_from_another_time_zone_keeps_its_instants_and_gets_the_shops_clocks():
    problem = {"time_unit": "hour", "timezone": "UTC", "start": "2037-01-05T04:00"}
    problem["jobs"] = [JOBS[0] | {"due": "2037-01-05T10:00"}]
    shop = {"timezone": "Europe/Berlin", "calendars": [DAYS]}
    whole = filled(problem, **shop)
    assert (whole["start"], whole["timezone"], whole["jobs"][0]["due"]) == (
        "2037-01-05T04:00:00+00:00",
        "Europe/Berlin",
        6,
    )
    with pytest.raises(jsp.InputError, match="the same zone"):
        filled(problem | {"calendars": [DAYS]}, **shop)


def test_hours_need_a_unit_and_bring_a_start():
    assert filled({"time_unit": "hour"}, calendars=[DAYS])["start"].endswith(":00")
    assert "start" not in filled({}, machines=[{"id": "Saw", "capacity": 2}])
    with pytest.raises(jsp.InputError, match="time_unit"):
        filled({}, calendars=[DAYS])


@pytest.mark.parametrize(("heading", "seconds"), [("Duration", 120), ("Duration (h)", 7200)])
def test_the_shops_unit_is_for_times_that_state_none_and_is_told(heading, seconds):
    export = f"Order,Machine,{heading},Due\nA,Saw,2,2037-01-09\n".encode()
    reading = read_uploads(
        [("export.csv", export)], None, parse_shop({"name": "Hall", "time_unit": "minute"})
    )
    assert reading.problem.jobs[0].operations[0].duration * 60 == seconds
    assert any("as the shop's" in each.text for each in reading.account.assumptions) == (seconds == 120)


@pytest.mark.parametrize(("column", "cell", "is_asked"), [("", "", False), (",Due", ",2037-01-09", True)])
def test_a_shop_that_knows_its_export_asks_for_a_unit_only_if_the_export_has_dates(column, cell, is_asked):
    mapping = {"columns": {"Zq": "duration"}}
    shop = parse_shop({"name": "Hall", "time_unit": "minute", "start": "2037-01-05", "mapping": mapping})
    account = read_uploads(
        [("a.csv", f"Order,Machine,Zq{column}\nA,Saw,2{cell}\n".encode())], mapping, shop
    ).account
    assert (account.ready, account.remember) == (not is_asked, mapping)
