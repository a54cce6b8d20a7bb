"""From an export with no hours to the next day's plan on the floor, on the real stack."""

from datetime import date, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible
from tests.browser.planner import dialog, fill_in, make_the_plan, stop_at_the_first_plan, upload
from tests.services.shops import checked_plan

# The floor reports by the clock, so the dates go by it too. In one shift, the frame misses its Sunday.
FRIDAY = date.today() + timedelta(25 - date.today().weekday())
SUNDAY, LATER = FRIDAY + timedelta(2), FRIDAY + timedelta(60)
MONDAYS_EXPORT = f"""Order,Step,Machine,Time (h),Release,Due
Bracket,10,Saw,2,,{LATER}
Bracket,20,Oven,3,,{LATER}
Shaft,10,Lathe,4,,{LATER}
Frame,10,Mill,10,{FRIDAY},{SUNDAY}
"""
TUESDAYS_EXPORT = f"""{MONDAYS_EXPORT}Sign,10,Saw,1,,{LATER}
Sign,20,Laser,1,,{LATER}
"""
# A menu takes a click to open and one to choose, and a file takes one in its dialog.
COUNT_CLICKS = """
addEventListener("pointerdown", () => clicked(1));
addEventListener("change", ({ target }) => clicked({ "select-one": 2, file: 1 }[target.type] ?? 0), true);
"""


def publish(page):
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.locator("#published")).to_contain_text("The floor works to")


def accept(page, button):
    """The id of the plan that the button leads to."""
    before = page.url
    button.click()
    page.wait_for_url(lambda url: "/runs/" in url and url.partition("#")[0] != before.partition("#")[0])
    return page.url.rpartition("/")[2]


def test_the_daily_round(stack, open_page):
    page, clicks = open_page(f"{stack.url}/shops", timezone_id="Europe/Berlin"), []
    page.expose_function("clicked", clicks.append)
    page.add_init_script(COUNT_CLICKS)
    page.goto(stack.url)

    # Set up once.
    upload(page, ("monday.csv", MONDAYS_EXPORT))
    expect(page.locator("#machines-found")).to_have_text("Lathe, Mill, Oven, Saw")
    page.get_by_role("radio", name="One shift").check()
    page.get_by_label("Hours of Oven").select_option("Always")
    expect(page.locator("#understood")).to_contain_text("Europe/Berlin")
    monday = make_the_plan(page)
    stop_at_the_first_plan(page)
    publish(page)
    assert 4 < sum(clicks) < 10
    shop = page.url.removeprefix(stack.url)
    assert stack.get(f"{shop}/plan").json()["run"] == monday
    starts = [
        datetime.fromisoformat(row.start_at)
        for row in checked_plan(stack, monday).schedule
        if row.machine != "Oven"
    ]
    assert all(start.weekday() < 5 and 8 <= start.hour < 16 for start in starts)

    # The floor reports, and the planner sees it.
    tablet = open_page(f"{stack.url}{shop}/floor?machine=Lathe")
    tablet.get_by_role("button", name="Machine down: Lathe").click()
    expect(page.locator("#behind .notice")).to_contain_text(["Lathe"])
    tablet.goto(f"{stack.url}{shop}/floor?machine=Saw")
    tablet.get_by_role("button", name="Done: Bracket, step 1").click()
    expect(page.locator("#behind-reports")).to_contain_text("Bracket, step 1: done")

    # The next morning brings an order for a new machine.
    upload(page, ("tuesday.csv", TUESDAYS_EXPORT))
    expect(page.locator("#machines-found")).to_have_text("Laser")
    expect(page.get_by_role("button", name="Make today's plan")).to_be_disabled()
    page.get_by_role("radio", name="Two shifts").check()
    expect_accessible(page)
    tuesday = accept(page, page.get_by_role("button", name="Make today's plan"))
    stop_at_the_first_plan(page)
    problem = stack.get(f"/runs/{tuesday}/problem").json()
    machines = {machine["id"]: machine for machine in problem["machines"]}
    assert machines["Laser"]["calendar"] == "Two shifts"
    assert machines["Lathe"]["downtime"]
    assert "begun" in problem["jobs"][0]["operations"][0]
    assert stack.get(f"{shop}/plan").json()["run"] == monday
    publish(page)
    expect(tablet.locator(".job").filter(has_text="Sign").locator(".mark")).to_have_text("New")

    # A customer rings, and is given a date.
    page.get_by_role("link", name="Promise a date").click()
    fill_in(page, {"Name of the order": "Rush", "The same steps as": "Sign"})
    expect(page.locator("#promised")).to_contain_text("Rush can be ready")
    promised = accept(page, page.get_by_role("button", name="Take the order"))
    due = stack.get(f"/runs/{promised}/problem").json()["jobs"][-1]["due"]
    [last] = [row for row in checked_plan(stack, promised).schedule if row[:2] == ("Rush", 2)]
    assert due in (last.end, last.end_at[:16], last.end_at)

    # Overtime saves the frame.
    page.get_by_role("button", name="Rescue late orders").click()
    remedy = dialog(page).get_by_role("listitem").filter(has_text="Overtime on Mill").first
    expect(remedy).to_contain_text("Saves 1 order: Frame")
    rescued = accept(page, remedy.get_by_role("button", name="Accept"))
    assert checked_plan(stack, rescued).weighted_tardiness == 0
    publish(page)
    expect(tablet.locator(".job strong")).to_contain_text(["Rush"])

    # The planner thinks again.
    page.get_by_role("button", name="Publish again: Plan of").click()
    expect(page.locator("#published-title a")).to_have_attribute("href", f"/runs/{tuesday}")
    expect(tablet.locator(".unit .notice")).to_contain_text("Rush")
