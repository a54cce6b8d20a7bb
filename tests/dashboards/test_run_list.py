from datetime import UTC, datetime, timedelta

import pytest

from hicats_dashboards.run_list import age, worker_list
from tests.dashboards.reading import table_rows


@pytest.mark.parametrize(
    ("minutes", "said"), [(0, "just now"), (5, "5 min ago"), (150, "2 h ago"), (5000, "3 days ago")]
)
def test_a_runs_age_is_rounded(minutes, said):
    assert age({"submitted_at": (datetime.now(UTC) - timedelta(minutes=minutes)).isoformat()}) == said


def test_workers_show_their_run_and_heartbeat_and_the_queue_its_waits():
    def worker(name, state, heartbeat_age, run=None):
        facts = {"name": name, "state": state, "heartbeat_age": heartbeat_age, "threads": 2}
        return facts | {"run": run, "run_name": run and "Week 2"}

    workers = [worker("a", "busy", 0.4, "1"), worker("b", "busy", 1.6, "1"), worker("c", "silent", 42.5)]
    waiting = {"run": "2", "name": "Rush", "ahead": 0, "waited_seconds": 130.2, "expected_seconds": 0.3}
    markup = worker_list(workers, [waiting], queued=120)
    assert table_rows(markup) == [
        ["a", "Busy", "Week 2 with 1 other worker", "2", "0 s ago"],
        ["b", "Busy", "Week 2 with 1 other worker", "2", "1 s ago"],
        ["c", "Silent", "–", "2", "42 s ago"],
        ["1", "Rush", "2 min", "1 s"],
    ]
    assert "120 runs waiting" in markup
