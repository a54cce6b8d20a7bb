"""The run page while its run goes on. The test plays the worker: nothing here waits for a search."""

import pytest
from playwright.sync_api import expect

from runlog import events
from tests.browser.accessibility import expect_accessible
from tests.browser.chart import bar_labels, bars, drag, place, time_in_view
from tests.browser.planner import expect_state, soon, trace
from tests.browser.stand_in import StandIn
from tests.dashboards.plans import busy_plan

COUNT_STREAMS = """
  window.streams = [];
  window.EventSource = class extends EventSource { constructor(url) { super(url); streams.push(this); } };
"""
# A rest between two refreshes may last seconds, which these tests have no need to sit out.
HURRY = "{ const wait = setTimeout; window.setTimeout = (task, ms = 0) => wait(task, ms / 10); }"


@pytest.fixture
def watch(cluster, open_page):
    """Submits a run to an API that has no worker. Returns its page, and a function that takes the run."""
    workers = []

    def take():
        workers.append(StandIn(cluster.store.connection))
        return workers[-1]

    def watch(**settings):
        problem = busy_plan(4, 3)[0].model_dump(mode="json", exclude_defaults=True)
        page = open_page(f"{cluster.url}/healthz", tolerated="Failed to load resource")
        page.add_init_script(COUNT_STREAMS + HURRY)
        page.goto(f"{cluster.url}/runs/{cluster.submit(problem, time_limit=600, **settings)}")
        return page, take

    yield watch
    for worker in workers:
        worker.leave(events.Finished(ended_by="stop"))


def ending_at(finish):
    return busy_plan(4, 3, delay=finish - 6)[1]


def expect_finish(page, finish):
    expect(page.locator("#figures .value").first).to_have_text(str(finish))


def searched(page):
    page.locator("#search").scroll_into_view_if_needed()
    return trace(page, "Best plan", "convergence")["x"]


def open_streams(page):
    return page.evaluate("streams.filter((stream) => stream.readyState !== EventSource.CLOSED).length")


def set_hidden(page, hidden):
    page.evaluate(
        "(value) => Object.defineProperty(document, 'hidden', {value, configurable: true}) && 0", hidden
    )
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def test_a_planner_follows_a_run_from_the_queue_to_its_replay(cluster, watch):
    cluster.start_api()
    page, take = watch(workers=2)
    expect(page.locator("#waiting")).to_contain_text("No worker is ready")
    worker = take()
    worker.find(ending_at(10), seconds=0.5)
    expect_finish(page, 10)
    expect(page.locator("#detail")).to_contain_text("on 1 of 2 workers")
    expect(page.locator("#clock")).to_contain_text("left")

    # What the planner has zoomed to and chosen outlasts a new plan.
    drag(page, place(page, -0.7, 2), place(page, -0.7, 8))
    page.get_by_role("button", name="J0", exact=True).click()
    worker.find(ending_at(8), seconds=1)
    expect_finish(page, 8)
    expect(page.locator("#shares tfoot td")).to_have_text("5")
    assert time_in_view(page) == pytest.approx([2, 8], abs=0.05)
    assert bar_labels(page) == ["J0"] * 3
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Whole plan").click()

    # Only the leading island is charted.
    island = take()
    island.search_until(2, empires=(1, 2, 3))
    worker.search_until(3)
    soon(lambda: searched(page)[-1] == 3)
    bands = "document.getElementById('empires').data?.map((band) => band.y[0])"
    assert soon(lambda: page.evaluate(bands)) == [5, 5]
    expect(page.locator("#islands")).to_contain_text("the leading island")
    for each in worker, island:
        each.leave(events.HandedOver(reason="slice"))
    expect(page.locator("#detail")).to_contain_text("takes turns with others")

    # A browser has few connections, so a hidden tab gives up its stream.
    assert open_streams(page) == 1
    set_hidden(page, True)
    assert open_streams(page) == 0
    worker = take()
    worker.find(ending_at(6), seconds=4)
    set_hidden(page, False)
    expect_finish(page, 6)

    page.get_by_role("button", name="Stop").click()
    expect_state(page, "Stopping")
    worker.leave(events.Finished(ended_by="stop"))
    expect_state(page, "Stopped")
    assert open_streams(page) == 0

    slider = page.get_by_role("slider")
    slider.press("Home")
    expect_finish(page, 10)
    expect(page.locator("#replayed")).to_have_text("Plan 1 of 3, found after 0.5 s")
    slider.press("ArrowRight")
    expect_finish(page, 8)
    soon(lambda: bars(page)[0][1] == pytest.approx(2, abs=0.05))
    assert time_in_view(page)[1] > 10
    page.get_by_role("button", name="Replay").click()
    expect_finish(page, 6)

    page.get_by_text("Resume", exact=True).click()
    page.get_by_role("button", name="Search 2 min more").click()
    expect_state(page, "Waiting")
    expect(page.locator("#clock")).to_have_text("4 s so far · 2 min 0 s left")
    take().leave(events.Failed(faults=("The <b>saw</b> is on fire.",)))
    expect_state(page, "Failed")
    expect(page.locator("#faults li")).to_have_text("The <b>saw</b> is on fire.")
    expect_accessible(page)


def test_the_page_outlives_the_server_and_says_when_the_database_is_full_or_away(cluster, watch):
    api = cluster.start_api()
    page, take = watch()
    worker = take()
    worker.find(ending_at(10), seconds=1)
    worker.search_until(2)
    soon(lambda: searched(page)[-1] == 2)
    warning = page.locator("#connection")

    api.kill()
    expect(warning).to_contain_text("Out of touch with the server")
    worker.find(ending_at(8), seconds=3)
    cluster.start_api()
    expect(warning).to_be_hidden()
    expect_finish(page, 8)
    worker.search_until(4)
    soon(lambda: list(dict.fromkeys(searched(page))) == [1, 2, 3, 4])

    redis = cluster.store.connection.redis
    redis.config_set("maxmemory", 1)
    expect(warning).to_contain_text("database is full")
    page.get_by_role("button", name="Rename").click()
    page.get_by_label("Name of the plan").press("Enter")
    expect(page.locator("#refused")).to_contain_text("full")
    redis.config_set("maxmemory", 0)
    expect(warning).to_be_hidden()

    cluster.redis.kill()
    expect(warning).to_contain_text("can't reach its database")
    cluster.start_redis()
    expect(warning).to_be_hidden()

    cluster.request("DELETE", f"/runs/{page.url.rpartition('/')[2]}")
    expect(page.get_by_text("There is no such run.")).to_be_visible()
