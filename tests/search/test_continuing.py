"""Going on from a checkpoint, from other searches' imperialists, or from an earlier plan."""

import pytest

import jsp
from benchmarks.generated_factories import generate_factory
from benchmarks.generated_shops import generate
from tests.search.shops import rule_shop, square_shop


def with_checkpoint(problem, **settings):
    checkpoints = []
    return jsp.solve(problem, on_checkpoint=checkpoints.append, **settings), checkpoints[-1]


@pytest.mark.parametrize(
    ("problem", "preset"),
    [(square_shop(1, 8), "default"), (square_shop(1, 6), "paper"), (rule_shop(1), "default")],
)
def test_a_checkpoint_brings_back_the_empires_and_the_best_plan(problem, preset):
    before, after = [], []
    first, checkpoint = with_checkpoint(
        problem, generations=2, seed=1, preset=preset, on_generation=before.append
    )
    again = jsp.solve(
        problem, generations=0, checkpoint=checkpoint, preset=preset, on_generation=after.append
    )
    assert again.schedule == first.schedule
    assert after[0].empires == before[-1].empires
    assert (
        jsp.solve(problem, generations=1, checkpoint=checkpoint, preset=preset).objective <= first.objective
    )


def test_a_search_stopped_before_founding_can_go_on():
    problem = square_shop(1, 8)
    first, checkpoint = with_checkpoint(problem, should_stop=lambda: True)
    assert jsp.solve(problem, generations=1, checkpoint=checkpoint).objective < first.objective


def test_a_foreign_or_damaged_checkpoint_is_refused():
    _, checkpoint = with_checkpoint(square_shop(1, 8), generations=0)
    with pytest.raises(jsp.InputError, match="another problem"):
        jsp.solve(square_shop(2, 8), checkpoint=checkpoint)
    with pytest.raises(jsp.InputError, match="damaged"):
        jsp.solve(square_shop(1, 8), checkpoint=checkpoint[:-50])


def test_an_immigrant_improves_a_weaker_search():
    problem = rule_shop(2, jobs=30)
    strong, checkpoint = with_checkpoint(problem, generations=8, seed=1)
    alone = jsp.solve(problem, generations=1, seed=2)
    helped = jsp.solve(problem, generations=1, seed=2, immigrants=lambda: [checkpoint])
    assert helped.objective <= strong.objective < alone.objective


@pytest.mark.parametrize("problem", [square_shop(1, 6), rule_shop(1, jobs=4)])
def test_nothing_moves_from_an_earlier_plan_that_can_not_be_bettered(problem):
    earlier = jsp.solve(problem, generations=10, seed=1)
    result = jsp.solve(problem, generations=3, seed=2, start_from=earlier.schedule)
    assert sorted(result.schedule) == sorted(earlier.schedule)


def test_an_earlier_plan_may_lack_jobs_and_hold_others():
    problem = rule_shop(1)
    earlier = jsp.solve(problem, generations=2, seed=1).schedule
    partial = [row._replace(job="gone") if row.job == "J2" else row for row in earlier]
    jsp.check(problem, jsp.solve(problem, generations=1, start_from=partial).schedule)


def test_an_earlier_plan_keeps_the_options_and_people_that_it_had():
    problem = generate_factory(200, 1)
    earlier = jsp.solve(problem, generations=0, seed=1)
    again = jsp.solve(problem, start_from=earlier.schedule, should_stop=lambda: True)
    assert sorted(again.schedule) == sorted(earlier.schedule)


def test_a_population_and_a_line_of_descent_go_on_from_each_others_checkpoints():
    problem = generate(400, 1)
    as_line, as_population = {"time_limit": 0.3, "threads": 1}, {"time_limit": 10, "threads": 2}
    for before, after in ((as_line, as_population), (as_population, as_line)):
        seen = []
        settings = {"on_generation": seen.append, "should_stop": lambda seen=seen: len(seen) in (2, 5)}
        first, checkpoint = with_checkpoint(problem, **before, **settings)
        seen[:] = [None] * 3
        again = jsp.solve(problem, checkpoint=checkpoint, **after, **settings)
        jsp.check(problem, again.schedule)
        assert again.objective <= first.objective
