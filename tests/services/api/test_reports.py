"""The floor's reports: taken once, undone, carried from plan to plan, and applied in replans."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from markupsafe import Markup

from tests.services.api.factory import ORDERS, Factory, step
from tests.services.api.in_process import faults_of

DAY = 24 * 60


@pytest.fixture
def factory(api):
    factory = Factory(api)
    factory.first = factory.publish()
    return factory


def test_retries_at_once_make_one_report_even_after_the_next_publishing(api, factory):
    def send(step=1):
        body = {"job": "A", "step": step, "state": "done"}
        return api.post(f"{factory.path}/reports", json=body, headers={"Idempotency-Key": "k"})

    with ThreadPoolExecutor(6) as threads:
        answers = [answer.json for answer in threads.map(send, [1] * 6)]
    assert answers == factory.plan()["reports"] * 6
    assert "different request" in faults_of(send(2), 422)
    factory.publish(factory.replan(60))
    assert (send().json, factory.said()) == (answers[0], [])


def test_different_reports_at_once_are_all_kept(factory):
    with ThreadPoolExecutor(6) as threads:
        ids = list(threads.map(lambda at: factory.report("started", "A", 1, at=at), range(12)))
    assert [each["id"] for each in factory.plan()["reports"]] == sorted(set(ids))
    assert len(set(ids)) == 12


@pytest.mark.parametrize(
    ("report", "fault"),
    [
        ({"job": "C", "step": 1, "state": "done"}, 'no order "C"'),
        ({"job": "A", "step": 3, "state": "done"}, "no step 3"),
        ({"job": "A", "state": "done"}, 'needs "step"'),
        ({"job": "A", "step": 1, "state": "started", "done": 2}, "done"),
        ({"job": "A", "step": 1, "state": "done", "at": "soon"}, "must be a date"),
        ({"machine": "Sav", "state": "down"}, 'no machine "Sav"'),
        ({"machine": "Saw", "state": "down", "unit": 2}, "no unit 2"),
        ({"machine": "Saw", "state": "down", "job": "A"}, 'takes no "job"'),
    ],
)
def test_a_senseless_report_is_refused_with_the_cause(api, factory, report, fault):
    assert fault in faults_of(api.post(f"{factory.path}/reports", json=report), 422)
    assert factory.said() == []


def test_a_report_can_be_undone_until_a_published_plan_has_it(factory):
    slip, kept = factory.report("done", "B", 2), factory.report("done", "A", 1, at=45)
    assert [factory.undo(slip).status_code for _ in range(2)] == [204, 204]
    assert [factory.undo(other).status_code for other in (factory.first, 99, "x", 0)] == [404] * 4
    run = factory.replan(45)
    assert factory.times(run)["A", 2] == (45, 165)
    factory.publish(run)
    assert "replan" in faults_of(factory.undo(kept), 409)


def test_what_happens_between_a_replan_and_its_publishing_is_not_lost(factory):
    slip = factory.report("done", "A", 1, at=10)
    run = factory.replan(10)
    factory.undo(slip)
    factory.report("down", "Mill", at=12)
    factory.publish(run)
    assert factory.said() == [("waiting", ("A", 1)), ("down", "Mill")]
    times = factory.times(factory.replan(15))
    assert times["A", 1][0] >= 15
    assert min(times["A", 2][0], times["B", 2][0]) == DAY + 15


def test_a_machine_stays_down_through_replans_and_new_plans_until_it_is_up(factory):
    factory.report("down", "Saw", at=20)
    factory.publish(factory.replan(30))
    assert (factory.said(), factory.said("standing")) == ([], [("down", "Saw")])
    later = factory.replan(DAY + 20)
    assert factory.problem(later)["machines"][0]["downtime"] == [[20, 2 * DAY + 20]]
    assert factory.times(later)["A", 1] == (0, 2 * DAY + 60)
    assert factory.problem(factory.trial())["machines"][0]["downtime"] == [[20, DAY + 20]]
    factory.report("up", "Saw", at=100)
    run = factory.replan(100)
    assert factory.times(run)["A", 1] == (0, 140)
    factory.publish(run)
    assert factory.said() == factory.said("standing") == []


def test_work_that_is_done_stays_done_when_an_earlier_plan_is_published_again(factory):
    factory.report("done", "A", 1, at=30)
    factory.publish(factory.replan(30))
    factory.report("started", "A", 2, at=35)
    factory.publish(publication=factory.first)
    assert factory.said() == [("done", ("A", 1)), ("started", ("A", 2))]
    assert factory.times(factory.replan(40))["A", 2] == (35, 155)


def test_a_report_follows_its_step_when_the_route_changes(factory):
    longer = {"id": "B", "release": 60, "operations": [step("Lathe", 5), step("Saw", 90), step("Mill", 60)]}
    run = factory.replan(0, problem=ORDERS | {"jobs": [ORDERS["jobs"][0], longer]})
    factory.report("started", "B", 1)
    factory.publish(run)
    factory.report("done", "B", 1, publication=factory.first)
    assert factory.said() == [("started", ("B", 2)), ("done", ("B", 2))]


def test_a_step_that_was_started_runs_on_through_replans_until_it_is_done(factory):
    factory.report("started", "A", 1, at=20)
    factory.publish(factory.replan(30))
    assert factory.times(factory.replan(50))["A", 1] == (20, 80)
    times = factory.times(factory.replan(200))
    assert times["A", 1] == (20, 206)
    assert min(times["A", 2][0], times["B", 1][0]) == 206


def test_the_planner_sees_what_is_behind_and_which_orders_will_be_late(api):
    factory = Factory(api, {"name": "Hall"})
    first, second = ORDERS["jobs"]
    factory.publish(
        factory.trial({"time_unit": "minute", "jobs": [first, second | {"id": "<b>", "due": 250}]})
    )

    def behind():
        markup = api.site.get(f"{factory.path}/view/behind").json["markup"]
        return " ".join(Markup(markup).striptags().split())

    assert behind() == "Nothing is behind the plan."
    factory.report("started", "A", 1, at=25)
    factory.report("down", "Mill", at=30)
    assert "1 order behind the plan, by up to 25 min. Mill: Down since 30 min" in behind()
    assert "<b> Planned on time 265 min Due 250 min 15 min" in behind()
