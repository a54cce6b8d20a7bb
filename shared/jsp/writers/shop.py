"""What a problem says of its shop, as the JSON of a shop that outlasts the plan."""

from typing import Any

from jsp.model.clock import Clock
from jsp.model.problem import Problem
from jsp.model.wording import natural


def shop_document(problem: Problem) -> dict[str, Any]:
    """It lists every machine. Times that count from the plan's start become dates, or go if there is none."""
    machines = list(problem.all_machines().values())
    if len(machines) > len(problem.machines):  # Their order is no one's choice.
        machines.sort(key=lambda machine: (machine.outside, natural(machine.id)))
    listed = problem.model_copy(update={"machines": tuple(machines)})
    shop = listed.model_dump(mode="json", exclude={"jobs", "start", "now"}, exclude_defaults=True)
    clock = Clock(problem)
    for owner in (each for kind in ("calendars", "machines", "resources") for each in shop.get(kind, ())):
        for key in owner.keys() & {"downtime", "overtime"}:
            owner[key] = [_dated(span, clock) for span in owner[key] if clock.dated]
    return shop


def _dated(span: list[Any] | dict[str, Any], clock: Clock) -> list[Any] | dict[str, Any]:
    if isinstance(span, dict):
        return span | dict(zip(("from", "to"), _dated([span["from"], span["to"]], clock), strict=True))
    return [end if isinstance(end, str) else clock.moment_text(end).replace(" ", "T") for end in span]
