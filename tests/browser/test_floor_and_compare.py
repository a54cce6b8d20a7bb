from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible
from tests.browser.planner import soon

SAW = "../Saw/1?#&<b>x</b>"
SHOP = {
    "name": "<i>Monday</i>",
    "time_unit": "minute",
    "start": "2090-01-09T08:00",
    "setups": [{"machine": SAW, "duration": 5}],
    "jobs": [
        {
            "id": name,
            "family": name,
            "due": due,
            "operations": [{"machine": SAW, "duration": 30}, {"machine": "Mill", "duration": 10}],
        }
        for name, due in [("A", 40), ("<u>B</u>", 80), ("C", 110)]
    ],
}
RUSH = {"id": "Rush", "operations": [{"machine": "Drill", "duration": 5}]}
BREAKDOWN = {
    "now": 10,
    "downtime": [{"machine": SAW, "from": 30, "to": 90}],
    "add_jobs": [RUSH],
    "remove_jobs": ["C"],
}


def replan(stack, parent, name, changes):
    response = stack.post(f"/runs/{parent}/replan", json=changes | {"name": name})
    assert response.status_code == 202, response.text
    return stack.ended(response.json()["id"])["id"]


def solved(stack):
    return stack.ended(stack.submit(SHOP, time_limit=0.1))["id"]


def test_a_tablet_shows_a_machine_prints_its_list_and_hears_of_a_newer_plan(stack, open_page):
    run_id = solved(stack)
    page = open_page(f"{stack.url}/runs/{run_id}/floor")
    expect(page.locator(".board tbody th")).to_have_text([SAW, "Mill"])
    expect_accessible(page)

    page.evaluate("() => { window.print = () => { window.printed = true; }; }")
    page.get_by_role("button", name="Print all lists").click()
    soon(lambda: page.evaluate("window.printed"))
    page.emulate_media(media="print")
    expect(page.locator("h1:visible, h2:visible")).to_have_text([SAW, "Mill"])
    expect(page.locator("tr.step:visible")).to_have_count(6)
    page.emulate_media(media="screen")

    page.clock.install()
    page.get_by_role("link", name=SAW).press("Enter")
    expect(page.locator("h1")).to_have_text(SAW)
    expect(page.locator("tr.step td > strong:not(.late)")).to_have_text(["A", "<u>B</u>", "C"])

    newest = replan(stack, replan(stack, run_id, "Noon", BREAKDOWN), "Evening", {"now": 40})
    soon(lambda: page.clock.fast_forward(15_000) or page.get_by_text("Evening").is_visible())
    expect_accessible(page)
    page.get_by_role("link", name="Show the newer plan").click()
    page.wait_for_url(f"**/runs/{newest}/floor?machine=*")
    expect(page.locator(".station .idle").first).to_have_text("Down until 09:30")
    expect(page.locator("tr.step td > strong:not(.late)")).to_have_text(["<u>B</u>"])


def test_two_runs_are_chosen_by_keyboard_and_compared(stack, open_page):
    before = solved(stack)
    after = replan(stack, before, "After the breakdown", BREAKDOWN)
    page = open_page(stack.url)
    expect(page.locator("#run-list tbody tr").first).to_contain_text("Replanned from <i>Monday</i>")
    for run_id in after, before:
        page.locator(f"#choose-{run_id}").press("Space")
    page.get_by_role("button", name="Compare").press("Enter")
    page.wait_for_url(f"**/compare?a={before}&b={after}")

    expect(page.locator("#later tbody th")).to_have_text(["<u>B</u>"])
    expect(page.locator("#added tbody th")).to_have_text(["Rush"])
    expect(page.locator("#dropped tbody th")).to_have_text(["C"])
    expect(page.locator("#figures tbody tr").last.locator("td")).to_have_text(["3", "3", "the same"])
    expect(page.locator("#moves tbody tr")).to_have_count(2)
    expect(page.locator("#notes li")).to_have_text(stack.run(after)["notes"])
    expect(page.locator("#convergence .legendtext")).to_have_text(["Before", "After"])
    hours_late = page.evaluate("document.getElementById('convergence').data.map((line) => line.y.at(-1))")
    assert [round(60 * hours) for hours in hours_late] == [
        stack.run(run)["objective"] for run in (before, after)
    ]
    expect_accessible(page)

    page.get_by_label("Find an order or a machine").fill("mill")
    expect(page.locator("#moves tbody tr")).to_have_count(1)
    page.get_by_label("Find an order or a machine").fill("")
    page.get_by_role("button", name="Swap").press("Enter")
    expect(page.locator("#earlier tbody th")).to_have_text(["<u>B</u>"])
    assert page.url.endswith(f"?a={after}&b={before}")

    page.goto(f"{stack.url}/compare?b={after}")
    expect(page.get_by_label("Before")).to_have_value(before)

    page.get_by_role("link", name="Workers").click()
    expect(page.locator("#at-work tbody tr")).to_contain_text("Free")
    expect_accessible(page)
