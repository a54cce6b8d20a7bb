from urllib.parse import urlencode

from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible
from tests.browser.planner import soon

SAW = "../Saw/1?#&'<b>x</b>"
A, B = "<u>A</u>", "B'\""
ORDERS = {
    "time_unit": "minute",
    "start": "2090-01-09T08:00",
    "jobs": [
        {"id": name, "release": release, "operations": [{"machine": SAW, "duration": 30}]}
        for name, release in [(A, 0), (B, 30)]
    ],
}


def test_a_tablet_reports_once_through_lost_answers_and_reloads_and_follows_the_plan(stack, open_page):
    shop = f"/shops/{stack.post('/shops', json={'name': 'Hall'}).json()['id']}"

    def publish(answer):
        assert stack.post(f"{shop}/publish", json={"run": stack.ended(answer.json()["id"])["id"]}).ok

    def reported():
        return [(each["state"], each.get("job")) for each in stack.get(f"{shop}/plan").json()["reports"]]

    def press(label):
        page.get_by_role("button", name=label, exact=True).click()

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page = open_page(f"{stack.url}{shop}/floor?{urlencode({'machine': SAW})}", tolerated="net::ERR")
    expect(page.get_by_role("heading", name="No plan yet")).to_be_visible()
    quick = {"settings": {"generations": 0}}
    publish(stack.post("/runs", json={"shop": shop[7:], "problem": ORDERS} | quick))
    expect(page.locator(".job strong")).to_have_text([A, B])

    page.route("**/reports", lose_the_answer)
    page.get_by_role("button", name=f"Start: {A}, step 1").dblclick()
    soon(lambda: page.locator("#unsent").is_visible())
    assert reported() == [("started", A)]
    page.reload()
    expect(page.locator("#unsent")).to_contain_text("1 report is kept")
    page.context.set_offline(True)
    page.unroute("**/reports")
    for label in (f"Done: {A}, step 1", f"Done: {B}, step 1", f"Undo: {B}, step 1", f"Machine down: {SAW}"):
        press(label)
    expect(page.locator(".job.current strong")).to_have_text(B)
    expect(page.locator(".machine-state .status")).to_have_text("Down")
    expect_accessible(page)

    page.context.set_offline(False)
    expect(page.locator("#unsent")).to_be_hidden()
    assert reported() == [("started", A), ("done", A), ("down", None)]
    press(f"Undo: {A}, step 1")
    press(f"Machine up: {SAW}")
    soon(lambda: page.title() and reported() == [("started", A), ("down", None), ("up", None)])

    rush = {"id": "Rush", "release": 60, "operations": [{"machine": SAW, "duration": 5}]}
    publish(stack.post(f"{shop}/replan", json={"now": 5, "add_jobs": [rush], "remove_jobs": [B]} | quick))
    expect(page.locator(".job strong")).to_have_text([A, "Rush"])
    expect(page.locator(".job .mark")).to_have_text(["New"])
    expect(page.locator(".unit .notice li")).to_have_text([f"{B}, step 1: no longer in the plan"])
    expect(page.locator(".job.current")).to_have_attribute("data-state", "started")
    stack.request("DELETE", shop)
