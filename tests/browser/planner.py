"""What a planner does on the pages, and what the charts show."""

from playwright.sync_api import expect

from tests.services.stack import eventually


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


def trace(page, name, chart="gantt"):
    """The data of a chart's trace, once the chart is drawn."""
    script = "([chart, name]) => document.getElementById(chart).data?.find((trace) => trace.name === name)"
    return soon(lambda: page.evaluate(script, [chart, name]))


def time_in_view(page):
    return page.evaluate("document.getElementById('gantt').layout.xaxis.range")


def row_labels(page):
    return page.locator("#gantt .ytick").all_text_contents()


def point_at_bar(page, index):
    """Move the mouse to the middle of a bar of work, and return that place."""
    trace(page, "work")
    bars = page.locator("#gantt .trace.bars").filter(has=page.locator(".bartext"))
    box = soon(bars.locator(".point path").nth(index).bounding_box)
    place = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hovering():
        # Plotly drops a hover that follows another closely.
        page.mouse.move(0, 0)
        page.mouse.move(*place)
        page.wait_for_timeout(100)
        return page.get_by_role("tooltip").is_visible()

    soon(hovering)
    return place
