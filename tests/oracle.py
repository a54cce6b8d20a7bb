"""The optimum of a tiny shop by exhaustive search, with its own reading of shifts and changeovers.

Every order of the operations is tried, on every machine and unit, each starting as early as it can.
No plan gains from waiting, so the optimum is among these.
"""

from datetime import datetime, time, timedelta
from itertools import pairwise
from math import inf

from jsp.model.clock import Clock
from jsp.model.numbers import exact, plain
from jsp.model.result import ScheduledOperation

DAYS_AHEAD = 45
WEEK = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def best_objective(problem, objective=None):
    """The best (weighted tardiness, makespan), or None if the pins can't hold. The other one breaks ties."""
    search = _Search(problem, objective or problem.default_objective)
    return search.figures and tuple(map(plain, search.figures))


def best_schedule(problem, objective=None):
    """A schedule that has the best objective, or None if the pins can't hold."""
    return _Search(problem, objective or problem.default_objective).schedule


def open_stretches(problem, machine, clock):
    shifts = [(0, inf)]
    if machine.calendar:
        [calendar] = (each for each in problem.calendars if each.id == machine.calendar)
        days = [clock.local(0).date() + timedelta(ahead) for ahead in range(-1, DAYS_AHEAD)]
        shifts = [
            (
                _wall(clock, day, shift.opens),
                _wall(clock, day + timedelta(shift.closes <= shift.opens), shift.closes),
            )
            for day in days
            for shift in calendar.shifts
            if WEEK[day.weekday()] in shift.days and day not in calendar.holidays
        ]
    downtime = [(clock.offset(down), clock.due(up)) for down, up in machine.downtime]
    changes = [(opens, 1, 0) for opens, _ in shifts] + [(closes, -1, 0) for _, closes in shifts]
    changes += [(down, 0, 1) for down, _ in downtime] + [(up, 0, -1) for _, up in downtime]
    changes.sort()
    stretches, working, broken = [], 0, 0
    for (now, shift_change, downtime_change), (then, _, _) in pairwise(changes):
        working, broken = working + shift_change, broken + downtime_change
        if working > 0 and broken == 0 and max(now, 0) < then:
            touches = stretches and stretches[-1][1] == now
            stretches.append((stretches.pop()[0] if touches else max(now, 0), then))
    return stretches


def _wall(clock, day, time_of_day):
    hours, minutes = map(int, time_of_day.split(":"))
    return clock.offset(datetime.combine(day, time.min) + timedelta(hours=hours, minutes=minutes))


def changeover(problem, machine, before, after):
    if before is None or after is None:
        return 0
    wildcard = () if before == after else ("*",)
    matches = [
        ([row.machine != "*", row.from_family != "*", row.to_family != "*"], row.duration)
        for row in problem.setups
        if row.machine in (machine, "*")
        and row.from_family in (before, *wildcard)
        and row.to_family in (after, *wildcard)
    ]
    return exact(max(matches, key=lambda match: (sum(match[0]), match[0]))[1]) if matches else 0


def _work(stretches, ready, duration, splittable=True):
    """The first and last moment of work that begins as soon as it can."""
    if duration == 0:
        return ready, ready
    start = None
    for opens, closes in stretches:
        opens = max(opens, ready)
        if closes <= opens or (not splittable and closes - opens < duration):
            continue
        start = opens if start is None else start
        if duration <= closes - opens:
            return start, opens + duration
        duration -= closes - opens
    raise AssertionError(f"the oracle sees only {DAYS_AHEAD} days ahead")


class _Search:
    def __init__(self, problem, objective):
        self.problem, self.objective = problem, objective
        self.clock = Clock(problem)
        machines = problem.all_machines().values()
        self.stretches = {machine.id: open_stretches(problem, machine, self.clock) for machine in machines}
        self.units = [(machine.id, unit + 1) for machine in machines for unit in range(machine.capacity)]
        self.numbers = {job.id: number for number, job in enumerate(problem.jobs)}
        self.seen = set()
        self.figures = self.schedule = None
        # A job is (steps done, when it is next ready or else ended); a unit is (when it is free, its family).
        jobs = tuple((0, max(0, self.clock.offset(job.release))) for job in problem.jobs)
        units = tuple((0, machine.initial_family) for machine in machines for _ in range(machine.capacity))
        self.extend(jobs, units, (0, 0), ())

    def rank(self, figures):
        return figures if self.objective == "tardiness" else figures[::-1]

    def extend(self, jobs, units, figures, rows):
        if (jobs, units) in self.seen or (self.figures and self.rank(figures) >= self.rank(self.figures)):
            return
        self.seen.add((jobs, units))
        waiting = [job for job in self.problem.jobs if jobs[self.numbers[job.id]][0] < len(job.operations)]
        if not waiting:
            self.figures = figures
            self.schedule = [ScheduledOperation(*row[:4], *map(plain, row[4:])) for row in rows]
        for job in waiting:
            if not any(other.id in job.after for other in waiting):
                for unit in range(len(units)):
                    self.add_next_step(job, unit, jobs, units, figures, rows)

    def add_next_step(self, job, unit, jobs, units, figures, rows):
        number = self.numbers[job.id]
        done, ready = jobs[number]
        operation, (machine, unit_number) = job.operations[done], self.units[unit]
        pin = operation.pin
        if machine not in operation.durations or (pin and pin.machine != machine):
            return
        if pin and pin.unit not in (None, unit_number):
            return
        family = operation.family or job.family
        free, last_family = units[unit]
        setup = changeover(self.problem, machine, last_family, family)
        parts_ended = (jobs[self.numbers[part]][1] for part in job.after)
        ready = max(ready, _work(self.stretches[machine], free, setup)[1], *parts_ended)
        if pin:
            ready = max(ready, self.clock.offset(pin.start))
        duration = exact(operation.durations[machine])
        start, end = _work(self.stretches[machine], ready, duration, operation.splittable)
        if pin and start != self.clock.offset(pin.start):
            return
        is_last = done + 1 == len(job.operations)
        lateness = max(0, end - self.clock.due(job.due)) if is_last and job.due is not None else 0
        self.extend(
            _replaced(jobs, number, (done + 1, end if is_last else end + exact(operation.lag))),
            _replaced(units, unit, (end, family)),
            (figures[0] + exact(job.weight) * lateness, max(figures[1], end)),
            (*rows, (job.id, done + 1, machine, unit_number, start, end, setup)),
        )


def _replaced(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
