"""Reading a run's plans: earlier ones, one machine's, why they are so, and how two differ."""

from tests.services.api.in_process import faults_of
from tests.services.shops import TINY_SHOP, hard_shop


def test_each_kept_plan_can_be_fetched_and_explained(api):
    run_id = api.solved(hard_shop(6, 6))
    plans = api.get(f"/runs/{run_id}/plans").json["plans"]
    assert plans[-1]["id"] == api.get(f"/runs/{run_id}").json["plan"]
    assert plans[0]["objective"] > plans[-1]["objective"]
    for plan in plans:
        rows = api.get(f"/runs/{run_id}/schedule?plan={plan['id']}").json["operations"]
        why = api.get(f"/runs/{run_id}/explanation?plan={plan['id']}").json
        assert max(row["end"] for row in rows) == why["critical_chain"][-1]["end"] == plan["makespan"]


def test_a_machine_gets_its_own_list(api):
    schedule = f"/runs/{api.solved(TINY_SHOP)}/schedule"
    rows = api.get(f"{schedule}?machine=Mill").json["operations"]
    assert [(row["job"], row["machine"], row["start"]) for row in rows] == [
        ("B", "Mill", 1),
        ("A", "Mill", 5),
    ]
    table = api.get(f"{schedule}?machine=Saw&format=csv")
    assert [line.split(",")[2] for line in table.text.splitlines()] == ["machine", "Saw", "Saw"]
    assert "Two-orders-Saw.csv" in table.headers["Content-Disposition"]
    assert 'did you mean "Mill"' in faults_of(api.get(f"{schedule}?machine=Mil"), 404)
    assert "csv" in faults_of(api.get(f"{schedule}?machine=Mill&format=xlsx"), 422)


def test_a_plan_and_an_order_are_explained(api):
    explanation = f"/runs/{api.solved(TINY_SHOP)}/explanation"
    plan = api.get(explanation).json
    assert (plan["bottleneck"]["machine"], [load["work"] for load in plan["loads"]]) == ("Mill", [4, 6])
    assert [(row["job"], row["step"]) for row in plan["critical_chain"]] == [("B", 1), ("B", 2), ("A", 2)]
    order = api.get(f"{explanation}?job=A").json
    pieces = [(piece["kind"], piece["length"], piece["jobs"]) for piece in order["pieces"]]
    assert pieces == [("queue", 1, ["B"]), ("work", 3, []), ("queue", 1, ["B"]), ("work", 2, [])]
    assert (order["lead_time"], order["end_alone"]) == (7, 5)
    assert '"Z"' in faults_of(api.get(f"{explanation}?job=Z"), 404)


def test_a_comparison_goes_from_the_other_run_to_this_one(api):
    before = api.solved(TINY_SHOP)
    after = api.solved({"jobs": TINY_SHOP["jobs"][:1]})
    found = api.get(f"/runs/{after}/comparison?with={before}").json
    assert (found["before"]["finish"], found["after"]["finish"], found["dropped"]) == (7, 5, ["B"])
    assert [(order["after"]["job"], order["shift"]) for order in found["orders"]] == [("A", -2)]
    assert [(move["before"]["start"], move["after"]["start"]) for move in found["moves"]] == [(5, 3), (1, 0)]
    assert "no plan yet" in faults_of(api.get(f"/runs/{after}/comparison?with={api.submit(TINY_SHOP)}"), 404)
