"""What the pages about shops show, and to whom."""

import io
import re

import pytest

from jsp.writers import template_workbook
from tests.services.api.factory import ORDERS, QUICK, SHOP, Factory
from tests.services.api.in_process import Api

TOKENS = {"viewer-token-for-tests": "viewer", "floor-token-for-tests": "floor"}


def bar(api, run):
    return api.site.get(f"/runs/{run}/view/publishing").json["markup"]


def test_a_plan_and_its_report_say_so_if_no_machine_ever_closes(api):
    restless, in_shifts = api.solved(ORDERS | {"time_unit": "minute"}), Factory(api).trial()
    for run, warned in (restless, True), (in_shifts, False):
        assert ("never close" in api.site.get(f"/runs/{run}/view/plan").text) is warned
        assert ("never close" in api.get(f"/runs/{run}/schedule?format=html").text) is warned


def test_a_run_says_where_it_stands_in_its_shop(api):
    factory = Factory(api)
    first, second, third = factory.trial(), factory.trial(), factory.trial()
    assert "A trial" in bar(api, first)
    factory.publish(first)
    assert "Published." in bar(api, first)
    assert "<button" not in bar(api, first)
    assert "was published after this trial began" in bar(api, second)
    factory.publish(second)
    assert "Published earlier." in bar(api, first)
    lists = api.site.get(f"{factory.path}/view/plans").json["markup"]
    assert re.findall(r"/runs/(\w+)", lists) == [third, first]

    api.request("DELETE", factory.path)
    assert bar(api, first) == ""
    assert api.site.get(f"/runs/{first}").status_code == 200


def test_a_trial_says_so_if_it_would_undo_a_later_published_plan(api):
    def replan(run):
        return api.solve(api.post(f"/runs/{run}/replan", json={"now": 0, "settings": QUICK}))["id"]

    factory = Factory(api)
    factory.publish(old := factory.trial())
    factory.publish(new := factory.replan(0))
    for run, warned in (replan(replan(old)), True), (replan(replan(new)), False), (factory.trial(), False):
        assert ("does not start from" in bar(api, run)) is warned


def test_public_holidays_close_the_calendars_that_an_export_brings(api):
    factory, export = (
        Factory(api, SHOP | {"public_holidays": "DE"}),
        ORDERS | {"calendars": SHOP["calendars"]},
    )
    first = factory.trial(export)
    factory.publish(first)
    for run in first, factory.replan(30, problem=export):
        assert "2037-10-03" in factory.problem(run)["calendars"][0]["holidays"]
    assert api.get(f"/runs/{run}").json["notes"] == []


@pytest.mark.parametrize("token", TOKENS)
def test_those_who_cannot_write_get_no_buttons_that_do(api, redis_url, token):
    factory = Factory(api)
    factory.publish()
    factory.publish()
    paths = ["/", "/shops", factory.path, f"{factory.path}/edit", f"{factory.path}/view/plans"]
    paths.append(f"/runs/{factory.trial()}/view/publishing")
    writing = ["Choose files", "From a workbook", "Promise a date", ">Save<", "Publish again", ">Publish<"]

    def shown(client, **options):
        answers = [client.site.get(path, **options) for path in paths]
        assert {answer.status_code for answer in answers} == {200}
        text = "".join(answer.json["markup"] if answer.is_json else answer.text for answer in answers)
        return [words for words in writing if words in text]

    assert shown(api) == writing
    assert shown(Api(redis_url, TOKENS), headers={"Authorization": f"Bearer {token}"}) == []


def test_the_shop_of_any_workbook_can_be_loaded_and_other_files_are_refused(api):
    def load(data):
        file = {"file": (io.BytesIO(data), "mine.xlsx")}
        return api.site.post("/view/shop-workbook", data=file, headers={"Accept": "application/json"})

    assert ["Bench", "Days", "3", "", "", "", ""] in load(template_workbook()).json["tables"]["Machines"]
    refused = load(b"Dear diary")
    assert refused.status_code == 422
    assert "mine.xlsx is not a shop's workbook" in refused.json["faults"][0]
