"""From a `Problem` to a `Shop`."""

import math
from dataclasses import dataclass
from graphlib import TopologicalSorter

import numpy as np

from jsp.model.bulk import collector_paused
from jsp.model.clock import UNIT_SECONDS, Clock
from jsp.model.numbers import Exact, exact
from jsp.model.problem import Job, Objective, Problem
from jsp.search.compiled import INDEX, Array
from jsp.search.shop.open_time import Calendars
from jsp.search.shop.setups import Families
from jsp.search.shop.tables import ANY_UNIT, NEVER, UNPINNED, Shop, new_operations, new_options, new_units
from jsp.search.shop.ticks import Ticks, choose_ticks

_MAX_WEIGHT_SCALE = 10**6


@dataclass(frozen=True)
class Encoding:
    """A shop, with what it takes to speak of its plans in the problem's own terms.

    `jobs` and `machines` are in the shop's numbering. The shop's weights are the jobs' `weights` times
    `weight_scale`, which makes them whole, so that sums of them compare exactly.
    """

    shop: Shop
    ticks: Ticks
    jobs: list[Job]
    machines: list[str]
    weights: list[Exact]
    weight_scale: int
    minimised: Objective
    clock: Clock

    def step_names(self) -> list[tuple[str, int]]:
        """The job's id and the step, from 1, of each operation."""
        return [(job.id, step) for job in self.jobs for step in range(1, len(job.operations) + 1)]


class _Rows:
    """A problem's operations and options as columns of exact numbers."""

    def __init__(self, jobs: list[Job], clock: Clock) -> None:
        self.operations = [operation for job in jobs for operation in job.operations]
        self.releases = [max(0, clock.offset(job.release)) for job in jobs]
        self.dues = {number: clock.due(job.due) for number, job in enumerate(jobs) if job.due is not None}
        self.lags = {op: exact(step.lag) for op, step in enumerate(self.operations) if step.lag}
        self.pins = {op: clock.offset(step.pin.start) for op, step in enumerate(self.operations) if step.pin}
        self.options = [
            (op, machine, exact(duration), step.family or job.family)
            for op, (job, step) in enumerate((job, step) for job in jobs for step in job.operations)
            for machine, duration in step.durations.items()
            if step.pin is None or step.pin.machine == machine
        ]

    def times(self) -> set[Exact]:
        durations = {duration for _, _, duration, _ in self.options}
        return durations.union(self.releases, self.dues.values(), self.lags.values(), self.pins.values())

    def work(self, longest_setup: Exact) -> float:
        """More time than all operations take one after another, on machines that are always open."""
        times = [*(duration for _, _, duration, _ in self.options), *self.lags.values()]
        return 1.001 * (sum(map(float, times)) + len(self.operations) * longest_setup) + 1


@collector_paused()
def encode(problem: Problem, objective: Objective, until: float = 0) -> Encoding:
    """The arrays of a problem, with its calendars laid out up to a likely end, and at least to `until`."""
    clock = Clock(problem)
    jobs = _in_assembly_order(problem.jobs)
    rows = _Rows(jobs, clock)
    listed = problem.all_machines()
    machines = [listed[name] for name in dict.fromkeys(machine for _, machine, _, _ in rows.options)]
    setups = {exact(setup.duration) for setup in problem.setups}
    work, last_arrival = rows.work(max(setups, default=0)), max([*rows.releases, *rows.pins.values()])
    month = 30 * UNIT_SECONDS["day"] / clock.unit_seconds if clock.unit_seconds else 0
    until = math.ceil(min(max(until, 2 * (last_arrival + 4 * work / len(machines) + month)), clock.horizon))
    calendars = Calendars(problem, machines, until)
    last_end = math.ceil(work + (until if calendars.ever_closed else last_arrival))
    ticks = choose_ticks(rows.times() | setups, calendars.times(), last_end - min([0, *rows.dues.values()]))

    weights = [exact(job.weight) for job in jobs]
    weight_scale = min(math.lcm(*{weight.denominator for weight in weights}), _MAX_WEIGHT_SCALE)
    operations, links = _operations(rows, jobs, ticks)
    if objective == "tardiness":
        is_due = operations["due"] != NEVER
        scaled = np.array([float(weight * weight_scale) for weight in weights])
        operations["weight"][is_due] = scaled[operations["job"][is_due]]

    families = Families(problem, machines, ticks)
    numbers = {machine.id: number for number, machine in enumerate(machines)}
    options = new_options(len(rows.options))
    ops, names, durations, family_names = zip(*rows.options, strict=True)
    options["operation"], options["duration"] = ops, ticks.array(durations)
    options["machine"] = [numbers[name] for name in names]
    if problem.setups:
        options["family"] = list(map(families.number, options["machine"].tolist(), family_names))

    units = _units(options, rows, [machine.capacity for machine in machines])
    stretches, buckets, longest_stretch = calendars.lay_out(units, ticks)
    options = _usable(options, operations, longest_stretch)
    horizon = ticks.of(until if calendars.ever_closed else last_end)
    shop = Shop(operations, options, links, units, families.lay_out(units), stretches, buckets, horizon)
    return Encoding(shop, ticks, jobs, list(numbers), weights, weight_scale, objective, clock)


def _in_assembly_order(jobs: tuple[Job, ...]) -> list[Job]:
    if not any(job.after for job in jobs):
        return list(jobs)
    by_id = {job.id: job for job in jobs}
    return [by_id[name] for name in TopologicalSorter({job.id: job.after for job in jobs}).static_order()]


def _operations(rows: _Rows, jobs: list[Job], ticks: Ticks) -> tuple[Array, Array]:
    """The table of operations, but for weights and options, and the links between them."""
    lengths = np.array([len(job.operations) for job in jobs])
    lasts = np.cumsum(lengths) - 1
    firsts = lasts - lengths + 1
    operations = new_operations(len(rows.operations))
    operations["job"] = np.repeat(np.arange(len(jobs)), lengths)
    operations["splittable"] = [step.splittable for step in rows.operations]
    operations["lag"][list(rows.lags)] = ticks.array(rows.lags.values())
    operations["lag"][lasts] = 0
    operations["due"], operations["pin"] = NEVER, UNPINNED
    operations["steadiness"], operations["planned_unit"] = 1, ANY_UNIT
    operations["due"][lasts[list(rows.dues)]] = ticks.array(rows.dues.values())
    operations["pin"][list(rows.pins)] = ticks.array(rows.pins.values())
    operations["release"] = np.maximum(np.repeat(ticks.array(rows.releases), lengths), operations["pin"])

    numbers = {job.id: number for number, job in enumerate(jobs)}
    assemblies = [(lasts[numbers[part]], firsts[numbers[job.id]]) for job in jobs for part in job.after]
    in_route = np.setdiff1d(np.arange(len(operations)), lasts, assume_unique=True)
    arcs = np.concatenate([np.column_stack([in_route, in_route + 1]), np.reshape(assemblies, (-1, 2))])
    before, after = arcs.astype(np.int64).T
    befores, afters = (np.bincount(ends, minlength=len(operations)) for ends in (after, before))
    operations["end_after"] = np.cumsum(befores + afters)
    operations["first_after"] = operations["end_after"] - afters
    operations["first_before"] = operations["first_after"] - befores
    by_owner = np.argsort(np.concatenate([after, before]), kind="stable")
    return operations, np.concatenate([before, after])[by_owner].astype(INDEX)


def _units(options: Array, rows: _Rows, capacities: list[int]) -> Array:
    """The table of units; sets the options' ranges in it. A machine gets no more than it has work for."""
    pins = [rows.operations[op].pin for op in options["operation"].tolist()] if rows.pins else []
    pinned_unit = np.array([(pin and pin.unit) or 0 for pin in pins] or [0] * len(options))
    counts = np.minimum(capacities, np.bincount(options["machine"]))
    np.maximum.at(counts, options["machine"], pinned_unit)
    units = new_units(counts.sum())
    units["machine"] = np.repeat(np.arange(len(counts)), counts)
    first = (np.cumsum(counts) - counts)[options["machine"]]
    options["first_unit"] = first + np.maximum(pinned_unit - 1, 0)
    options["end_unit"] = first + np.where(pinned_unit, pinned_unit, counts[options["machine"]])
    return units


def _usable(options: Array, operations: Array, longest_stretch: Array) -> Array:
    """The options less those that fit no stretch where another does; sets the operations' ranges."""
    owner = options["operation"]
    fits = operations["splittable"][owner] | (options["duration"] <= longest_stretch[options["machine"]])
    options = options[fits | (np.bincount(owner, weights=fits) == 0)[owner]]
    counts = np.bincount(options["operation"])
    operations["end_option"] = np.cumsum(counts)
    operations["first_option"] = operations["end_option"] - counts
    operations["shortest"] = np.minimum.reduceat(options["duration"], operations["first_option"])
    return options
