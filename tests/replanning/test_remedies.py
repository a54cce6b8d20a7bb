"""Remedies for lateness, and the extra units that some of them add."""

import jsp
from jsp.analysis.figures import summarise
from jsp.replanning import parse_changes, revise
from tests.replanning.plans import Plan

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def order(name, machine, work, due, **keys):
    return {"id": name, "due": due, "operations": [{"machine": machine, "duration": work, **keys}]}


def remedies(plan, **options):
    """By their words, once each one's changes are seen to give its problem, and its plan its figures."""
    answers = jsp.remedies(plan.problem, plan.schedule, time_limit=0.6, threads=1, seed=1, **options)
    for remedy, problem, result in answers:
        assert revise(plan.problem, plan.schedule, parse_changes(remedy.changes)).problem == problem
        jsp.check(problem, result.schedule)
        late = {each.job for each in summarise(problem, result.schedule).orders if each.lateness}
        assert len(late) == remedy.orders_late
        assert late.isdisjoint(remedy.saves)
        assert late >= {*remedy.makes_late, *remedy.makes_later}
    return {answer.proposal.text: answer.proposal for answer in answers}


def friday(*jobs, shifts=({"from": "06:00", "to": "14:00"},), **keys):
    return {
        "start": "2027-01-08T06:00",
        "time_unit": "hour",
        "calendars": [{"id": "days", "shifts": [{"days": WEEKDAYS, **shift} for shift in shifts]}],
        "jobs": list(jobs),
        **keys,
    }


def test_overtime_on_a_holiday_says_so():
    shop = friday(order("A", "Lathe", 16, "2027-01-09"), machines=[{"id": "Lathe", "calendar": "days"}])
    shop["calendars"][0]["holidays"] = ["2027-01-09"]
    found = remedies(Plan(shop))
    assert found["Overtime on Lathe: Sat 9 Jan 06:00 to 14:00 (a holiday)"].saves == ("A",)
    assert "Overtime on Lathe: Fri 8 Jan 14:00 to 18:00" in found


def test_overtime_comes_with_the_people_that_it_needs():
    shop = friday(
        order("A", "Lathe", 14, "2027-01-09", needs=["turning"]),
        machines=[{"id": "Lathe", "calendar": "days"}],
        resources=[
            {"id": "Ada", "calendar": "days", "skills": ["turning"]},
            {"id": "Bo", "calendar": "days"},
        ],
    )
    found = remedies(Plan(shop))
    saturday = found["Overtime on Lathe with Ada: Sat 9 Jan 06:00 to 14:00"]
    assert (saturday.saves, saturday.lateness_saved, saturday.orders_late) == (("A",), 36, 0)
    evening = found["Overtime on Lathe with Ada: Fri 8 Jan 14:00 to 18:00"]
    assert (evening.saves, evening.lateness_saved) == ((), 4)
    assert list(found.values()) == [saturday, evening]  # Both days together do no more than Saturday.


def test_a_person_is_proposed_where_another_machine_would_stand_idle():
    jobs = [order(name, f"Lathe {name}", 10, 10, needs=["turning"]) for name in "AB"]
    found = remedies(Plan({"resources": [{"id": "Ada", "skills": ["turning"]}], "jobs": jobs}))
    assert list(found) == ["One more person like Ada"]
    assert found["One more person like Ada"].lateness_saved == 10


def test_a_remedy_gets_no_credit_for_what_a_better_sequence_gains():
    jobs = [order("Long", "Saw", 50, 100), order("Short", "Saw", 10, 10)]
    jobs += [order("C", "Mill", 20, 20), order("D", "Mill", 30, 30)]
    rows = (
        ("Long", 1, "Saw", 0, 50),
        ("Short", 1, "Saw", 50, 60),
        ("C", 1, "Mill", 0, 20),
        ("D", 1, "Mill", 20, 50),
    )
    found = remedies(Plan({"jobs": jobs}, *rows))
    assert [(text, each.saves, each.lateness_saved) for text, each in found.items()] == [
        ("A better plan, with nothing more", ("Short",), 50),
        ("One more unit of Mill", ("D",), 20),
    ]


def test_the_orders_that_a_remedy_harms_are_named():
    jobs = [order("Cheap", "Saw", 10, 10), order("Dear", "Saw", 5, 5) | {"weight": 9}]
    found = remedies(Plan({"jobs": jobs}, ("Cheap", 1, "Saw", 0, 10), ("Dear", 1, "Saw", 10, 15)))
    better = found["A better plan, with nothing more"]
    assert (better.saves, better.makes_late, better.lateness_saved) == (("Dear",), ("Cheap",), 5)
    assert found["One more unit of Saw"].makes_late == ()


def test_nothing_is_proposed_where_nothing_is_late_or_nothing_helps():
    assert remedies(Plan({"jobs": [order("A", "Saw", 10, 10)]})) == {}
    assert remedies(Plan({"jobs": [order("A", "Saw", 10, 5)]})) == {}
    assert remedies(Plan({"jobs": [order(name, "Saw", 10, 10) for name in "AB"]}), now=15) == {}


def test_a_new_unit_works_the_shifts_of_the_last_one():
    shifts = {"from": "06:00", "to": "14:00", "count": 2}, {"from": "14:00", "to": "22:00", "count": 1}
    shop = friday(
        *(order(name, f"Bay {name}", 8, 8, needs=["Welders"]) for name in "ABC"),
        shifts=shifts,
        resources=[{"id": "Welders", "capacity": 2, "calendar": "days"}],
    )
    plan = Plan(shop).replan(0, add_units=[{"resource": "Welders"}])
    assert set(plan.times.values()) == {(0, 8)}
    assert "Resource Welders has one more unit, which makes 3." in plan.notes
    assert [[shift.count for shift in each.shifts] for each in plan.problem.calendars] == [[2, 1], [3, 1]]


def test_a_unit_is_refused_for_a_subcontractor_or_an_unknown_name():
    plan = Plan({"machines": [{"id": "Plater", "outside": True}], "jobs": [order("A", "Plater", 5, 5)]})
    assert plan.faults(0, add_units=[{"machine": "Plater"}, {"machine": "Platter"}]) == [
        "Machine Plater is outside, so it takes any number of steps already.",
        'Add_units names an unknown machine, "Platter" (did you mean "Plater"?).',
    ]
