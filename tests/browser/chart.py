"""What the Gantt chart shows, and where on the screen."""

from tests.browser.planner import soon

BARS = """(kind) => (document.getElementById("gantt").data ?? []).flatMap((trace) => {
  if (trace.name !== kind) return [];
  const [x, y] = [trace.x, trace.y].map((values) => values.filter((value) => value !== null));
  return x.flatMap((left, at) => (at % 4 ? [] : [[Math.round((y[at] + y[at + 1]) / 2), left, x[at + 2]]]));
})"""
PLACE = """([row, distance]) => {
  const chart = document.getElementById("gantt");
  const [{ left, top }, { xaxis, yaxis }] = [chart.getBoundingClientRect(), chart._fullLayout];
  return [left + xaxis._offset + xaxis.l2p(distance), top + yaxis._offset + yaxis.l2p(row)];
}"""


def bars(page, kind="work"):
    """The row, left and right of each bar of this kind, in the units of the axes."""
    return sorted(map(tuple, page.evaluate(BARS, kind)))


def drawn(page):
    """Wait for the chart, and for what has been asked of it so far."""
    soon(lambda: page.evaluate("Boolean(document.getElementById('gantt').data)"))
    page.evaluate(
        "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))"
    )
    return page


def time_in_view(page):
    return drawn(page).evaluate("document.getElementById('gantt').layout.xaxis.range")


def row_labels(page):
    return drawn(page).locator("#gantt .ytick").all_text_contents()


def bar_labels(page):
    return drawn(page).locator("#gantt .textpoint").all_text_contents()


def place(page, row, distance):
    drawn(page).locator("#gantt").scroll_into_view_if_needed()
    return page.evaluate(PLACE, [row, distance])


def place_of_bar(page, index):
    """The middle of a bar of work, counted row by row."""
    row, left, right = bars(drawn(page))[index]
    return place(page, row, (left + right) / 2)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
