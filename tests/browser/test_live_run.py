import json

from playwright.sync_api import expect

from jsp.checker import check
from jsp.model.problem import Problem
from jsp.model.result import Result
from tests.browser.planner import download, expect_state, make_the_plan, soon, time_in_view, trace, upload
from tests.services.shops import hard_shop
from tests.services.stack import eventually

# Large enough that its plan goes on improving for longer than a test takes.
SLOW_SHOP = hard_shop(jobs=40, machines=40)
COUNT_STREAMS = """
  window.streams = [];
  window.EventSource = class extends EventSource { constructor(url) { super(url); streams.push(this); } };
"""


def searched(page):
    return trace(page, "Best plan", "convergence")["x"]


def wait_for_another_plan(page):
    shown = page.locator("#figures").inner_text(), trace(page, "work")["base"]
    eventually(
        lambda: page.locator("#figures").inner_text() != shown[0] and trace(page, "work")["base"] != shown[1]
    )


def test_a_planner_uploads_watches_stops_and_downloads(stack, open_page, tmp_path):
    page = open_page(stack.url)
    upload(page, ("shop.json", json.dumps(SLOW_SHOP)))
    expect(page.locator("#counts")).to_have_text("40 orders with 1,600 steps on 40 machines")
    page.get_by_label("2 min").check()
    run_id = make_the_plan(page)

    wait_for_another_plan(page)
    so_far = searched(page)[-1]
    soon(lambda: searched(page)[-1] > so_far)
    expect(page.locator("#clock")).to_contain_text("left")
    expect_state(page, "Searching")

    page.get_by_role("button", name="Stop").click()
    expect_state(page, "Stopped")
    result = Result.from_dict(json.loads(download(page, "JSON", tmp_path).read_text()))
    check(Problem.model_validate(SLOW_SHOP), result.schedule)
    assert result.makespan == stack.run(run_id)["objective"]
    expect(page.locator("#figures .value").first).to_have_text(f"{result.makespan:,}")
    assert len(download(page, "CSV", tmp_path).read_text().splitlines()) == 1 + 1600

    page.get_by_role("link", name="Runs").click()
    expect(page.locator("#run-list tbody tr").first).to_contain_text("Stopped")


def test_zoom_and_highlight_outlast_new_plans_and_a_reload_catches_up(stack, open_page):
    page = open_page(f"{stack.url}/runs/{stack.submit(SLOW_SHOP, time_limit=120)}")
    trace(page, "work")
    whole = time_in_view(page)
    page.mouse.move(300, 500)
    page.mouse.down()
    page.mouse.move(900, 500, steps=4)
    page.mouse.up()
    zoomed = soon(lambda: time_in_view(page)[0] > whole[0] and time_in_view(page))
    page.get_by_role("button", name="J7", exact=True).dispatch_event("click")
    expect(page.locator("#chosen-name")).to_have_text("J7")

    wait_for_another_plan(page)
    assert time_in_view(page) == zoomed
    work = trace(page, "work")
    assert set(work["text"]) <= {"", "J7"}
    assert 0 < work["marker"]["opacity"].count(1) <= 40 < len(work["y"])

    before = searched(page)
    page.reload()
    assert searched(page)[0] == before[0]
    soon(lambda: searched(page)[-1] > before[-1])


def test_the_page_waits_for_a_worker_and_outlives_the_server(cluster, open_page):
    api = cluster.start_api()
    run_id = cluster.submit(hard_shop(), time_limit=120)
    page = open_page(f"{cluster.url}/runs/{run_id}", tolerated="net::ERR_")
    expect(page.locator("#waiting")).to_contain_text("as soon as the server is free")
    cluster.start_worker()
    before = searched(page)

    api.kill()
    expect(page.get_by_text("Out of touch with the server")).to_be_visible()
    cluster.start_api()
    expect(page.get_by_text("Out of touch with the server")).to_be_hidden()
    caught_up = cluster.run(run_id)["seconds"]
    soon(lambda: searched(page)[-1] > caught_up)
    after = searched(page)
    assert after[0] == before[0]
    assert after == sorted(after)

    cluster.post(f"/runs/{run_id}/stop")
    expect_state(page, "Stopped")


def test_a_tab_holds_one_stream_and_none_while_hidden_or_done(stack, open_page):
    def open_streams():
        return page.evaluate("streams.filter((stream) => stream.readyState !== EventSource.CLOSED).length")

    def set_hidden(hidden):
        page.evaluate(
            "(value) => Object.defineProperty(document, 'hidden', {value, configurable: true}) && 0", hidden
        )
        page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    page = open_page(stack.url)
    page.add_init_script(COUNT_STREAMS)
    page.goto(f"{stack.url}/runs/{stack.submit(hard_shop(), time_limit=120)}")
    assert soon(open_streams) == 1
    set_hidden(True)
    assert open_streams() == 0
    set_hidden(False)
    assert soon(open_streams) == 1
    page.get_by_role("button", name="Stop").click()
    expect_state(page, "Stopped")
    soon(lambda: open_streams() == 0)


def test_the_empires_are_charted_and_very_many_generations_are_thinned_evenly(stack, open_page):
    page = open_page(f"{stack.url}/runs/{stack.submit(hard_shop(), time_limit=1)}")
    expect(page.locator("#empires .js-fill").nth(1)).to_be_attached()
    kept = page.evaluate(
        """async () => {
          const page = document.querySelector("script[type=module]").src;
          const { thinned } = await import(new URL("search_charts.js", page));
          let kept = [];
          for (let second = 0; second < 28800; second += 10) {
            const batch = Array.from({ length: 100 }, (_, tenth) => ({ seconds: second + tenth / 10 }));
            kept = thinned(kept.concat(batch));
          }
          return kept.map(({ seconds }) => seconds);
        }"""
    )
    assert len(kept) < 500
    assert (kept[0], kept[-1]) == (0, 28799.9)
    assert all(any(hour * 3600 < seconds < hour * 3600 + 300 for seconds in kept) for hour in range(8))


def test_a_run_that_fails_says_why(stack, open_page):
    # Nothing shows that the pin is impossible but the search: the saw can't serve both orders in time.
    def order(name):
        pinned = {"machine": f"Mill {name}", "duration": 1, "pin": {"machine": f"Mill {name}", "start": 6}}
        return {"id": name, "operations": [{"machine": "Saw", "duration": 5}, pinned]}

    run_id = stack.submit({"jobs": [order("A"), order("B")]}, time_limit=0.3)
    page = open_page(f"{stack.url}/runs/{run_id}")
    expect_state(page, "Failed")
    expect(page.locator("#faults li")).to_have_text(stack.run(run_id)["faults"])
    expect(page.locator("#waiting")).to_be_hidden()


def test_an_unknown_run_has_a_page(stack, open_page):
    page = open_page(f"{stack.url}/runs/0123", tolerated="404")
    expect(page.get_by_text("There is no such run.")).to_be_visible()
