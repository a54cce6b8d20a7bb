import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from hicats_dashboards.floor import Floor
from hicats_dashboards.lists import WorkLists, work_lists
from tests.dashboards.plans import busy_plan, planned, weekend_plan
from tests.dashboards.reading import table_rows, words


def at(text):
    """A time on the shop's wall, as a server in another zone knows it."""
    shop_time = datetime.fromisoformat(f"2027-01-{text}").replace(tzinfo=ZoneInfo("Europe/Berlin"))
    return shop_time.astimezone(ZoneInfo("Asia/Tokyo"))


def replanned_at_five():
    def order(name, start, end, begun):
        past = {"begun": {"machine": "Saw", "start": start, "end": end}} if begun else {}
        return {"id": name, "operations": [{"machine": "Saw", "duration": end - start} | past]}

    steps = [("Done", 0, 4, True), ("Going", 4, 7, True), ("Waiting", 7, 9, False)]
    rows = [(name, 1, "Saw", 1, start, end) for name, start, end, _ in steps]
    return planned({"now": 5, "jobs": [order(*step) for step in steps]}, rows)


def test_a_machines_list_goes_day_by_day_with_changeovers_due_dates_and_where_each_part_goes():
    assert table_rows(WorkLists(*weekend_plan()).markup("Paint")) == [
        ["Fri 8 Jan"],
        ["14:00", "Mon 11 Jan 09:00", "A Step 1 of 2: Coat", "3 h", "Mon 11 Jan", "Oven", ""],
        ["Mon 11 Jan"],
        [
            "09:20",
            "10:30",
            "B Step 1 of 1 20 min changeover to white",
            "1 h 10 min",
            "Mon 11 Jan 09:00 late",
            "–",
            "",
        ],
    ]


def test_only_units_with_work_get_a_list():
    assert re.findall("<h2.*>(.*)</h2>", work_lists(*weekend_plan())) == ["Paint", "Oven #2"]


@pytest.mark.parametrize(
    ("time", "says", "now", "following"),
    [
        ("07T09:00", "starts on Fri 8 Jan 14:00", "Nothing yet", "A Step 1 of 2: Coat From Fri 8 Jan 14:00"),
        ("08T15:00", "for Fri 8 Jan 15:00", "A Step 1 of 2: Coat Until Mon 11 Jan 09:00", "B Step"),
        ("09T12:00", "for Sat 9 Jan 12:00", "A Step 1 of 2: Coat Paused until Mon 11 Jan 08:00", "B Step"),
        ("11T09:00", "for Mon 11 Jan 09:00", "Changeover", "20 min changeover to white"),
        ("11T09:20", "for Mon 11 Jan 09:20", "B Step 1 of 1 Until 10:30", "–"),
        ("12T09:00", "all work was done on Mon 11 Jan 10:30", "No more work", "–"),
    ],
)
def test_the_board_follows_the_shops_wall_clock(time, says, now, following):
    board = Floor(*weekend_plan()).markup(None, at(time))
    paint = table_rows(board)[0]
    assert says in words(board)
    assert paint[:2] == ["Paint", now]
    assert following in paint[2]


@pytest.mark.parametrize(
    ("start", "shown"), [("14:00", "23:00"), ("14:00Z", "14:00"), ("14:00+01:00", "15:00")]
)
def test_only_a_plan_without_a_zone_goes_by_the_screens(start, shown):
    order = {"id": "A", "operations": [{"machine": "Saw", "duration": 20}]}
    shop = {"time_unit": "hour", "start": f"2027-01-08T{start}", "jobs": [order]}
    floor = Floor(*planned(shop, [("A", 1, "Saw", 1, 0, 20)]))
    assert f"As planned for Fri 8 Jan {shown}" in floor.markup(None, at("08T15:00"))


def test_a_machine_that_is_down_says_until_when():
    assert table_rows(Floor(*weekend_plan()).markup(None, at("08T14:30")))[2][:2] == [
        "Oven #2",
        "Down until 15:00",
    ]


@pytest.mark.parametrize(("time", "past"), [("08T15:00", 0), ("11T09:30", 1), ("20T09:00", 0)])
def test_steps_that_should_be_over_stay_on_the_list_and_are_set_apart_unless_all_are(time, past):
    markup = Floor(*weekend_plan()).markup("Paint", at(time))
    assert (markup.count('class="step past"'), markup.count('class="step"')) == (past, 2 - past)


def test_a_replan_without_dates_stands_at_its_now_and_lists_no_work_that_is_done():
    floor = Floor(*replanned_at_five())
    assert table_rows(floor.markup(None, at("08T15:00"))) == [
        ["Saw", "Going Step 1 of 1 Until 7", "Waiting Step 1 of 1 From 7, for 2"]
    ]
    assert [row[2] for row in table_rows(floor.lists.markup())] == [
        "Going Step 1 of 1",
        "Waiting Step 1 of 1",
    ]


def test_a_screen_gets_a_part_of_a_long_list_and_paper_all_of_it():
    floor = Floor(*busy_plan(orders=300, machines=1))
    screen = floor.markup("M0", at("08T15:00"))
    assert len(table_rows(screen)) == 200
    assert "These are 200 of the steps" in screen
    assert len(table_rows(floor.lists.markup("M0"))) == 300
