"""Rough-cut plans, and the lines of descent that shops too large for a population get."""

from itertools import pairwise

import numpy as np
import pytest

import jsp
from benchmarks.generated_factories import generate_factory
from benchmarks.generated_shops import generate
from jsp.search.construction.first_plans import FirstPlans
from jsp.search.construction.rough_cut.capacities import Assumptions
from jsp.search.construction.rough_cut.dispatching import Attempt, try_again
from jsp.search.construction.rough_cut.pricing import rough_cut
from jsp.search.default.sizing import size_search
from jsp.search.local_search.annealing.regions import divide, join
from jsp.search.local_search.annealing.search import Annealing
from jsp.search.shop.criteria import Cost
from tests.search.shops import assert_feasible_order, encoded

GO_ON = np.zeros(1, np.bool_)
NO_COST = Cost(*[0.0] * 6)


def test_a_rough_cut_plan_has_light_orders_wait_for_heavy_ones():
    step = {"machine": "M", "duration": 10}
    jobs = [{"id": f"J{n}", "due": 100, "weight": 1 + 9 * (n % 2), "operations": [step]} for n in range(40)]
    shop = encoded(jsp.Problem.model_validate({"jobs": jobs})).shop
    starts = rough_cut(shop, FirstPlans(shop).dispatched(), Assumptions(), 40, GO_ON).starts
    assert starts[1::2].max() < starts[::2].min()


@pytest.mark.parametrize("generator", [generate, generate_factory])
def test_dispatching_by_a_rough_cut_plan_beats_tuned_rules(generator):
    shop, rng = encoded(generator(2000, 3)).shop, np.random.default_rng(0)
    plans = FirstPlans(shop)
    followed = try_again(shop, plans, Attempt(plans.dispatched()), 30, 15, rng, GO_ON).country
    assert_feasible_order(shop, followed.order)
    assert followed.cost < plans.tuned(15, rng, GO_ON).cost


def test_lines_gain_repeatably_and_fallen_ones_are_founded_anew():
    problem, seen = generate(1500, 2), []
    result = jsp.solve(problem, generations=4, seed=1, threads=2, on_generation=seen.append)
    jsp.check(problem, result.schedule)
    assert all(later.best <= sooner.best for sooner, later in pairwise(seen))
    assert seen[-1].best < seen[0].best
    assert len({len(generation.empires) for generation in seen}) == 1
    assert {empire.id for empire in seen[-1].empires} != {empire.id for empire in seen[0].empires}
    assert jsp.solve(problem, generations=4, seed=1, threads=1).schedule == result.schedule


@pytest.mark.parametrize(("threads", "is_replan", "lines"), [(1, False, 1), (1, True, 2), (2, False, 2)])
def test_each_thread_follows_one_line_and_a_replan_at_least_two(threads, is_replan, lines):
    problem, seen = generate(2000, 2), []
    earlier = jsp.solve(problem, should_stop=lambda: True).schedule if is_replan else None
    settings = {"on_generation": seen.append, "should_stop": lambda: len(seen) > 2}
    jsp.solve(problem, time_limit=10, threads=threads, start_from=earlier, **settings)
    assert [len(generation.empires) for generation in seen] == [lines] * 3


@pytest.mark.parametrize("count", [2, 3])
def test_regions_are_annealed_apart_and_join_with_no_step_later(count):
    shop, rng = encoded(generate(1000, count)).shop, np.random.default_rng(count)
    whole, regions = FirstPlans(shop).dispatched(), divide(len(shop.operations), count, rng)
    assert [place for region in regions for place in region] == list(range(len(whole.order)))
    search = Annealing(NO_COST, NO_COST, budget=1_000_000, acceptance_rate=0.02)
    parts = [search._replace(region=each).wander(shop, whole, 0.0, rng, GO_ON)[0][1] for each in regions]
    joined = join(shop, whole, regions, parts)
    assert_feasible_order(shop, joined.order)
    assert joined.cost < min(part.cost for part in parts)
    for region, part in zip(regions, parts, strict=True):
        before, own, after = np.split(whole.order, [region.start, region.stop])
        assert (part.nodes["end"][before] == whole.nodes["end"][before]).all()
        assert (part.nodes["end"][after] <= whole.nodes["end"][after]).all()
        assert (joined.nodes["end"][own] <= part.nodes["end"][own]).all()


def test_a_team_shares_one_plan_and_gains_repeatably():
    problem, seen = generate(5000, 2), []
    result = jsp.solve(problem, generations=3, seed=1, threads=2, on_generation=seen.append)
    jsp.check(problem, result.schedule)
    assert seen[-1].best < seen[0].best
    first, second, third, fourth = (empire.cost for empire in seen[1].empires)
    assert (first, third) == (second, fourth)
    assert jsp.solve(problem, generations=3, seed=1, threads=1).schedule == result.schedule


@pytest.mark.parametrize(
    ("operations", "seconds", "has_population"),
    [(300, 10, True), (500, 40, False), (500, 3600, True), (2000, 400, False), (10_000, 86_400, False)],
)
def test_more_time_does_not_give_a_large_shop_a_population(operations, seconds, has_population):
    sizing = size_search(encoded(generate(operations, 1)).shop, seconds, 2, NO_COST, NO_COST)
    assert bool(sizing.spacing) == has_population
