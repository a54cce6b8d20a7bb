"""Load by week."""

import re

from hicats_dashboards.heat_map import heat_map
from tests.replanning.plans import Plan

DAYS = {
    "id": "days",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "16:00"}],
}


def order(name, machine, work, **keys):
    return {"id": name, "operations": [{"machine": machine, "duration": work, **keys}]}


def read(plan, grain="week"):
    """The columns' names, and each row's cells."""
    head, body = heat_map(plan.problem, plan.schedule, grain).split("<tbody>")
    rows = re.findall(r'<th scope="row">(.*?)(?: <span.*?)?</th>(.*?)</tr>', body, re.DOTALL)
    columns = [" ".join(parts) for parts in re.findall(r'\]">(.*?) <span>(.*?)</span>', head)]
    return columns, {name: re.findall(r'title="(.*?)">(.*?)<', cells) for name, cells in rows}


def from_thursday():
    return {
        "start": "2027-01-07T08:00",
        "time_unit": "hour",
        "calendars": [DAYS],
        "machines": [
            {
                "id": "<b>Mill",
                "calendar": "days",
                "capacity": 2,
                "downtime": [{"from": 96, "to": 104, "unit": 2}],
            },
            {"id": "Oven", "calendar": "days", "load": 2, "initial_family": "cold"},
            {"id": "Plater", "outside": True},
        ],
        "resources": [{"id": "Ada", "calendar": "days"}],
        "setups": [{"machine": "Oven", "from": "cold", "to": "hot", "duration": 4}],
        "jobs": [
            order("A", "<b>Mill", 34, needs=["Ada"], pin={"machine": "<b>Mill", "start": 0, "unit": 1}),
            *(order(name, "Oven", 4, family="hot", pin={"machine": "Oven", "start": 4}) for name in "BC"),
            order("D", "Plater", 20),
        ],
    }


def test_units_add_up_a_shared_load_counts_once_and_a_subcontractor_not_at_all():
    columns, rows = read(Plan(from_thursday()))
    assert columns == ["Week 1 7 Jan", "Week 2 11 Jan"]
    assert rows == {
        "&lt;b&gt;Mill": [("16 h of 32 h", "50%"), ("18 h of 72 h", "25%")],
        "Oven": [("8 h of 16 h", "50%"), ("0 min of 40 h", "0%")],
        "Ada": [("16 h of 16 h", "100%"), ("18 h of 40 h", "45%")],
    }


def test_days_begin_at_the_time_of_a_replan():
    columns, rows = read(Plan(from_thursday()).replan("2027-01-08T12:00"), "day")
    assert columns[:2] == ["Fri 8 Jan", "Sat 9 Jan"]
    assert rows["Ada"][:2] == [("4 h of 4 h", "100%"), ("closed", "closed")]


def test_a_plan_without_dates_is_cut_into_round_periods():
    columns, rows = read(Plan({"jobs": [order("A", "Saw", 130), order("B", "Mill", 30)]}))
    assert (columns[0], columns[-1]) == ("0 to 20", "120 to 140")
    assert [share for _, share in rows["Mill"][:3]] == ["100%", "50%", "0%"]
