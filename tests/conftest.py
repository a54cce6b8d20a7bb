"""The real stack for any test that needs it, and the rule that no test is skipped."""

import tempfile
from pathlib import Path

import pytest

from tests.services.stack import Cluster, Stack


@pytest.fixture(scope="session")
def running_stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack")) as stack:
        stack.wait_for_worker()
        yield stack


@pytest.fixture
def stack(running_stack):
    """`hicats up` with one warm worker, shared by all tests. Runs that a test leaves going are stopped."""
    yield running_stack
    runs = running_stack.get("/runs").json()["runs"]
    going = [run["id"] for run in runs if not run["ended_at"]]
    for run_id in going:
        running_stack.post(f"/runs/{run_id}/stop")
    for run_id in going:
        running_stack.ended(run_id)


@pytest.fixture
def cluster():
    """A Redis of the test's own, on which it starts the API and workers as it needs them."""
    # Not `tmp_path`, which can be too long for a socket.
    with tempfile.TemporaryDirectory(prefix="hicats-", dir="/tmp") as folder:
        cluster = Cluster(Path(folder))
        try:
            cluster.start_redis()
            yield cluster
        finally:
            cluster.close()


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nA skipped test checks nothing, so it counts as a failure.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
