"""What each objective prefers, what a move costs, and work that is held back."""

from itertools import pairwise
from statistics import mean

import pytest

import jsp
from jsp.search.local_search.just_in_time import just_in_time
from tests.search.shops import factory_shop, rule_shop, with_random_plans


def order(name, *route, **keys):
    return {"id": name, "operations": [{"machine": m, "duration": d} for m, d in route], **keys}


def solved(*jobs, shop=None, **settings):
    problem = jsp.Problem.model_validate({"jobs": jobs, **(shop or {})})
    return jsp.solve(problem, **{"generations": 4, "seed": 1} | settings)


def sequences(schedule, until=float("inf")):
    lists = {}
    for row in schedule:
        if row.start < until:
            lists.setdefault((row.machine, row.unit), []).append((row.job, row.step))
    return lists


def spans(schedule):
    """Each job's first start and last end."""
    starts = {row.job: row.start for row in reversed(schedule)}
    return {row.job: (starts[row.job], row.end) for row in schedule}


@pytest.mark.parametrize("objective", ["makespan", "tardiness", "balanced", "late_orders"])
def test_a_changeover_that_gains_nothing_is_left_out(objective):
    jobs = [
        order("R1", ("P", 10), family="red", due=5000, release=60),
        order("R2", ("P", 60), family="red", due=5000, release=120),
        order("B", ("P", 10), family="blue", due=5000, release=120),
        order("Long", ("Other", 2000)),
    ]
    result = solved(*jobs, shop={"setups": [{"duration": 30}]}, objective=objective)
    assert sum(row.setup for row in result.schedule) == 30


def test_a_search_that_has_met_its_bound_ends_although_changeovers_remain():
    jobs = order("A", ("P", 1), family="red"), order("B", ("P", 1), family="blue"), order("L", ("Q", 99))
    result = solved(*jobs, shop={"setups": [{"duration": 5}]}, generations=None, time_limit=3600)
    assert (result.status, result.ended_by) == ("optimal", "bound")


@pytest.mark.parametrize(("due", "machines"), [(1000, {"Main"}), (70, {"Main", "Spare"})])
def test_balanced_uses_a_backup_only_against_lateness(due, machines):
    options = [{"machine": "Main", "duration": 60}, {"machine": "Spare", "duration": 70, "backup": True}]
    jobs = ({"id": name, "due": due, "operations": [{"options": options}]} for name in "AB")
    assert {row.machine for row in solved(*jobs, objective="balanced").schedule} == machines


def test_late_orders_counts_weights_and_then_lateness():
    jobs = [order("Big", ("X", 100), due=100, weight=1.5)]
    jobs += [order(f"S{n}", ("X", 60), due=150 + 60 * n) for n in range(3)]
    result = solved(*jobs, objective="late_orders")
    assert (result.objective, result.weighted_tardiness) == (1, 130)


@pytest.mark.parametrize(("move_cost", "first"), [(49, "B"), (51, "A")])
def test_a_step_moves_only_if_that_pays(move_cost, first):
    earlier = solved(order("A", ("M", 50), due=50), order("B", ("M", 50), due=500)).schedule
    jobs = order("A", ("M", 50), due=500), order("B", ("M", 50), due=50)
    result = solved(*jobs, start_from=earlier, move_cost=move_cost)
    assert (result.schedule[0].job, result.objective) == (first, 50 * (first == "A"))


@pytest.mark.parametrize("make_shop", [rule_shop, factory_shop])
def test_frozen_steps_keep_their_units_and_turns_while_the_rest_improves(make_shop):
    for seed in range(3):
        problem = make_shop(seed, jobs=12)
        poor = jsp.solve(problem, objective="makespan", should_stop=lambda: True)
        result = jsp.solve(problem, start_from=poor.schedule, frozen_until=12, generations=1, seed=seed)
        now = sequences(result.schedule)
        for (machine, unit), steps in sequences(poor.schedule, until=12).items():
            if machine in ("M0", "M1"):
                assert now[machine, unit][: len(steps)] == steps
        assert result.objective < poor.weighted_tardiness


@pytest.mark.parametrize("make_shop", [rule_shop, factory_shop])
def test_holding_back_makes_no_order_late_and_shortens_their_stay(make_shop):
    early, held = [], []
    for seed in range(4):
        shop = make_shop(seed, jobs=10).model_dump(mode="json", exclude_defaults=True)
        for job in shop["jobs"]:
            job["due"] *= 1 if seed % 2 else 30
        problem, settings = jsp.Problem.model_validate(shop), {"generations": 0, "seed": seed}
        before, after = (
            spans(jsp.solve(problem, objective="balanced", hold_back=margin, **settings).schedule)
            for margin in (None, 8)
        )
        assert all(after[job.id][1] <= max(before[job.id][1], job.due - 8) for job in problem.jobs)
        if seed % 2 == 0:
            early += [end - start for start, end in before.values()]
            held += [end - start for start, end in after.values()]
    assert mean(held) < 0.75 * mean(early)


@pytest.mark.parametrize("seed", [0, 7, 13])
def test_holding_back_adds_no_lateness_where_people_are_then_chosen_otherwise(seed):
    shop, plan = with_random_plans(factory_shop(seed, jobs=10), seed)
    is_last, deadlines = shop.operations["is_last"], shop.operations["due"].clip(plan.nodes["end"])
    assert (just_in_time(shop, plan, 0).nodes["end"] <= deadlines)[is_last].all()


def test_held_back_work_ends_at_the_margin_with_no_wait_between_steps():
    shop = {"machines": [{"id": "Grind", "downtime": [[0, 14400]]}]}
    result = solved(order("A", ("Saw", 60), ("Grind", 60), due=20_000), shop=shop, hold_back=480)
    assert result.makespan == 19_520
    assert all(one.end == other.start for one, other in pairwise(result.schedule))
