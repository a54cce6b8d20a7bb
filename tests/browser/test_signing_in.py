import re

from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible
from tests.services.shops import TINY_SHOP

PLANNER, VIEWER = "planner-token-for-tests", "viewer-token-for-tests"


def sign_in(page, token):
    page.get_by_label("Token").fill(token)
    page.keyboard.press("Enter")


def test_a_planner_and_a_viewer_sign_in_to_a_server_whose_runs_wait(cluster, open_page):
    cluster.start_api(env={"HICATS_PLANNER_TOKENS": PLANNER, "HICATS_VIEWER_TOKENS": VIEWER})
    for name in "First", "Second", "<b>Third</b>":
        run = {"problem": TINY_SHOP | {"name": name}}
        assert cluster.post("/runs", json=run, headers={"Authorization": f"Bearer {PLANNER}"}).ok

    page = open_page(f"{cluster.url}/workers", tolerated="the server responded with a status of")
    sign_in(page, "no-such-token-at-all")
    expect(page.get_by_role("alert")).to_be_visible()
    expect_accessible(page)
    sign_in(page, PLANNER)
    expect(page.get_by_text("No worker is running")).to_be_visible()
    expect(page.locator("#queue tbody th")).to_have_text(["First", "Second", "<b>Third</b>"])

    page.get_by_role("link", name="Runs").click()
    rows = page.locator("#run-list tbody tr")
    expect(rows.first).to_contain_text("2 runs ahead, but no worker is ready")
    page.get_by_role("button", name="Delete Second").press("Enter")
    page.get_by_role("button", name="Keep it").press("Enter")
    page.get_by_role("button", name="Delete <b>Third</b>").press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Delete “<b>Third</b>”?")
    expect_accessible(page)
    page.get_by_role("button", name="Delete", exact=True).press("Enter")
    expect(rows.locator("th")).to_have_text(["Second", "First"])
    expect_accessible(page)

    page.get_by_role("button", name="Sign out").click()
    sign_in(page, VIEWER)
    expect(rows).to_have_count(2)
    expect(page.get_by_role("button")).to_have_text(["Sign out", "Compare"])
    expect(page.get_by_role("navigation").get_by_role("link")).to_have_text(
        ["Runs", "Shops", "Compare", "Workers"]
    )
    page.get_by_role("link", name="Compare").click()
    expect(page.get_by_role("heading", name="Nothing to compare yet")).to_be_visible()
    page.goto(page.get_by_role("link", name="First").evaluate("(link) => link.href") + "/floor")
    expect(page.get_by_role("heading", name="No plan yet")).to_be_visible()

    page.clock.install()
    page.get_by_role("link", name="Workers").click()
    expect(page.get_by_text("2 runs waiting")).to_be_visible()
    page.context.clear_cookies()
    page.clock.fast_forward(2000)
    expect(page).to_have_url(re.compile("/sign-in"))
    sign_in(page, VIEWER)
    expect(page.get_by_text("2 runs waiting")).to_be_visible()
    cluster.redis.kill()
    page.clock.fast_forward(2000)
    expect(page.get_by_role("alert")).to_contain_text(re.compile("unavailable.*may be out of date"))
