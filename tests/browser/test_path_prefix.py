"""The pages behind a proxy that serves them under a path, and answers 404 to anything outside it."""

import json

from playwright.sync_api import expect

from tests.browser.planner import download, expect_state, make_the_new_plan, make_the_plan, upload
from tests.browser.proxy import proxy
from tests.browser.test_signing_in import PLANNER, sign_in
from tests.services.by_hand import solve_next
from tests.services.shops import TINY_SHOP

PREFIX = "/tools/hicats"


def test_every_page_works_under_a_prefix(cluster, open_page, tmp_path):
    def follow(link, path):
        assert outside() == []
        page.get_by_role("link", name=link, exact=True).click()
        page.wait_for_url(f"{site}{path}")

    def outside():
        links = page.locator("a[href], form[action]").evaluate_all("all => all.map(a => a.href ?? a.action)")
        return [link for link in links if not link.startswith(f"{site}/")]

    cluster.start_api(env={"HICATS_PLANNER_TOKENS": PLANNER})
    with proxy(cluster.url, PREFIX) as site:
        page = open_page(f"{site}/workers", tolerated="status of 401")
        sign_in(page, PLANNER)
        expect(page.get_by_text("No worker is running")).to_be_visible()

        follow("New plan", "/")
        upload(page, ("shop.json", json.dumps(TINY_SHOP)))
        with page.expect_response(f"{site}/api/v1/runs/*/events?*") as stream:
            first = make_the_plan(page)
        assert stream.value.ok
        solve_next(cluster.store)
        expect_state(page, "Finished")
        assert json.loads(download(page, "JSON", tmp_path).read_text())["operations"]

        page.get_by_role("button", name="Replan").click()
        second = make_the_new_plan(page)
        solve_next(cluster.store)
        follow("On the floor", f"/runs/{second}/floor")
        expect(page.get_by_role("link", name="Saw")).to_be_visible()

        page.goto(f"{site}/runs/{first}/shop")
        page.get_by_role("radio", name="Always").check()
        page.get_by_label("The times in this plan").select_option("minute")
        page.get_by_role("button", name="Make the shop").click()
        expect(page.get_by_text("A trial")).to_be_visible()
        solve_next(cluster.store)
        assert outside() == []
        page.get_by_role("button", name="Publish").click()
        expect(page.locator("#behind-verdict")).to_be_visible()
        follow("Hours and rules", "/shops/*/edit")
        follow("Shops", "/shops")
        assert outside() == []

        follow("Runs", "/#runs")
        for row in 1, 2:
            page.locator("#run-list").get_by_role("checkbox").nth(row).check()
        assert outside() == []
        page.get_by_role("button", name="Compare").click()
        page.wait_for_url(f"{site}/compare?a={first}&b={second}")
        expect(page.get_by_text("All work done")).to_be_visible()
        assert outside() == []

        page.goto(f"{site}/api/v1/docs")
        page.get_by_text("List the example shops.").click()
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response(f"{site}/api/v1/examples") as examples:
            page.get_by_role("button", name="Execute").click()
        assert examples.value.ok

        page.goto(f"{site}/workers")
        page.context.clear_cookies()  # The page's script finds out, and leads to the form.
        sign_in(page, PLANNER)
        page.wait_for_url(f"{site}/workers")
        page.get_by_role("button", name="Sign out").click()
        page.wait_for_url(f"{site}/sign-in")
