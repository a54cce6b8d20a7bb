"""Promising a date, accepting a remedy, and going from the heat map to the chart."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible
from tests.browser.chart import bars, drawn, row_labels, time_in_view
from tests.browser.planner import dialog, expect_state, fill_in
from tests.services.shops import checked_plan

WEEK = {"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "14:00"}
# From a Monday. A takes the mill's first week and two hours of the next, so it misses its Saturday.
SHOP = {
    "start": "2037-01-05T06:00",
    "time_unit": "hour",
    "calendars": [{"id": "days", "shifts": [WEEK]}],
    "machines": [{"id": "Saw", "calendar": "days"}, {"id": "<b>Mill", "calendar": "days"}],
    "jobs": [
        {"id": "<i>A", "due": "2037-01-10", "operations": [{"machine": "<b>Mill", "duration": 42}]},
        {"id": "B", "due": "2037-01-06", "operations": [{"machine": "Saw", "duration": 4}]},
    ],
}


@pytest.fixture
def page(stack, open_page):
    run_id = stack.submit(SHOP, generations=0)
    stack.ended(run_id)
    return open_page(f"{stack.url}/runs/{run_id}")


def accept(stack, page, button):
    """The ends of the orders in the plan that the button leads to."""
    before = page.url
    button.click()
    page.wait_for_url(lambda url: url != before)
    expect_state(page, "Finished")
    return {row.job: row.end_at[:16] for row in checked_plan(stack, page.url.rpartition("/")[2]).schedule}


def test_a_date_is_promised_and_a_remedy_accepted(stack, page):
    page.get_by_role("button", name="Promise a date").click()
    fill_in(page, {"Name of the order": "<u>N", "The same steps as": "B", "With this many": "1.5"})
    expect(page.locator("#promised")).to_contain_text("<u>N can be ready Mon 5 Jan 12:00")
    ends = accept(stack, page, page.get_by_role("button", name="Take the order"))
    assert ends["<u>N"] == "2037-01-05T12:00"

    page.get_by_role("button", name="Rescue late orders").click()
    remedy = dialog(page).get_by_role("listitem").filter(has_text="Overtime on <b>Mill").first
    expect(remedy).to_contain_text("Saves 1 order: <i>A")
    expect_accessible(page)
    assert accept(stack, page, remedy.get_by_role("button", name="Accept"))["<i>A"] < "2037-01-11"
    expect(page.get_by_role("button", name="Promise a date")).to_be_visible()
    expect(page.get_by_role("button", name="Rescue late orders")).to_be_hidden()


def test_the_heat_map_opens_the_chart_at_a_machine_and_week_by_keyboard(page):
    page.locator("#weekly-load").scroll_into_view_if_needed()
    cells = page.locator("#heat-map button")
    expect(cells).to_have_text(["10%", "0%", "100%", "5%"])
    cells.first.focus()
    for key in ("ArrowDown", "End", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#gantt-rows")).to_be_focused()
    assert row_labels(page) == ["<b>Mill"]
    assert len(bars(drawn(page))) == 1
    start, end = time_in_view(page)
    assert (end - start) / 3_600_000 < 8  # Only the last Monday is in view.


def test_a_large_plan_has_its_loads_added_up_only_when_they_are_looked_at(stack, open_page):
    route = [{"machine": f"M{number}", "duration": 1} for number in range(51)]
    run_id = stack.submit({"jobs": [{"id": job, "operations": route} for job in range(100)]}, time_limit=0.1)
    stack.ended(run_id)
    page, asked = open_page(stack.url), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{stack.url}/runs/{run_id}")
    expect(page.get_by_role("button", name="Promise a date")).to_be_visible()
    assert not [url for url in asked if "/view/load" in url]
    page.locator("#weekly-load").scroll_into_view_if_needed()
    expect(page.locator("#heat-map tbody tr").first).to_contain_text("M0")
