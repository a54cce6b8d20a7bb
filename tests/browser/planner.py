"""What a planner does on the pages."""

import re

from playwright.sync_api import expect

from tests.services.stack import eventually

SHOWS_THE_BEST_PLAN = """async () => {
  const { shown } = await import(new URL("plan.js", document.querySelector("script[type=module]").src));
  const run = await (await fetch(`/api/v1${location.pathname}`)).json();
  return shown.view.id === run.plan;
}"""


def soon(probe):
    return eventually(probe, patience=30)


def upload(page, *files):
    """Choose files, each a path or a (name, text) pair."""
    with page.expect_file_chooser() as chooser:
        page.locator("#browse").click()
    chooser.value.set_files(
        [
            {"name": file[0], "mimeType": "text/plain", "buffer": file[1].encode()}
            if isinstance(file, tuple)
            else file
            for file in files
        ]
    )


def make_the_plan(page):
    """Start the run, and return its id."""
    page.get_by_role("button", name="Make the plan").click()
    page.wait_for_url("**/runs/*")
    return page.url.rpartition("/")[2]


def expect_state(page, label):
    expect(page.locator("#state")).to_have_text(label)


def download(page, name, folder):
    page.get_by_text("Download", exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def dialog(page):
    return page.get_by_role("dialog")


def add_change(page, kind, fields):
    """Fill in a dialog of the replan panel, field by field as labelled, and confirm it."""
    page.locator("#kinds").get_by_role("button", name=kind).click()
    fill_in(page, fields)


def fill_in(page, fields):
    for label, value in fields.items():
        field = dialog(page).get_by_label(re.compile(f"^\\s*{label}")).last
        if value is True:
            field.check()
        elif field.evaluate("(field) => field.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(value)
    dialog(page).locator(".ending .primary").click()


def make_the_new_plan(page):
    """Start the replan, and return the new run's id."""
    before = page.url
    page.get_by_role("button", name="Make the new plan").click()
    page.wait_for_url(lambda url: url != before)
    return page.url.rpartition("/")[2]


def stop_at_the_first_plan(page):
    """How far a search gets in some time is no business of a test."""
    expect(page.locator("#plan")).to_be_visible()
    page.locator("#stop").dispatch_event("click")
    expect_state(page, re.compile("Stopped|Finished"))
    expect(page.locator("#open-replan")).to_be_visible()
    soon(lambda: page.evaluate(SHOWS_THE_BEST_PLAN))


def trace(page, name, chart):
    """The data of a chart's trace, once it is drawn."""
    script = "([chart, name]) => document.getElementById(chart).data?.find((trace) => trace.name === name)"
    return soon(lambda: page.evaluate(script, [chart, name]))
