"""Promising a date for a new order."""

import pytest

import jsp
from jsp.analysis.figures import summarise
from jsp.questions.trials import trial
from tests.random_factories import tiny_factory
from tests.replanning.plans import Plan


def order(name, *steps, **keys):
    return {"id": name, "operations": [{"machine": on, "duration": work} for on, work in steps], **keys}


def promised(plan, job, time_limit=0.3, **options):
    """The promise, once its plan is seen to be valid, to keep it, and to harm nobody."""
    promise, problem, result = jsp.promise(
        plan.problem, plan.schedule, job, time_limit=time_limit, threads=1, seed=1, **options
    )
    jsp.check(problem, result.schedule)
    *others, new = summarise(problem, result.schedule).orders
    assert (new.job, new.end, new.due) == (promise.job, promise.end, promise.end)
    for before, after in zip(summarise(plan.problem, plan.schedule).orders, others, strict=True):
        assert after.due == before.due
        assert after.end <= max(before.end, before.due or 0) + 1e-9
    return promise


def one_lathe(tight, loose):
    shop = {"jobs": [order("Tight", ("Lathe", 60), **tight), order("Loose", ("Lathe", 120), **loose)]}
    return Plan(shop, ("Tight", 1, "Lathe", 0, 60), ("Loose", 1, "Lathe", 60, 180))


@pytest.mark.parametrize(
    ("tight", "loose", "end"),
    [
        pytest.param({"due": 60}, {"due": 300}, 120, id="between an order without slack and one with it"),
        pytest.param({"due": 120}, {"due": 240}, 60, id="first, when all have just enough slack"),
        pytest.param({"due": 60}, {"due": 239}, 240, id="last, when the slack is a minute short"),
        pytest.param({"due": 10}, {"due": 300}, 120, id="behind an order that is late already"),
        pytest.param({"due": 60, "weight": 0}, {"due": 300}, 120, id="behind an order of no weight"),
        pytest.param({"due": 60}, {}, 240, id="behind an order with no due date"),
    ],
)
def test_a_new_order_goes_as_far_forward_as_the_others_slack_allows(tight, loose, end):
    promise = promised(one_lathe(tight, loose), order("New", ("Lathe", 60), due=5, weight=1000))
    assert (promise.end, promise.end_at, promise.end_alone) == (end, None, 60)


def test_work_under_way_stays_and_a_dated_plan_answers_with_a_date():
    days = {"id": "days", "shifts": [{"days": ["thu", "fri", "mon"], "from": "08:00", "to": "12:00"}]}
    shop = {
        "start": "2027-01-08T08:00",
        "time_unit": "hour",
        "timezone": "Europe/Berlin",
        "calendars": [days],
        "machines": [{"id": "Lathe", "calendar": "days"}],
        "jobs": [order("A", ("Lathe", 3), due="2027-02-01")],
    }
    plan, job = Plan(shop), order("New", ("Lathe", 2))
    assert promised(plan, job).end_at == "2027-01-08T10:00:00+01:00"
    assert promised(plan, job, now="2027-01-08T09:00").end_at == "2027-01-11T09:00:00+01:00"


def test_if_every_search_misses_the_plans_times_the_order_goes_after_all_other_work(monkeypatch):
    def only_with_the_past_settled(problem, start_from, *rest, **settings):
        if start_from:
            raise jsp.NoPlanError("A pin was missed.")
        return trial(problem, start_from, *rest, **settings)

    monkeypatch.setattr("jsp.questions.promising.trial", only_with_the_past_settled)
    assert promised(one_lathe({"due": 60}, {"due": 300}), order("New", ("Lathe", 60))).end == 240


def test_an_order_that_can_only_harm_others_or_makes_no_sense_is_refused():
    plan = one_lathe({"due": 60}, {"due": 300})
    in_the_way = order("New", ("Lathe", 60))
    in_the_way["operations"][0]["pin"] = {"machine": "Lathe", "start": 0}
    with pytest.raises(jsp.NoPlanError, match="for order New that keeps the others' dates"):
        promised(plan, in_the_way, time_limit=0.05)
    with pytest.raises(jsp.InputError, match="Tight is in the plan already"):
        promised(plan, order("Tight", ("Lathe", 1)))


@pytest.mark.parametrize("seed", [*range(12), 15, 57, 155, 176, 214])
def test_there_is_an_answer_under_any_mix_of_rules_with_no_time_to_search(seed):
    document = tiny_factory(seed).model_dump(mode="json", exclude_defaults=True)
    for step in (step for job in document["jobs"] for step in job["operations"]):
        step.pop("pin", None)
    try:
        plan = Plan(document)
    except jsp.InputError:
        return  # Its hours never meet.
    promised(plan, document["jobs"][0] | {"id": "New"}, time_limit=0.003)
