"""Closures as ramps."""

import numpy as np
import pytest

import jsp
from jsp.search.country import seen_in
from jsp.search.default.easing import eased
from tests.search.shops import encoded, rule_shop, with_random_plans

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def one_order(hours, due):
    """From Friday 08:00, on a machine that works from 08:00 to 16:00. Monday opens at hour 72."""
    return jsp.Problem.model_validate(
        {
            "time_unit": "hour",
            "start": "2027-01-08T08:00",
            "calendars": [{"id": "days", "shifts": [{"days": WEEKDAYS, "from": "08:00", "to": "16:00"}]}],
            "machines": [{"id": "M", "calendar": "days"}],
            "jobs": [{"id": "A", "due": due, "operations": [{"machine": "M", "duration": hours}]}],
        }
    )


@pytest.mark.parametrize(
    ("hours", "due", "true", "on_a_ramp_of_five"),
    [
        (8, 8, 0, 0),
        (8, 6, 2, 2),
        (9, 6, 67, 2 + 5),
        (9, 30, 43, 5),
        (17, 30, 67, 9 * 5),
        (24, 30, 74, 74),
        (9, 72, 1, 1),
        (0, -3, 3, 3),
    ],
)
def test_each_hour_of_work_past_a_closure_counts_five_until_the_closure_is_paid(
    hours, due, true, on_a_ramp_of_five
):
    problem = one_order(hours, due)
    shop, plan = with_random_plans(problem, 0)
    scale = float(encoded(problem).objective_scale)
    assert plan.cost.first / scale == true
    assert seen_in(eased(shop, 0), plan).cost.first / scale == on_a_ramp_of_five


def test_the_ramps_steepen_until_the_cost_is_the_true_one():
    for seed in range(20):
        shop, plan = with_random_plans(rule_shop(seed), seed)
        views = [seen_in(eased(shop, progress), plan) for progress in (0, 0.3, 0.6, 1)]
        assert all(np.array_equal(view.nodes["end"], plan.nodes["end"]) for view in views)
        assert [view.cost for view in views] == sorted(view.cost for view in views)
        assert views[-1].cost == plan.cost
