"""Which overtime, units and people are worth trying, going by what a plan's late orders wait for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, pairwise, zip_longest
from typing import Any, Literal, NamedTuple, Self

from jsp.analysis.explanation.critical_chain import chain_to
from jsp.analysis.explanation.pieces import lead_time_pieces
from jsp.analysis.explanation.plan import Plan
from jsp.analysis.figures import summarise
from jsp.analysis.overtime import Overtime, Window
from jsp.model.problem import Problem
from jsp.model.result import Schedule, ScheduledOperation
from jsp.model.wording import listing

MOST_CANDIDATES = 7

_MOST_ORDERS_EXAMINED = 60
_MOST_DAYS = 5


class Candidate(NamedTuple):
    """A remedy in words, and as the changes of a replan."""

    kind: Literal["search", "overtime", "unit", "person"]
    text: str
    changes: dict[str, Any]

    def is_part_of(self, other: Self) -> bool:
        """Whether the other has all of this one's overtime, and more."""
        own, others = self.changes.get("overtime", ()), other.changes.get("overtime", ())
        return 0 < len(own) < len(others) and all(period in others for period in own)


class _Queue(NamedTuple):
    kind: Literal["machine", "resource"]
    id: str


def likely_remedies(problem: Problem, schedule: Schedule) -> list[Candidate]:
    """The likeliest of each kind in turn, by the share of each order's lateness that they could take away."""
    plan = Plan(problem, schedule)
    overtime = Overtime(plan)
    scores: dict[_Queue | Window, float] = defaultdict(float)
    late = [order for order in summarise(problem, schedule).orders if order.lateness and order.weight]
    # The orders that are nearly on time are the ones that can be saved.
    for order in sorted(late, key=lambda order: order.lateness / order.weight)[:_MOST_ORDERS_EXAMINED]:
        chain = [row for row in chain_to(plan, plan.last_row(order.job)) if row.end > plan.now]
        own = [plan.rows[order.job, step] for step in range(1, plan.last_row(order.job).step + 1)]
        waits = [*_own_waits(plan, order.job).items(), *_queues_on(plan, chain).items()]
        gains: list[tuple[_Queue | Window, float]] = [*waits, *overtime.gains(chain), *overtime.gains(own)]
        # Sorted, so that of two guesses at one remedy's gain the larger is kept.
        for name, gain in dict(sorted(gains, key=lambda each: each[1])).items():
            scores[name] += order.weight * min(1, gain / order.lateness)
    ranked = sorted(scores, key=lambda name: -scores[name])
    windows = [each for each in ranked if isinstance(each, Window)]
    kinds = (
        (_overtime(overtime, days) for days in _days_to_try(windows)),
        (_unit(each.id) for each in ranked if isinstance(each, _Queue) and each.kind == "machine"),
        (_person(plan, each.id) for each in ranked if isinstance(each, _Queue) and each.kind == "resource"),
    )
    overtimes, units, people = (list(islice(kind, MOST_CANDIDATES)) for kind in kinds)
    turns = zip_longest(overtimes[::2], units, people, overtimes[1::2])
    return [each for turn in turns for each in turn if each][:MOST_CANDIDATES]


def _own_waits(plan: Plan, job: str) -> dict[_Queue, float]:
    waits = defaultdict[_Queue, float](float)
    for piece in lead_time_pieces(plan, plan.jobs[job]):
        if plan.jobs[job].operations[piece.step - 1].begun:
            continue
        if piece.kind in ("queue", "changeover") and piece.machine not in plan.outside:
            waits[_Queue("machine", piece.machine)] += piece.length
        elif piece.kind == "resource" and piece.resource:
            waits[_Queue("resource", piece.resource)] += piece.length
    return waits


def _queues_on(plan: Plan, chain: list[ScheduledOperation]) -> dict[_Queue, float]:
    """The work of other orders that holds a chain up, by the machine or resource that they share."""
    waits = defaultdict[_Queue, float](float)
    for ahead, row in pairwise(chain):
        if ahead.job == row.job or plan.operation(row).begun:
            continue
        held = {hold.id for hold in ahead.resources} & {hold.id for hold in row.resources}
        queues = [_Queue("resource", name) for name in sorted(held)]
        if (ahead.machine, ahead.unit) == (row.machine, row.unit) and row.machine not in plan.outside:
            queues = [_Queue("machine", row.machine)]
        for queue in queues:
            waits[queue] += float(plan.duration(ahead))
    return waits


def _days_to_try(windows: list[Window]) -> Iterator[list[Window]]:
    """Each machine's best day, and several days for the best machine. Then the other days."""
    by_machine = defaultdict(list)
    for window in windows:
        by_machine[window.machine].append(window)
    for place, days in enumerate(by_machine.values()):
        yield days[:1]
        if place == 0 and len(days) > 1:
            yield sorted(days[:_MOST_DAYS])
    yield from ([window] for days in by_machine.values() for window in days[1:])


def _overtime(overtime: Overtime, windows: list[Window]) -> Candidate:
    periods = [period for window in windows for period in overtime.periods(window)]
    people = list(dict.fromkeys(period["resource"] for period in periods if "resource" in period))
    when = listing([overtime.words(window) for window in windows])
    text = f"Overtime on {windows[0].machine}{f' with {listing(people)}' if people else ''}: {when}"
    return Candidate("overtime", text, {"overtime": periods})


def _unit(machine: str) -> Candidate:
    return Candidate("unit", f"One more unit of {machine}", {"add_units": [{"machine": machine}]})


def _person(plan: Plan, name: str) -> Candidate:
    resource = next(each for each in plan.problem.resources if each.id == name)
    # Nothing says whether a resource is a person or a tool, but only people have skills.
    text = f"One more {'person ' if resource.skills else ''}like {name}"
    if resource.capacity > 1:
        text = f"One more in {name}"
    return Candidate("person", text, {"add_units": [{"resource": name}]})
