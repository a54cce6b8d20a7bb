"""Carrying the floor's reports from the plans that they were made on to another."""

from collections import defaultdict
from contextlib import suppress

from hicats_api.context import shops
from jsp.model.problem import Problem
from jsp.model.reports import Report
from jsp.replanning.floor.handover import Handover, hand_over, renumbered
from runlog.errors import UnknownPublicationError
from runlog.shops.events import Published, Reported, Undone
from runlog.shops.state import ShopState


def carried_reports(shop: ShopState, taken_in: int, problem: Problem) -> Handover:
    """What a plan of this problem must still be told, if it knows the shop's events up to `taken_in`."""
    publication = max((each.id for each in shop.publications if each.id <= taken_in), default=1)
    # By id, each with the publication whose step numbers it has.
    known: dict[int, tuple[int, Report]] = {}
    undone_by: dict[int, int] = {}
    for event_id, event in shops().history(shop.id, publication - 1):
        if event_id > shop.last_event:
            break
        if isinstance(event, Published):
            publication = event_id
            known |= {report.id: (publication, report) for report in event.standing + event.reports}
        elif isinstance(event, Reported):
            known[event_id] = publication, event.report
        elif isinstance(event, Undone):
            undone_by[event.report] = event_id
    by_publication = defaultdict(list)
    for publication, report in known.values():
        by_publication[publication].append(report)
    reports: list[Report] = []
    for publication, made_on in by_publication.items():
        with suppress(
            UnknownPublicationError
        ):  # Dropped a moment ago, so the publishing will be tried again.
            reports += renumbered(made_on, shops().problem(shop.id, publication), problem)
    return hand_over(reports, undone_by, taken_in, problem)
