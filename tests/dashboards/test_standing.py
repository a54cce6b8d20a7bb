from datetime import UTC, datetime, timedelta

import pytest

from hicats_dashboards.standing import run_list, standing

RUN = {
    "state": "running",
    "phase": None,
    "plan": None,
    "stop_requested": False,
    "attempts": 0,
    "ended_by": None,
}


@pytest.mark.parametrize(
    ("run", "label", "words"),
    [
        ({"state": "queued"}, "Waiting", "starts as soon as"),
        ({"state": "queued", "attempts": 1}, "Waiting", "goes on as soon as"),
        ({"phase": "compiling"}, "Getting ready", "does not count as search time"),
        ({"phase": "searching"}, "Searching", "first plan"),
        ({"phase": "searching", "stop_requested": True}, "Stopping", "will be kept"),
        ({"state": "stopped", "stop_requested": True}, "Stopped", "before it had a plan"),
        ({"state": "finished", "plan": 4, "ended_by": "bound"}, "Finished", "No better plan exists"),
        ({"state": "finished", "plan": 4, "ended_by": "time_limit"}, "Finished", "best plan found"),
        ({"state": "failed", "plan": 4}, "Failed", "last plan before"),
    ],
)
def test_each_state_is_explained(run, label, words):
    found = standing(RUN | run)
    assert found.label == label
    assert words in found.detail


@pytest.mark.parametrize(
    ("minutes", "age"), [(0, "just now"), (5, "5 min ago"), (150, "2 h ago"), (5000, "3 days ago")]
)
def test_the_list_says_how_old_a_run_is(minutes, age):
    submitted = (datetime.now(UTC) - timedelta(minutes=minutes)).isoformat()
    run = RUN | {"id": "1", "name": "A", "jobs": 1, "machines": 1, "submitted_at": submitted}
    assert f">{age}<" in run_list([run], total=1)
