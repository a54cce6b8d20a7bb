"""What is asked about machines whose hours are not known, and what a plan says about them."""

from itertools import pairwise
from typing import Any

from jsp.model.problem import Problem, Shop
from jsp.model.result import Result
from jsp.model.wording import natural

_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
# When each shift begins, and the last one ends.
_SHIFT_CHANGES = {
    "One shift": ("08:00", "16:00"),
    "Two shifts": ("06:00", "14:00", "22:00"),
    "Three shifts": ("06:00", "14:00", "22:00", "06:00"),
}


def shift_patterns() -> list[dict[str, Any]]:
    """The usual weeks, each in a few words and as a calendar."""
    patterns = []
    for name, times in _SHIFT_CHANGES.items():
        opens, closes = times[0], times[-1]
        hours = f"Mon {opens} to Sat {closes}" if opens == closes else f"Mon–Fri, {opens}–{closes}"
        shifts = [{"days": _WEEKDAYS, "from": begins, "to": ends} for begins, ends in pairwise(times)]
        patterns.append({"name": name, "hours": hours, "calendar": {"id": name, "shifts": shifts}})
    return patterns


def setup_facts(problem: Problem, shop: Shop | None = None) -> dict[str, Any]:
    """For `machine_hours.js`: the machines that the shop lacks, and the hours that it has to offer."""
    known = {machine.id for machine in shop.machines} if shop else set()
    machines = sorted(problem.all_machines().values(), key=lambda each: (each.outside, natural(each.id)))
    keys = {"id", "calendar", "capacity", "outside"}
    return {
        "machines": [each.model_dump(include=keys) for each in machines if each.id not in known],
        "calendars": [each.model_dump(mode="json") for each in shop.calendars] if shop else [],
        "name": problem.name,
        "timezone": problem.timezone,
        "time_unit": problem.time_unit,
    }


def never_closes(problem: Problem, result: Result) -> bool:
    """Whether the plan has work in the shop, and all of it on machines with no hours."""
    machines = problem.all_machines()
    used = [machines[name] for name in {row.machine for row in result.schedule}]
    return {machine.calendar for machine in used if not machine.outside} == {None}
