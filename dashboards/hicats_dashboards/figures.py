"""How the charts look: Plotly layouts and empty, styled traces, into which the page's scripts pour the data.

These are plain dictionaries: `plotly.graph_objects` validates more slowly than a live refresh can afford.
"""

from typing import Any

Figure = dict[str, Any]

FONT = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif'
INK = "#1c2733"
MUTED = "#566474"
GRID = "#e3e8ed"
ACCENT = "#14608f"
LATE = "#b3261e"
CLOSED = "#e6eaee"
# Light, for dark labels, and free of red. Nothing depends on hue: bars are named, and lateness is a stripe.
PALETTE = (
    "#8fb8de", "#f0cf7e", "#8fd0c0", "#c3aee0", "#c5d48a", "#f2b88f",
    "#9fdcef", "#e5b3cf", "#7fb7b0", "#d9c7a8", "#a5abe6", "#b5e0b0",
)  # fmt: skip

_DATE_TICKS = [
    {"dtickrange": [None, 59_999], "value": "%H:%M:%S\n%a %-d %b"},
    {"dtickrange": [60_000, 86_399_999], "value": "%H:%M\n%a %-d %b"},
    {"dtickrange": [86_400_000, 2_000_000_000], "value": "%a %-d %b"},
    {"dtickrange": [2_000_000_000, None], "value": "%b %Y"},
]


def order_colour(index: int) -> str:
    """The colour of a problem's `index`-th job."""
    return PALETTE[index % len(PALETTE)]


def gantt_figure(dated: bool, unit_suffix: str) -> Figure:
    """The Gantt chart's layout, and a trace for each kind of mark, back to front."""
    times = (
        {"type": "date", "tickformatstops": _DATE_TICKS}
        if dated
        else {"type": "linear", "ticksuffix": unit_suffix, "exponentformat": "none"}
    )
    layout = _layout(
        margin={"l": 40, "r": 16, "t": 40 if dated else 26, "b": 2},
        xaxis=_axis(side="top", tickangle=0, automargin=False, ticks="outside", tickcolor=GRID, **times),
        yaxis=_axis(
            type="linear",
            fixedrange=True,
            showgrid=False,
            ticklabelstandoff=8,
            tickfont={"color": INK},
            minor={"tick0": 0.5, "dtick": 1, "showgrid": True, "gridcolor": "#eef1f4"},
        ),
        barmode="overlay",
        hovermode="closest",
    )
    traces = [
        _bars("closed", 1, {"color": CLOSED, "opacity": 0.75}, hoverinfo="skip"),
        _bars("down", 1, _hatched("\\", "#aab4bf", CLOSED), hoverinfo="skip"),
        _bars("pause", 0.06, {"color": "#98a3af"}),
        _bars("crowd", 0.72, {"color": "#a9bdd0"}),
        _bars("changeover", 0.46, _hatched("/", "#46525f", "#fff")),
        _bars(
            "work",
            0.72,
            {"line": {"color": "#fff", "width": 0.5}},
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            constraintext="none",
            textfont={"color": INK, "size": 11},
        ),
        _bars("late-work", 0.14, {"color": LATE}, offset=0.24, hoverinfo="skip"),
        _points("pinned", "circle", 7),
        _points("due", "diamond", 10),
    ]
    return {"layout": layout, "traces": traces}


def convergence_figure(title: str) -> Figure:
    """The best and the average plan against searching time, over the bound. `title` names the objective."""
    lines = [
        ("best", "Best plan", {"color": ACCENT, "width": 2.5, "shape": "hv"}),
        ("mean", "Average plan", {"color": "#8fb8de", "width": 1.5}),
        (
            "lower_bound",
            "No plan can beat this",
            {"color": MUTED, "width": 1.5, "dash": "dot", "shape": "hv"},
        ),
    ]
    return {
        "layout": _search_layout(title, showlegend=True, hovermode="x unified"),
        "traces": [
            {
                "type": "scatter",
                "mode": "lines",
                "meta": key,
                "name": name,
                "line": line,
                "yhoverformat": ",.2~f",
            }
            for key, name, line in lines
        ],
    }


def empires_figure() -> Figure:
    """Each empire's share of the population against searching time: a band for each colour."""
    band = {"type": "scatter", "mode": "lines", "stackgroup": "empires", "hoverinfo": "text"}
    return {
        "layout": _search_layout("Plans in each empire", hovermode="closest"),
        "traces": [band | {"fillcolor": colour, "line": {"color": colour, "width": 0}} for colour in PALETTE],
    }


def _layout(**settings: Any) -> Figure:
    return {
        "font": {"family": FONT, "size": 12, "color": MUTED},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "showlegend": False,
    } | settings


def _search_layout(title: str, **settings: Any) -> Figure:
    return _layout(
        height=240,
        margin={"l": 56, "r": 8, "t": 30, "b": 40},
        xaxis=_axis(
            title={"text": "Seconds of search", "font": {"size": 12}},
            hoverformat=",.1~f",
            exponentformat="none",
            ticklabelstandoff=4,
        ),
        yaxis=_axis(
            title={"text": title, "font": {"size": 12}},
            exponentformat="none",
            rangemode="nonnegative",
            ticklabelstandoff=6,
        ),
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        hoverlabel={"bgcolor": "#fff", "font": {"color": INK}},
        uirevision="kept",
        **settings,
    )


def _axis(**settings: Any) -> Figure:
    return {"gridcolor": GRID, "zeroline": False, "automargin": True, "separatethousands": True} | settings


def _bars(name: str, width: float, marker: Figure, **settings: Any) -> Figure:
    bars = {"type": "bar", "orientation": "h", "hoverinfo": "none", "name": name, "width": width}
    return bars | {"marker": {"line": {"width": 0}} | marker} | settings


def _hatched(shape: str, colour: str, ground: str) -> Figure:
    pattern = {"shape": shape, "size": 4, "solidity": 0.45, "fgcolor": colour, "bgcolor": ground}
    return {"color": colour, "pattern": pattern}


def _points(name: str, symbol: str, size: int) -> Figure:
    marker = {"symbol": symbol, "size": size, "color": INK, "line": {"color": "#fff", "width": 1}}
    return {"type": "scatter", "mode": "markers", "hoverinfo": "skip", "name": name, "marker": marker}
