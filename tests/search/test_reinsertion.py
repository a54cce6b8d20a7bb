"""Taking jobs out of a plan and putting them back."""

import numpy as np
import pytest
from numba import njit

import jsp
from jsp.search.country import decode
from jsp.search.kernels import lanes
from jsp.search.local_search.reinsertion.search import Reinsertion, reinsert
from jsp.search.local_search.reinsertion.workspace import new_workspace
from jsp.search.shop.kinds import suits_reinsertion
from tests.search.shops import assert_feasible_order, encoded, factory_shop, rule_shop, with_random_plans

GO_ON = np.zeros(1, np.bool_)


def with_a_subcontractor(problem):
    document = problem.model_dump(mode="json", exclude_defaults=True)
    document["machines"].append({"id": "M3", "outside": True})
    return jsp.Problem.model_validate(document)


@pytest.mark.parametrize("variation", [lambda problem: problem, with_a_subcontractor])
def test_plans_stay_feasible_and_much_less_late_under_every_rule_that_it_takes(variation):
    shares = []
    for seed in range(30):
        shop, start = with_random_plans(variation(rule_shop(seed, jobs=6 + seed)), seed)
        assert suits_reinsertion(shop)
        improved, _ = Reinsertion(60).improve(shop, start, np.random.default_rng(seed), GO_ON)
        assert_feasible_order(shop, improved.order)
        shares.append(improved.cost.first / max(start.cost.first, 1))
    assert max(shares) <= 1
    assert np.mean(shares) < 0.5


def test_the_lateness_that_it_keeps_track_of_is_that_of_the_plan_timed_afresh():
    for seed in range(30):
        shop, start = with_random_plans(rule_shop(seed, jobs=20), seed)
        work = new_workspace(shop, start, np.random.default_rng(seed))
        reinsert(work, shop, 1, 20, GO_ON)
        afresh = decode(shop, work.timetable.order, work.timetable.nodes)
        assert work.state["lateness"] == pytest.approx(afresh.measures.tardiness)


def test_it_puts_the_heavier_of_two_late_jobs_first_on_every_machine():
    steps = [{"machine": machine, "duration": 10} for machine in "ABC"]
    jobs = [{"id": f"J{weight}", "due": 30, "weight": weight, "operations": steps} for weight in (1, 5)]
    for seed in range(10):
        shop, start = with_random_plans(jsp.Problem.model_validate({"jobs": jobs}), seed)
        improved, _ = Reinsertion(10).improve(shop, start, np.random.default_rng(seed), GO_ON)
        assert (improved.nodes["end"] / improved.nodes["end"][3]).tolist() == [2, 3, 4, 1, 2, 3]


def test_shops_with_people_or_other_aims_are_left_to_annealing():
    assert not suits_reinsertion(encoded(factory_shop(1)).shop)
    assert not suits_reinsertion(encoded(rule_shop(1), objective="late_orders").shop)


@njit
def merged_and_weighed(rows):
    lanes.merge(rows, 3, 1, 2.0, 2, -1.0)
    lanes.keep_above(rows, 4, 1, 2, 0.5)
    return lanes.weighed_excess(rows, 0, 1, 2, 3.0)


def test_arithmetic_on_lanes_is_that_of_numpy():
    rows = lanes.new_rows(5, 2 * lanes.BLOCK + 1)
    rows[:3] = np.random.default_rng(0).integers(-9, 9, rows[:3].shape)
    weights, one, other = rows[:3].copy()
    assert merged_and_weighed(rows) == weights @ np.maximum(np.maximum(one, other + 3), 0)
    assert (rows[3] == np.maximum(one + 2, other - 1)).all()
    assert (rows[4] == np.where(one > other + 0.5, one, np.float32(lanes.ABSENT))).all()
