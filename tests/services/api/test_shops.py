"""Keeping a shop, making runs with it and publishing their plans."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from runlog.shops import limits
from tests.services.api.factory import ORDERS, QUICK, SHOP, Factory, files, step
from tests.services.api.in_process import Api, accepted, faults_of
from tests.services.by_hand import claim, plan_batch

EXPORT = "Order,Machine,Zq\nA,Saw,1\nA,Mill,2\nB,Lathe,1.5\n"
MAPPING = {"columns": {"Zq": "duration"}, "time_unit": "hour"}


def test_a_shop_is_read_as_it_was_sent_and_a_stale_edit_is_refused(api):
    made = api.post("/shops", json=SHOP)
    path = f"/shops/{made.json['id']}"
    assert made.location.endswith(path)
    assert api.get(path).json == SHOP | {"id": made.json["id"], "revision": 1, "published": None}
    tag = {"If-Match": made.headers["ETag"]}
    first = api.request("PUT", path, json=made.json | {"name": "Hall <b>1</b>"}, headers=tag)
    assert first.headers["ETag"] == '"2"'
    assert "edited" in faults_of(api.request("PUT", path, json=SHOP, headers=tag), 412)
    assert api.request("DELETE", path, headers=tag).status_code == 412
    assert [shop["name"] for shop in api.get("/shops").json["shops"]] == ["Hall <b>1</b>"]
    assert api.request("DELETE", path).status_code == 204
    assert "no such shop" in faults_of(api.get(path), 404)
    assert not api.store.connection.redis.keys("hicats:shop*")


def test_of_many_edits_of_one_revision_one_is_taken(api):
    path = Factory(api).path

    def edit(number):
        return api.request("PUT", path, json=SHOP | {"name": f"N{number}"}, headers={"If-Match": '"1"'})

    with ThreadPoolExecutor(6) as threads:
        answers = list(threads.map(edit, range(6)))
    assert sorted(answer.status_code for answer in answers) == [200, *[412] * 5]


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"name": None}, 'The shop has no "name"'),
        ({"jobs": []}, 'no "jobs"'),
        ({"machines": [{"id": "Saw", "calendar": "day"}]}, 'unknown calendar, "day"'),
        ({"machines": [{"id": "Saw"}, {"id": "Saw"}]}, "listed 2 times"),
        ({"machines": [{"id": "Saw", "needs": ["Ada"]}]}, "no resource"),
        ({"machines": [{"id": "Saw", "downtime": [["2037-01-05", "2037-01-01"]]}]}, "backwards"),
        ({"machnes": []}, 'did you mean "machines"'),
        ({"mapping": {"time_units": "hour"}}, "time_unit"),
    ],
)
def test_a_faulty_shop_is_refused_with_the_cause(api, keys, fault):
    assert fault in faults_of(api.post("/shops", json=SHOP | keys), 422)
    assert api.get("/shops").json == {"shops": []}


def test_a_run_stores_the_whole_problem_and_is_listed_as_a_trial(api):
    factory = Factory(api)
    request = {"json": {"shop": factory.id, "problem": ORDERS}, "headers": {"Idempotency-Key": "k"}}
    run = accepted(api.post("/runs", **request))
    assert factory.problem(run["id"])["machines"] == SHOP["machines"]
    factory.edit(least_run=5)
    assert accepted(api.post("/runs", **request))["id"] == run["id"]
    assert [each["id"] for each in api.get(f"{factory.path}/runs").json["runs"]] == [run["id"]]
    api.request("DELETE", f"/runs/{run['id']}")
    assert api.get(f"{factory.path}/runs").json["total"] == 0
    assert "no such shop" in faults_of(api.post("/runs", json={"shop": "0", "problem": ORDERS}), 422)


def test_an_export_is_read_as_the_shop_remembers_and_gets_its_hours(api):
    factory = Factory(api)
    accepted(api.post("/runs", **files(EXPORT, shop=factory.id, mapping=json.dumps(MAPPING))))
    api.store.connection.redis.delete("hicats:mappings")
    assert api.request("PUT", factory.path, json=SHOP).json["mapping"] == MAPPING
    reading = api.post("/readings", **files(EXPORT, shop=factory.id)).json
    assert (reading["remembered"], reading["new_machines"]) == (True, ["Lathe"])
    problem = factory.problem(accepted(api.post("/runs", **files(EXPORT, shop=factory.id)))["id"])
    assert (problem["time_unit"], problem["timezone"]) == ("hour", "Europe/Berlin")
    assert (problem["machines"], problem["start"][-3:]) == (SHOP["machines"], ":00")


def test_publishing_takes_the_best_plan_as_it_is_now(api):
    factory = Factory(api)
    run = accepted(api.post("/runs", json={"shop": factory.id, "problem": ORDERS}))["id"]
    assert "no published plan" in faults_of(api.get(f"{factory.path}/plan"), 404)
    assert "no plan" in faults_of(api.post(f"{factory.path}/publish", json={"run": run}), 409)
    lease = claim(api.store)
    lease.append(plan_batch(20))
    first = factory.publish(run)
    assert factory.publish(run) == first
    lease.append(plan_batch(10))
    assert (factory.plan()["objective"], factory.plan()["run"]) == (20, run)
    second = factory.publish(run)
    assert factory.plan()["objective"] == 10
    third = factory.publish(publication=first)
    assert factory.plan()["objective"] == 20
    listed = api.get(f"{factory.path}/publications").json["publications"]
    assert [each["id"] for each in listed] == [third, second, first]
    assert api.get(f"{factory.path}/plan?publication={second}").json["objective"] == 10


def test_the_floors_run_stays_and_an_earlier_plan_outlives_its_run(api):
    factory = Factory(api)
    run = factory.trial()
    first = factory.publish(run)
    assert "North hall" in faults_of(api.request("DELETE", f"/runs/{run}"), 409)
    factory.publish()
    assert api.request("DELETE", f"/runs/{run}").status_code == 204
    factory.publish(publication=first)
    assert factory.times(factory.replan(30))["B", 2] == (180, 240)


def test_a_replan_takes_the_shops_edits_and_keeps_what_the_plan_was_given(api):
    factory = Factory(api, SHOP | {"resources": [{"id": "Ada"}]})
    factory.publish(factory.trial(ORDERS | {"machines": [{"id": "Saw", "capacity": 2}]}))
    evening = ["2037-01-05T14:00", "2037-01-05T16:00"]
    factory.publish(factory.replan(0, overtime=[{"machine": "Saw", "from": evening[0], "to": evening[1]}]))
    service = {"id": "Mill", "calendar": "days", "downtime": [["2037-01-05T07:00", "2037-01-05T08:00"]]}
    factory.edit(machines=[SHOP["machines"][0], service, {"id": "Lathe"}], resources=[])
    export = ORDERS | {"machines": [{"id": "Saw"}, {"id": "Lathe", "capacity": 3}]}
    run = factory.replan(30, problem=export)
    assert factory.problem(run)["machines"] == [
        {"id": "Saw", "capacity": 2, "calendar": "days", "overtime": [evening]},
        service,
        {"id": "Lathe", "capacity": 3},
    ]
    assert "resources" not in factory.problem(run)
    assert factory.times(run)["A", 2][0] >= 120
    factory.publish(run)
    factory.edit(machines=SHOP["machines"])
    assert factory.times(factory.replan(40))["A", 1] == (0, 60)
    assert "downtime" not in factory.problem(factory.replan(40))["machines"][1]


def test_a_plan_made_without_the_shop_gets_its_hours_in_the_next_replan(api):
    factory = Factory(api)
    jobs = [{"id": "A", "operations": [step("Saw", 9), step("Mill", 1)]}]
    factory.publish(api.solved({"time_unit": "hour", "start": ORDERS["start"], "jobs": jobs}))
    assert factory.times(factory.replan(0)) == {("A", 1): (0, 25), ("A", 2): (25, 26)}
    assert accepted(api.post(f"{factory.path}/replan"))["name"] == "Untitled, replan 1"


def test_the_next_days_export_is_replanned_as_the_shop_reads_it(api):
    factory = Factory(api, SHOP | {"mapping": MAPPING})
    factory.publish()
    factory.report("done", "A", 1, at=50)
    changes = json.dumps({"now": 50, "export_lists": "open", "settings": QUICK})
    run = api.solve(api.post(f"{factory.path}/replan", **files(EXPORT, changes=changes)))
    assert run["shop"] == factory.id
    assert factory.times(run["id"]) == {("A", 1): (0, 50), ("A", 2): (50, 170), ("B", 1): (60, 150)}
    child = accepted(api.post(f"/runs/{run['id']}/replan", **files(EXPORT, changes=changes)))
    assert child["basis"] == run["basis"]


def test_limits_are_refused_with_their_figures(api, monkeypatch):
    factory = Factory(api)
    factory.publish()
    for name in ("MOST_SHOPS", "MOST_REPORTS"):
        monkeypatch.setattr(limits, name, 1)
    assert "limit of 1 shops" in faults_of(api.post("/shops", json=SHOP), 409)
    factory.report("done", "A", 1)
    refused = api.post(f"{factory.path}/reports", json={"machine": "Saw", "state": "down"})
    assert "Replan, and publish" in faults_of(refused, 409)
    assert "2 MB" in faults_of(api.request("PUT", factory.path, json=SHOP | {"name": "x" * 2_100_000}), 413)


def test_the_floors_token_may_report_and_read_and_nothing_else(api, redis_url):
    factory = Factory(api)
    run = factory.trial()
    factory.publish(run)
    guarded = Api(redis_url, {"f" * 16: "floor", "v" * 16: "viewer"})
    floor, viewer = ({"headers": {"Authorization": f"Bearer {letter * 16}"}} for letter in "fv")
    reports, down = f"{factory.path}/reports", {"machine": "Saw", "state": "down"}
    assert guarded.post(reports, json=down, **viewer).status_code == 403
    report = guarded.post(reports, json=down, **floor).json["id"]
    assert guarded.get(f"{factory.path}/plan", **floor).json["reports"][0]["id"] == report
    assert guarded.request("DELETE", f"{reports}/{report}", **floor).status_code == 204
    ids = {"shop_id": factory.id, "run_id": run}
    for rule in guarded.site.application.url_map.iter_rules():
        if not rule.endpoint.startswith(("reports.", "sign_in.")):
            _, path = rule.build({name: ids.get(name, "1") for name in rule.arguments})
            for method in rule.methods - {"GET", "HEAD", "OPTIONS"}:
                assert guarded.site.open(path, method=method, **floor).status_code == 403, rule


def test_the_shop_remembers_what_its_export_lists_and_that_unusable_rows_are_left_out(api):
    heading, unusable = "Order,Step,Machine,Time (min)\n", "B,10,,5\n"
    monday = f"{heading}A,10,Saw,60\nA,20,Mill,30\n{unusable}"
    factory = Factory(api, SHOP | {"start": "2037-01-05T06:00", "export_lists": "open"})
    first = files(monday, shop=factory.id, mapping='{"skip_unusable_rows": true}', generations=0)
    factory.publish(api.solve(api.post("/runs", **first))["id"])

    changes = '{"now": 10, "settings": {"generations": 0}}'
    tuesday = files(f"{heading}A,20,Mill,30\n{unusable}", changes=changes)
    replan = api.solve(api.post(f"{factory.path}/replan", **tuesday))
    assert "Left out: 1 row" in replan["notes"][0]
    assert factory.times(replan["id"])["A", 2] == (10, 40)
    assert (
        "1 row can't be used"
        in api.site.post("/view/reading", **files(monday, shop=factory.id)).json["markup"]
    )
    assert '"open" selected' in api.site.get(factory.path).text
    assert "can't be used" in faults_of(api.post("/runs", **files(monday)), 422)
