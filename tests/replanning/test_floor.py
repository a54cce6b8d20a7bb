"""Replans with the floor's reports and the shop's edits."""

import json
from itertools import islice

import pytest

import jsp
from jsp.analysis.explanation.plan import Plan as IndexedPlan
from jsp.analysis.progress import Progress
from jsp.model.reports import Report
from jsp.model.step_order import StepOrder
from jsp.replanning import ShopNews, parse_changes, revise
from jsp.replanning.floor.handover import hand_over
from jsp.validation.parsing import parse_problem, parse_shop
from tests.replanning.plans import Plan, down, left
from tests.replanning.test_properties import planned_shops

DAY = 24 * 60
NO_SHOP = {"name": "Hall"}


def job(name, *steps, **keys):
    return {"id": name, "operations": [{"machine": m, "duration": d} for m, d in steps], **keys}


def two_orders(**keys):
    jobs = [job("A", ("Saw", 60), ("Mill", 100)), job("B", ("Saw", 60), ("Mill", 40))]
    rows = (
        ("A", 1, "Saw", 0, 60),
        ("B", 1, "Saw", 60, 120),
        ("A", 2, "Mill", 60, 160),
        ("B", 2, "Mill", 160, 200),
    )
    return Plan({"time_unit": "minute", "jobs": jobs} | keys, *rows, generations=0)


def reports(*said):
    """Each as (subject, state, at[, other keys]), where a step is written as `A1`."""
    return [
        Report(
            id=number,
            state=state,
            at=at,
            **(
                {"job": subject[0], "step": int(subject[1])}
                if subject[-1].isdigit()
                else {"machine": subject}
            ),
            **(more[0] if more else {}),
        )
        for number, (subject, state, at, *more) in enumerate(said, 1)
    ]


def revised(plan, now, said=(), before=NO_SHOP, shop=NO_SHOP, **changes):
    news = ShopNews(parse_shop(before), parse_shop(shop), said)
    problem = revise(plan.problem, plan.schedule, parse_changes({"now": now, **changes}), news).problem
    return parse_problem(json.loads(problem.model_dump_json(exclude_defaults=True)))


def past(problem):
    """The times of each step that has begun, or the work left of one that was interrupted."""
    return {
        f"{each.id}{number}": (step.begun.start, step.begun.end) if step.begun else step.rest.duration
        for each in problem.jobs
        for number, step in enumerate(each.operations, 1)
        if step.begun or step.rest
    }


@pytest.mark.parametrize(
    ("now", "said", "expected"),
    [
        (30, [("A1", "done", 20)], {"A1": (0, 20)}),
        (30, [("A1", "done", 25), ("A1", "started", 5)], {"A1": (5, 25)}),
        (30, [("A1", "done", "2037-01-05"), ("A1", "started", "2037-01-05")], {"A1": (0, 30)}),
        (30, [("A1", "started", 30)], {"A1": (30, 90)}),
        (30, [("A1", "started", 0), ("A1", "started", 20, {"done": 0.5})], {"A1": (0, 50)}),
        (170, [("A1", "started", 0)], {"A1": (0, 176)}),
        (50, [("A1", "started", 0), ("A2", "started", 40)], {"A1": (0, 40), "A2": (40, 140)}),
        (30, [("B1", "started", 10)], {"B1": (10, 70)}),
        (30, [("A1", "started", 0), ("B1", "started", 30)], {"A1": 30, "B1": (30, 90)}),
        (70, [("B1", "started", 0), ("A1", "started", 40)], {"A1": (40, 100), "B1": 6}),
        (130, [("Saw", "down", 45)], {"A1": (0, 130 + DAY + 15)}),
        (50, [("Saw", "up", 30), ("Saw", "down", 10)], {"A1": (0, 80)}),
        (50, [("Saw", "down", 40, {"until": 100}), ("Saw", "down", 45)], {"A1": (0, 120)}),
        (50, [("Saw", "up", 30)], {"A1": (0, 60)}),
    ],
    ids=[
        "done early and never started",
        "done arrives before started",
        "the same at times that the plan can't place",
        "started this moment",
        "a share is done",
        "overdue and holding up the rest",
        "a later step has started",
        "started out of turn",
        "interrupted by the next",
        "interrupted by the one before",
        "down with no end",
        "up arrives before down",
        "down until a stated time",
        "up without down",
    ],
)
def test_reports_become_the_past(now, said, expected):
    assert past(revised(two_orders(), now, reports(*said))) == expected


def test_the_planner_has_the_last_word():
    said = reports(("A1", "done", 20), ("Saw", "down", 25))
    problem = revised(two_orders(), 30, said, progress=[left("A1", 5)], downtime=[down("Saw", 30, 50)])
    assert past(problem) == {"A1": (0, 55)}


def test_a_step_is_done_if_the_floor_or_the_export_says_so():
    export = {"jobs": [job("A", ("Mill", 100)), job("B", ("Saw", 60), ("Mill", 40))]}
    said = reports(("A1", "started", 0), ("B1", "done", 50))
    assert past(revised(two_orders(), 55, said, problem=export, export_lists="open")) == {
        "A1": (0, 55),
        "B1": (50, 50),
    }


def test_someone_who_has_left_the_shop_gets_no_more_work():
    people = [{"id": "Ada", "skills": ["sawing"]}]
    staffed = {"name": "Hall", "resources": people, "machines": [{"id": "Saw", "needs": ["sawing"]}]}
    plan = Plan(staffed | {"jobs": [job("A", ("Saw", 60)), job("B", ("Saw", 60))]})
    problem = revised(
        plan, 90, before=staffed, shop=staffed | {"resources": [{"id": "Bo", "skills": ["sawing"]}]}
    )
    rows = jsp.solve(problem, generations=0, threads=1).schedule
    assert [(row.resources[0].id, row.start, row.end) for row in rows] == [("Ada", 0, 60), ("Bo", 90, 120)]


def test_finished_orders_are_left_out_once_they_are_old_and_no_export_lists_them():
    plan, rush = two_orders(), [job("C", ("Saw", 5))]

    def kept(days, **changes):
        return "".join(each.id for each in revised(plan, days * DAY, **changes).jobs)

    assert [kept(8, add_jobs=rush), kept(91, add_jobs=rush)] == ["ABC", "BC"]
    assert [kept(days, problem={"jobs": rush}) for days in (6, 8)] == ["ABC", "BC"]
    assert kept(91, problem={"jobs": [*rush, job("A", ("Saw", 60), ("Mill", 100))]}) == "ABC"


def progress_of(problem, schedule, said, now):
    return Progress(IndexedPlan(problem, schedule), StepOrder(problem.jobs), said, now)


def test_a_late_start_slides_the_work_behind_it():
    plan = two_orders()
    progress = progress_of(plan.problem, plan.schedule, reports(("A1", "started", 15)), 70)
    assert [progress.delay(key) for key in progress.plan.rows] == [15, 10, 10, 0]
    assert progress.ends == {("A", 1): 75, ("B", 1): 135, ("A", 2): 175, ("B", 2): 215}


def random_reports(random, schedule, first_id, since, now):
    """None starts a step that the plan has as done, which would open it again."""
    for number in range(first_id, first_id + random.randint(0, 4)):
        row, state = random.choice(schedule), random.choice(("started", "started", "done", "down", "up"))
        about = {"machine": row.machine} if state in ("down", "up") else {"job": row.job, "step": row.step}
        if state != "started" or row.end > since:
            yield Report(id=number, state=state, at=random.choice((since, now, (since + now) / 2)), **about)


def test_any_reports_can_be_replanned_and_what_is_done_stays_done():
    for seed, random, plan in islice(planned_shops(), 25):
        said, done, now = [], set(), 0
        ends = {row[:2]: row.end for row in plan.schedule}
        assert progress_of(plan.problem, plan.schedule, [], 0).ends == ends, seed
        for first_id in (1, 11, 21):
            since, now = now, now + random.choice((0, 0.5, 2, 7))
            said += random_reports(random, plan.schedule, first_id, since, now)
            done |= {report.key for report in said if report.state == "done"}
            assert all(progress_of(plan.problem, plan.schedule, said, now).ends[key] <= now for key in done)
            plan.problem = revised(
                plan, now, said, unpin=[{"job": name, "step": step} for name, step in ends]
            )
            plan.schedule = jsp.solve(plan.problem, **plan.settings).schedule
            jsp.check(plan.problem, plan.schedule)
            assert all(row.end <= now for row in plan.schedule if row[:2] in done), seed
            said = list(hand_over(said, {}, first_id + 9, plan.problem).standing)
