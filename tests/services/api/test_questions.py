"""Questions about a plan: how they reach a worker, and what becomes of their answers."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest

from runlog import keys, questions
from runlog.queue import RunQueue
from runlog.rebuilding import rebuild
from tests.services.api.factory import ORDERS, SHOP, WEEKDAYS, Factory, step
from tests.services.api.in_process import Api, faults_of
from tests.services.by_hand import claim, expire, solve_next, submit
from tests.services.stack import eventually

TWO_AT_ONCE = {"jobs": [{"id": name, "due": 60, "operations": [step("Saw", 60)]} for name in "AB"]}
NEW = {"id": "New", "operations": [step("Saw", 30)]}
BRIEFLY = {"time_limit": 0.2}


def with_a_worker(api):
    RunQueue(api.store.connection).heartbeat("worker", 1)


def ask_for_remedies(api, run_id):
    with_a_worker(api)
    asked = api.post(f"/runs/{run_id}/remedies", json=BRIEFLY)
    assert asked.status_code == 202, asked.text
    return asked.location.removeprefix("/api/v1")


def asking_for_a_promise(api, run_id, threads, job=NEW):
    """The answer to come, once the question is queued."""
    with_a_worker(api)
    answer = threads.submit(api.post, f"/runs/{run_id}/promise", json={"job": job, "now": 0, **BRIEFLY})
    eventually(lambda: api.store.connection.redis.zcount(keys.QUEUED, "-inf", -(10**14)))
    return answer


@pytest.fixture
def threads():
    with ThreadPoolExecutor(1) as threads:
        yield threads


def listed(api):
    return [run["id"] for run in api.get("/runs").json["runs"]]


def test_a_promise_leaves_no_run_until_it_is_accepted_and_then_is_kept(each_store, threads):
    api = Api(each_store.connection.url)
    run_id = api.solved(TWO_AT_ONCE)
    answer = asking_for_a_promise(api, run_id, threads)
    solve_next(api.store)
    promise = answer.result().json
    assert (promise["end"], promise["end_at"]) == (150, None)
    assert listed(api) == [run_id]
    assert api.store.replans(run_id) == []

    taken, again = (api.post(f"/questions/{promise['question']}/accept") for _ in range(2))
    run = taken.json
    assert (taken.status_code, run["state"], run["parent"], run["objective"]) == (201, "finished", run_id, 60)
    assert listed(api) == [again.json["id"], run_id]
    assert api.get(f"/runs/{run['id']}/problem").json["jobs"][-1] == NEW | {"due": 150}
    assert api.get(f"/runs/{run['id']}/schedule").json["operations"][-1]["end"] == 150
    assert api.solve(api.post(f"/runs/{run['id']}/resume", json={"time_limit": 0.05}))["objective"] == 60


def test_a_promise_goes_before_all_and_takes_the_worker_of_a_short_run_or_of_remedies(api, threads):
    run_id = api.solved(TWO_AT_ONCE)
    submit(api.store, time_limit=5)
    short = claim(api.store)
    ask_for_remedies(api, run_id)
    assert short.renew("to_urgent").status == "held"
    remedies = claim(api.store)
    submit(api.store, time_limit=5)
    answer = asking_for_a_promise(api, run_id, threads)
    assert [lease.renew("to_urgent").status for lease in (remedies, short)] == ["yield", "held"]
    api.store.delete(remedies.run_id)
    assert short.renew("to_urgent").status == "yield"
    assert solve_next(api.store).question.job == NEW
    assert answer.result().status_code == 200


def test_a_question_that_cannot_be_answered_says_why(api, threads):
    run_id = api.solved(TWO_AT_ONCE)

    def refusal(status, run=run_id, **body):
        return faults_of(api.post(f"/runs/{run}/promise", json=body), status)

    assert "No worker" in refusal(503, job=NEW)
    assert "job: Field required" in refusal(422)
    assert 'no "duration"' in refusal(422, job={"id": "New", "operations": [{"machine": "Saw"}]})
    assert "A is in the plan already" in refusal(422, job=NEW | {"id": "A"})
    assert 'needs a "start"' in refusal(422, job=NEW, now="2027-01-08")
    assert "1,000 steps" in refusal(413, job={"id": "New", "operations": [step("Saw", 1)] * 1001})
    assert "no such question" in faults_of(api.get(f"/questions/{run_id}"), 404)

    pinned = {"id": "New", "operations": [step("Saw", 30, pin={"machine": "Saw", "start": 0})]}
    answer = asking_for_a_promise(api, run_id, threads, pinned)
    solve_next(api.store)
    assert "keeps the others' dates" in faults_of(answer.result(), 422)
    answer = asking_for_a_promise(api, run_id, threads)
    RunQueue(api.store.connection).deregister("worker")
    assert "No worker" in faults_of(answer.result(), 503)
    assert "no plan" in refusal(409, api.submit(TWO_AT_ONCE), job=NEW)


def test_remedies_outlast_a_lost_worker_and_a_rebuild_and_stay_out_of_the_list(api):
    run_id = api.solved(TWO_AT_ONCE)
    question = ask_for_remedies(api, run_id)
    expire(api.store, claim(api.store).run_id)
    assert "no answer" in faults_of(api.post(f"{question}/accept"), 409)
    api.store.connection.redis.delete(keys.QUEUED, keys.QUESTIONS)
    rebuild(api.store)
    assert solve_next(api.store, shutting_down=lambda: True).state == "queued"
    solve_next(api.store)
    (remedy,) = api.get(question).json["proposals"]
    assert (remedy["text"], remedy["lateness_saved"]) == ("One more unit of Saw", 60)
    assert listed(api) == [run_id]
    assert "no proposal 2" in faults_of(api.post(f"{question}/accept", json={"proposal": 2}), 422)
    assert api.request("DELETE", question).status_code == 204
    assert api.get(question).status_code == 404


def test_questions_are_forgotten_when_old_or_too_many(api, monkeypatch):
    run_id, redis = api.solved(TWO_AT_ONCE), api.store.connection.redis
    answered, waiting, newest = (ask_for_remedies(api, run_id) for _ in range(3))
    solve_next(api.store)
    monkeypatch.setattr(questions, "MOST_KEPT", 1)
    RunQueue(api.store.connection).sweep()
    assert [api.get(each).status_code for each in (answered, waiting, newest)] == [404, 200, 200]
    redis.zadd(keys.QUESTIONS, dict.fromkeys(redis.zrange(keys.QUESTIONS, 0, -1), time.time() - 3601))
    RunQueue(api.store.connection).sweep()
    assert {key.decode().split(":")[2] for key in redis.keys("hicats:run:*")} == {run_id}


@pytest.mark.parametrize("kind", ["overtime", "unit"])
def test_an_accepted_remedy_is_the_shops_trial_and_lasts_into_its_next_replan(api, kind):
    factory = Factory(api)
    jobs = [{"id": name, "due": "2037-01-05", "operations": [step("Saw", 300)]} for name in "AB"]
    first = factory.trial(ORDERS | {"jobs": jobs})
    question = ask_for_remedies(api, first)
    solve_next(api.store)
    place = [each["kind"] for each in api.get(question).json["proposals"]].index(kind) + 1
    accepted = api.post(f"{question}/accept", json={"proposal": place}).json
    assert [run["id"] for run in api.get(f"{factory.path}/runs").json["runs"]] == [accepted["id"], first]
    factory.publish(accepted["id"])
    factory.edit(name="South hall")
    replan = factory.replan("2037-01-05T07:00", problem=ORDERS | {"jobs": jobs}, export_lists="open")
    assert (accepted["objective"], api.get(f"/runs/{replan}").json["objective"]) == (0, 0)


@pytest.mark.parametrize("subject", ["published", "trial", "made without the shop"])
def test_a_promise_goes_by_what_the_floor_has_reported_since(api, threads, subject):
    factory = Factory(api)
    run_id = factory.trial() if subject != "made without the shop" else api.solved(SHOP | ORDERS)
    factory.publish(run_id)
    if subject == "trial":
        run_id = factory.replan(0)
    factory.undo(factory.report("down", "Mill", at="2037-01-05T06:00"))
    factory.report("down", "Saw", at="2037-01-05T06:00", until="2037-01-07T06:00")
    answer = asking_for_a_promise(api, run_id, threads)
    solve_next(api.store)
    promise = answer.result().json
    assert promise["end_at"].startswith("2037-01-07")
    assert "Saw" in " ".join(promise["news"])
    assert "latest news" in api.site.get(f"/questions/{promise['question']}/view").json["markup"]

    taken = api.post(f"/questions/{promise['question']}/accept").json
    assert factory.times(taken["id"])["New", 1][1] == promise["end"]
    assert set(promise["news"]) < set(taken["notes"])
    factory.publish(taken["id"])
    assert (factory.said(), factory.said("standing")) == ([], [("down", "Saw")])


def test_remedies_go_by_the_hours_that_the_shop_has_now(api):
    factory = Factory(api)
    jobs = [{"id": "A", "due": "2037-01-05", "operations": [step("Saw", 480)]}]
    run_id = factory.trial(ORDERS | {"jobs": jobs})
    factory.edit(calendars=[{"id": "days", "shifts": [{"days": WEEKDAYS, "from": "06:00", "to": "12:00"}]}])
    question = ask_for_remedies(api, run_id)
    solve_next(api.store)
    assert api.get(question).json["proposals"][0]["saves"] == ["A"]
    assert "alone makes late:</strong> A" in api.site.get(f"{question}/view").json["markup"]
    assert factory.times(api.post(f"{question}/accept").json["id"]) == {("A", 1): (0, 480)}


def test_in_a_shop_a_question_is_about_the_present(api):
    run_id = Factory(api).trial(ORDERS | {"start": f"{date.today() - timedelta(30)}T06:00"})
    question = ask_for_remedies(api, run_id).rpartition("/")[2]
    assert api.store.run(question).question.now > 28 * 24 * 60
