"""The worker's own code on real searches, in the test's process."""

import jsp
from runlog import events, keys
from runlog.settings import RunSettings
from runlog.store import Origin
from tests.services.by_hand import assert_sound, events_of, generations_of, solve_next, submit
from tests.services.shops import hard_shop

SHOP = hard_shop(7, 7)


def spy_on_solve(monkeypatch):
    """The arguments of each search to come."""
    calls, solve = [], jsp.solve
    monkeypatch.setattr(jsp, "solve", lambda problem, **given: calls.append(given) or solve(problem, **given))
    return calls


def test_a_seeded_run_gives_the_librarys_generations_and_plan(store):
    settings, generations = {"seed": 3, "generations": 3}, []
    result = jsp.solve(jsp.Problem.model_validate(SHOP), on_generation=generations.append, **settings)
    run_id = submit(store, SHOP, **settings)
    plan = store.result(solve_next(store))
    assert [(each.number, each.best, each.mean, each.empires) for each in generations_of(store, run_id)] == [
        (each.number, each.best, each.mean, each.empires) for each in generations
    ]
    assert (plan.schedule, plan.generations, plan.moves) == (result.schedule, 3, result.moves)
    assert (plan.baseline, plan.notes, plan.seed) == (result.baseline, result.notes, 3)


def test_a_resumed_run_goes_on_from_its_population_past_its_old_limits(store, monkeypatch):
    run_id = submit(store, SHOP, seed=1, generations=1, target=1)
    before = solve_next(store)
    checkpoint = store.connection.redis.hget(keys.of_run(run_id, "checkpoints"), 0)
    store.resume(run_id, 600)
    calls = spy_on_solve(monkeypatch)
    paused = solve_next(store, shutting_down=lambda: store.run(run_id).generation > 1)
    assert (calls[0]["checkpoint"], round(calls[0]["time_limit"]), calls[0]["target"]) == (
        checkpoint,
        600,
        None,
    )
    assert (paused.state, paused.paused_by) == ("queued", "shutdown")
    assert paused.seconds > before.seconds
    assert [each.number for each in generations_of(store, run_id)] == list(range(paused.generation + 1))
    store.stop(run_id)
    assert_sound(store, run_id)


def test_a_generation_limit_counts_over_all_turns(store):
    run_id = submit(store, SHOP, seed=1, generations=6)
    run = solve_next(store, shutting_down=lambda: store.run(run_id).generation is not None)
    run = run if run.ended else solve_next(store)
    assert (run.ended_by, run.generation) == ("generations", 6)
    assert run.moves == sum(event.moves for event in events_of(store, run_id, events.SearchEnded))


def test_a_checkpoint_that_the_library_refuses_gives_way_to_the_best_plan(store, monkeypatch):
    run_id = submit(store, SHOP, generations=0)
    best = store.result(solve_next(store))
    store.connection.redis.hset(keys.of_run(run_id, "checkpoints"), 0, b"damaged")
    store.resume(run_id, 0.1)
    calls = spy_on_solve(monkeypatch)
    assert solve_next(store).state == "finished"
    assert (calls[-1]["start_from"], "checkpoint" in calls[-1]) == (best.schedule, False)
    assert_sound(store, run_id)


def test_a_replan_starts_from_its_parents_plan_on_every_attempt(store, monkeypatch):
    parent = submit(store, SHOP, generations=0)
    plan = store.result(solve_next(store))
    origin = Origin(parent, (), plan)
    child = store.submit(store.problem(parent), RunSettings(time_limit=0.1), "Again", origin=origin).id
    store.delete(parent)
    calls = spy_on_solve(monkeypatch)
    assert solve_next(store).objective <= plan.objective
    store.resume(child, 0.1)
    solve_next(store)
    assert [call["start_from"] for call in calls] == [plan.schedule] * 2


def test_an_island_takes_in_the_imperialists_of_another(store, monkeypatch):
    run_id = submit(store, SHOP, time_limit=600, workers=2)
    foreign = []
    jsp.solve(store.problem(run_id), generations=0, on_checkpoint=foreign.append)
    store.connection.redis.hset(keys.of_run(run_id, "checkpoints"), 1, foreign[-1])
    arrived, solve = [], jsp.solve

    def watched(problem, immigrants, **given):
        return solve(problem, immigrants=lambda: arrived.extend(immigrants()) or arrived, **given)

    monkeypatch.setattr(jsp, "solve", watched)
    monkeypatch.setattr("hicats_worker.attempt.LONGEST_MIGRATION", 0)
    assert solve_next(store, shutting_down=lambda: bool(arrived)).paused_by == "shutdown"
    assert arrived[0] == foreign[-1]


def test_a_pin_that_no_plan_meets_fails_the_run_by_name(store):
    def job(name):
        pinned = {"machine": f"Oven {name}", "duration": 1, "pin": {"machine": f"Oven {name}", "start": 5}}
        return {"id": name, "operations": [{"machine": "Saw", "duration": 4}, pinned]}

    submit(store, {"jobs": [job("A"), job("B")]}, time_limit=0.1)
    run = solve_next(store)
    assert (run.state, run.plan) == ("failed", None)
    assert "pin" in run.faults[0]
    assert "Oven" in run.faults[0]
