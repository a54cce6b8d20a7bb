"""How long the run page takes in Chromium. Needs the test extra.

python -m benchmarks.page_times first | big 10000 | long
"""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from statistics import median
from typing import Any

import click
from playwright.sync_api import Browser, Page, sync_playwright

import jsp
from benchmarks.generated_shops import generate
from benchmarks.stack import hicats_up
from jsp.model.progress import EmpireState, Generation
from runlog import events
from tests.browser.stand_in import StandIn
from tests.services.stack import Client, new_cluster

# When the first frame with the plan in it has been painted, in seconds since the epoch.
NOTE_FIRST_PLAN = """new MutationObserver((_, observer) => {
  if (!document.querySelector("#gantt .trace")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => { window.planShown = Date.now() / 1000; }));
}).observe(document, { childList: true, subtree: true });"""
PRESS = """async (key) => {
  const began = performance.now();
  document.getElementById("gantt-rows").dispatchEvent(new KeyboardEvent("keydown", { key }));
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - began;
}"""


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser that the tests use, done with its own starting up, as a planner's would be."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with browser.new_page() as page:
            page.set_content("Ready")
            page.screenshot()
        yield browser


@contextmanager
def stack_and_browser() -> Iterator[tuple[Client, Browser]]:
    """A new stack whose worker is ready, and a browser."""
    stack = Client()
    with hicats_up() as stack.url, chromium() as browser:
        yield stack, browser


def new_page(browser: Browser) -> Page:
    """A laptop's window, with nothing in its cache."""
    page = browser.new_page(viewport={"width": 1366, "height": 900})
    page.add_init_script(NOTE_FIRST_PLAN)
    page.set_default_timeout(120_000)
    return page


def plan_shown(page: Page) -> float:
    """When the page first showed a plan."""
    while not (shown := page.evaluate("window.planShown")):
        page.wait_for_timeout(200)
    return float(shown)


def report_openings(browser: Browser, url: str) -> Page:
    """Open a run with nothing cached by the browser or the server, and then twice more."""
    page, seconds = new_page(browser), []
    for _ in range(3):
        page.goto("about:blank")
        began = time.time()
        page.goto(url, wait_until="commit")
        seconds.append(f"{plan_shown(page) - began:.2f}")
        page.wait_for_timeout(1000)
    print(f"Seconds until the plan shows, at the first, second and third visit: {', '.join(seconds)}")
    return page


def document(problem: jsp.Problem) -> dict[str, Any]:
    """A problem as the API takes it."""
    return problem.model_dump(mode="json", exclude_defaults=True)


@click.group()
def main() -> None:
    """Time the run page."""


@main.command()
def first() -> None:
    """From pressing the button to the first plan of the example machine shop, four times in one browser."""
    with stack_and_browser() as (stack, browser):
        page, seconds = new_page(browser), []
        for _ in range(4):
            page.goto(stack.url)
            page.get_by_role("button", name="Machine shop").first.click()
            page.wait_for_timeout(2000)  # The planner reads what was understood.
            with page.expect_navigation(wait_until="commit"):
                began = page.evaluate("document.getElementById('start').click(), Date.now() / 1000")
            seconds.append(f"{plan_shown(page) - began:.2f}")
            page.get_by_role("button", name="Stop").click()
        print(f"Seconds to the first plan: {', '.join(seconds)}")


@main.command()
@click.argument("operations", default=10_000)
def big(operations: int) -> None:
    """Open the finished run of a generated shop, zoom in and out, and ask why an order is late."""
    with stack_and_browser() as (stack, browser):
        run_id = stack.submit(document(generate(operations, seed=1)), time_limit=1)
        stack.ended(run_id)
        page = report_openings(browser, f"{stack.url}/runs/{run_id}")
        steps = [page.evaluate(PRESS, key) for key in "++++++------" * 2]
        print(f"Milliseconds a step of zoom: median {median(steps):.0f}, longest {max(steps):.0f}")
        began = time.monotonic()
        page.locator("#orders button").first.dispatch_event("click")
        page.locator("#shares").wait_for()
        print(f"Seconds to explain the latest order: {time.monotonic() - began:.2f}")


@main.command()
def long() -> None:
    """Open a run that nobody has looked at: 8 hours of made-up generations, two a second, and 300 plans."""
    problem = generate(200, seed=1)
    plan = jsp.solve(problem, time_limit=0.1)
    with new_cluster() as cluster, chromium() as browser:
        cluster.start_api()
        run_id = cluster.submit(document(problem), time_limit=28_800)
        worker = StandIn(cluster.store.connection)
        empires = tuple(EmpireState(number, 6, plan.objective * 1.1) for number in range(6))
        for batch in range(5_760):
            if batch < 300:
                worker.find(replace(plan, objective=plan.objective + 299 - batch), seconds=5 * batch)
            numbers = range(10 * batch, 10 * batch + 10)
            worker.report([Generation(n, n / 2, None, plan.objective * 1.2, 0, empires) for n in numbers])
        worker.leave(events.Finished(ended_by="time_limit"))
        report_openings(browser, f"{cluster.url}/runs/{run_id}")


if __name__ == "__main__":
    main()
