"""What is behind the published plan, and by how much."""

from collections.abc import Sequence
from typing import NamedTuple

from hicats_dashboards.rendering import render
from hicats_dashboards.rows import step_name, unit_name
from hicats_dashboards.shop_floor import ShopFloor
from jsp.analysis.progress import Progress
from jsp.model.calendars import noise
from jsp.model.reports import Report

_MOST_LISTED = 8
_MOST_RECENT = 8


class LateStep(NamedTuple):
    """An order's first step that is behind."""

    delay: float
    order: str
    step: str
    machine: str
    place: str
    status: str


class LateOrder(NamedTuple):
    """An order that will end later than planned, and after its due date."""

    lateness: float
    order: str
    due: float
    end: float
    was_on_time: bool


def behind(floor: ShopFloor, progress: Progress, reports: Sequence[Report], shop_id: str) -> str:
    """The markup. `reports` are those since the plan was made."""
    return render(
        "behind_lists.html",
        shop_id=shop_id,
        timeline=floor.lists.timeline,
        down=[(outage.down, floor.down_since(outage.down, progress)) for outage in progress.down],
        steps=sorted(_late_steps(floor, progress), reverse=True),
        orders=sorted(_late_orders(progress), key=lambda order: (not order.was_on_time, -order.lateness)),
        reports=len(reports),
        recent=[(report, progress.time(report)) for report in reversed(reports[-_MOST_RECENT:])],
        most=_MOST_LISTED,
    )


def _late_steps(floor: ShopFloor, progress: Progress) -> list[LateStep]:
    found = []
    for job in progress.plan.jobs.values():
        keys = [(job.id, step) for step in range(1, len(job.operations) + 1)]
        for key in [key for key in keys if progress.delay(key) > noise(progress.now)][:1]:
            row = progress.plan.rows[key]
            place = unit_name(floor.machines[row.machine], row.unit)
            found.append(
                LateStep(
                    progress.delay(key),
                    job.id,
                    step_name(job, row.step),
                    row.machine,
                    place,
                    floor.status(row, progress),
                )
            )
    return found


def _late_orders(progress: Progress) -> list[LateOrder]:
    found, plan = [], progress.plan
    for job in plan.jobs.values():
        last = plan.last_row(job.id)
        if job.due is None or progress.stage(last[:2]) == "done":
            continue
        due, end = float(plan.clock.due(job.due)), progress.ends[last[:2]]
        if end > max(due, last.end) + noise(end):
            found.append(LateOrder(end - due, job.id, due, end, last.end <= due))
    return found
