"""The shop as a rough-cut plan sees it: pools of machines or people, and their open time in each period.

Periods hold equal shares of all open time, so a weekend takes none. A step lasts a fixed number of them.
"""

from typing import NamedTuple

import numpy as np

from jsp.search.country import Country
from jsp.search.kernels.compilation import INDEX, Array, table
from jsp.search.shop.tables import Shop
from jsp.search.shop.units import unit_shares
from jsp.search.timing.calendars import open_times

PERIODS = 160
_SAMPLES = 16 * PERIODS


class Assumptions(NamedTuple):
    """What the plan allows for.

    The share of open time that is lost, each step's wait in mean durations, and the share of a first plan's
    changeovers that a good one needs.
    """

    idleness: float = 0.04
    queueing: float = 0.65
    changeovers: float = 0.78


class Capacities(NamedTuple):
    """What there is, and what each option asks for.

    Attributes
    ----------
    edges
        When each period begins.
    room
        For each pool, how much work its units can have begun by the end of each period.
    steps
        For each operation, in periods: its `release` and its `lag`, and the `start` and `end` last planned.
    ways
        For each option, its `length` in periods and its rows of `uses`.
    uses
        An `amount` of a `pool`'s time.
    """

    edges: Array
    room: Array
    steps: Array
    ways: Array
    uses: Array
    mean_length: float


def capacities_of(shop: Shop, plan: Country, assumed: Assumptions) -> Capacities:
    """Up to a plan's end, and with changeovers in proportion to its own."""
    operations, options, units = shop.operations, shop.options, shop.units
    edges = _edges(shop, int(plan.nodes["start"].min()), int(plan.measures.makespan))
    machine_room = _room(shop, units, edges)
    room = np.add.reduceat(machine_room, np.flatnonzero(np.diff(units["owner"], prepend=-1)))
    machine_of = units["owner"][plan.unit]
    steps_done = np.bincount(machine_of, minlength=len(room))
    mean_duration = max(1.0, operations["shortest"].mean())
    setups = (
        assumed.changeovers
        * (np.bincount(machine_of, plan.nodes["setup"], len(room)) / np.maximum(steps_done, 1))[
            options["machine"]
        ]
    )

    steps = table(len(operations), release=np.float64, lag=np.float64, start=np.float64, end=np.float64)
    steps["release"] = np.interp(operations["release"], edges, np.arange(len(edges)))
    steps["lag"] = operations["lag"] * PERIODS / (edges[-1] - edges[0])
    passed_on = np.where(operations["transfer_out"], operations["transfer_out"], 1)[options["operation"]]
    ways = table(len(options), length=np.float64, first_use=INDEX, end_use=INDEX)
    # A machine that is seldom open still does a step in a few periods, once it does open.
    ticks_a_period = np.maximum(machine_room[:, -1], machine_room[:, -1].mean() / 4) / PERIODS
    ways["length"] = (
        passed_on * options["duration"] + setups + assumed.queueing * mean_duration
    ) / ticks_a_period[options["first_unit"]]

    counts = 1 + options["end_need"] - options["first_need"]
    ways["end_use"] = np.cumsum(counts)
    ways["first_use"] = ways["end_use"] - counts
    uses, shares = table(int(counts.sum()), amount=np.float32, pool=INDEX), unit_shares(shop)
    uses["pool"][ways["first_use"]] = options["machine"]
    uses["amount"][ways["first_use"]] = shares * (options["duration"] + setups)
    if len(shop.needs):
        crew_of, crew_room = _crews(shop, edges)
        owners = np.arange(len(options)).repeat(counts)
        slots = np.arange(len(uses)) - ways["first_use"][owners]
        owners, rows = owners[slots > 0], (options["first_need"][owners] + slots - 1)[slots > 0]
        held = np.minimum(shop.needs["held_for"][rows], options["duration"][owners])
        held = np.where(shop.needs["in_changeover"][rows], setups[owners], held)
        uses["pool"][slots > 0] = len(room) + crew_of[rows]
        uses["amount"][slots > 0] = held * np.where(units["load"][options["first_unit"]], shares, 1)[owners]
        room = np.concatenate([room, crew_room])
    room = (1 - assumed.idleness) * room + mean_duration
    # The last period stands for all time to come.
    room[:, -1] = 2 * uses["amount"].sum() + 1
    return Capacities(edges, room, steps, ways, uses, ways["length"].mean())


def _edges(shop: Shop, start: int, end: int) -> Array:
    times = np.linspace(start, max(end, start + 1), _SAMPLES)
    calendars, counts = np.unique(shop.units["first_bucket"], return_index=True, return_counts=True)[1:]
    opened = counts @ open_times(shop, shop.units[calendars], times) + 1e-3 * times
    return np.interp(np.linspace(opened[0], opened[-1], PERIODS + 1), opened, times)


def _room(shop: Shop, units: Array, edges: Array) -> Array:
    since = np.maximum(units["idle_since"], edges[0])[:, None]
    return np.maximum(open_times(shop, units, edges[1:]) - open_times(shop, units, since), 0)


def _crews(shop: Shop, edges: Array) -> tuple[Array, Array]:
    """Each need's crew, which is all who can supply it, and each crew's room."""
    numbers: dict[tuple[int, ...], int] = {}
    crews = (
        tuple(shop.suppliers[first:end].tolist())
        for first, end in shop.needs[["first_supplier", "end_supplier"]].tolist()
    )
    crew_of = np.array([numbers.setdefault(crew, len(numbers)) for crew in crews])
    room = _room(shop, shop.resources, edges)
    return crew_of, np.array([room[list(crew)].sum(axis=0) for crew in numbers])
