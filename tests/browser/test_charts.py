"""The charts, on plans that hold still. The report shares the run page's scripts."""

import pytest
from playwright.sync_api import expect

from hicats_dashboards.report import html_report
from jsp.model.progress import EmpireState, Generation
from tests.browser.planner import download, point_at_bar, row_labels, soon, time_in_view, trace
from tests.dashboards.plans import ODD_NAMES, busy_plan, odd_shop, weekend_plan


@pytest.fixture
def open_report(open_page, tmp_path):
    def open_report(plan, generations=(), **options):
        path = tmp_path / "report.html"
        path.write_text(html_report(*plan, generations), encoding="utf-8")
        page = open_page(path.as_uri(), **options)
        trace(page, "work")
        return page

    return open_report


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Asia/Kathmandu"])
def test_every_browser_shows_the_shops_clock(open_report, zone):
    page = open_report(weekend_plan(), timezone_id=zone)
    assert page.evaluate("document.getElementById('gantt').layout.xaxis.type") == "date"
    page.mouse.click(*point_at_bar(page, 2))
    expect(page.locator("#chosen")).to_contain_text("due Mon 11 Jan 09:00, 1 h 30 min late")
    point_at_bar(page, 2)
    expect(page.get_by_role("tooltip")).to_contain_text("StartsMon 11 Jan 09:20EndsMon 11 Jan 10:30")

    # Zoomed in on the last bar, its left edge is where the axis says 09:20.
    page.evaluate(
        "Plotly.relayout('gantt', {'xaxis.range': ['2027-01-11 09:20', '2027-01-11 10:30']}).then(() => 0)"
    )
    soon(lambda: len(trace(page, "work")["y"]) == 2)
    assert [edge[:16].replace("T", " ") for edge in time_in_view(page)] == [
        "2027-01-11 09:20",
        "2027-01-11 10:30",
    ]
    bar = page.locator("#gantt .point:has(.bartext)", has_text="B").locator("path").bounding_box()
    area = page.locator("#gantt .nsewdrag").bounding_box()
    assert (bar["x"], bar["width"]) == pytest.approx((area["x"], area["width"]), abs=2)


def test_the_key_names_what_is_drawn_by_machine_and_by_order(open_report):
    page = open_report(weekend_plan())
    key = page.locator("#key li:visible")
    expect(key).to_have_text(
        ["Work, a colour per order", "Late order", "Changeover", "Paused", "Closed", "Downtime"]
    )
    page.get_by_label("By order").check()
    expect(page.locator("#gantt .ytick")).to_have_text(["A", "B"])
    expect(key).to_have_text(["Work, a colour per order", "Late order", "Paused", "Due"])


def test_the_keyboard_zooms_moves_and_highlights(open_report):
    page = open_report(busy_plan(4, 3))
    _, end = time_in_view(page)
    for key, expected in [
        ("+", [end / 4, end * 3 / 4]),
        ("ArrowRight", [0.4 * end, 0.9 * end]),
        ("0", [0, end]),
    ]:
        page.locator("#gantt-rows").press(key)
        soon(lambda expected=expected: time_in_view(page) == pytest.approx(expected))
    page.get_by_role("button", name="J2").press("Enter")
    soon(lambda: trace(page, "work")["marker"].get("opacity", []).count(1) == 3)
    page.locator("#gantt-rows").press("Escape")
    expect(page.locator("#chosen")).to_be_hidden()


def test_a_big_plan_is_drawn_only_where_it_is_in_view(open_report):
    page = open_report(busy_plan(200, 50))
    assert trace(page, "crowd")["y"] == list(range(26))
    assert trace(page, "work")["y"] == []
    page.get_by_role("button", name="J7", exact=True).click()
    soon(lambda: len(trace(page, "work")["y"]) == 26)

    page.locator("#gantt-rows").press("End")
    soon(lambda: row_labels(page)[-1] == "M49")
    for _ in range(3):
        page.get_by_label("Zoom in").click()
    soon(lambda: 26 * 30 < len(trace(page, "work")["y"]) < 26 * 35)
    assert trace(page, "crowd")["y"] == []


def test_an_empire_keeps_its_band_and_a_new_one_takes_a_free_band(open_report):
    sizes = [{1: 5, 2: 5}, {2: 10}, {2: 6, 3: 4}]
    generations = [
        Generation(
            number, number, 90, 120, 0, tuple(EmpireState(*empire, cost=100) for empire in empires.items())
        )
        for number, empires in enumerate(sizes)
    ]
    page = open_report(weekend_plan(), generations)
    assert trace(page, "Best plan", "convergence")["y"][0] == 1.5
    bands = soon(lambda: page.evaluate("document.getElementById('empires').data?.map((band) => band.y)"))
    assert bands == [[5, 0, 4, 4], [5, 10, 6, 6]]


def test_odd_names_stay_text_on_the_run_page_in_its_lists_and_in_its_report(stack, open_page, tmp_path):
    def check_names(page):
        trace(page, "work")
        expect(page.locator("h1")).to_have_text(odd_shop()["name"])
        assert sorted(row_labels(page)) == sorted(ODD_NAMES)
        assert page.locator("#gantt .bartext").all_text_contents() == row_labels(page)
        assert sorted(page.locator("#orders button").all_text_contents()) == sorted(ODD_NAMES)

    page = open_page(f"{stack.url}/runs/{stack.submit(odd_shop())}")
    check_names(page)
    for index, name in enumerate(row_labels(page)):
        place = point_at_bar(page, index)
        expect(page.get_by_role("tooltip").locator("strong")).to_have_text(f"{name} · Step 1 of 1: {name}")
        if name == "__proto__":
            chosen = place
    page.mouse.click(*chosen)
    expect(page.locator("#orders [aria-pressed=true]")).to_have_text(["__proto__"])

    check_names(open_page(download(page, "Report", tmp_path).as_uri()))
    page.get_by_role("link", name="Print lists").click()
    page.get_by_label("Machine").select_option("<b>x</b>")
    expect(page.locator(".work-list h2")).to_have_text(["<b>x</b>"])
