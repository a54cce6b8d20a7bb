"""The real stack for any test that needs it, and the rule that no test is skipped."""

from collections import Counter

import pytest

from tests.services.stack import Stack, new_cluster

SLOW_FOLDERS = ("tests/browser/", "tests/search/", "tests/services/")


@pytest.fixture(scope="session")
def running_stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack")) as stack:
        stack.wait_for_worker()
        yield stack


@pytest.fixture
def stack(running_stack):
    """`hicats up` with one warm worker, shared by all tests. What a test leaves going is stopped."""
    yield running_stack
    runs = running_stack.get("/runs").json()["runs"]
    going = [run["id"] for run in runs if not run["ended_at"]]
    for run_id in going:
        running_stack.post(f"/runs/{run_id}/stop")
    for run_id in going:
        running_stack.ended(run_id)
    for shop in running_stack.get("/shops").json()["shops"]:  # They would be on every later first page.
        running_stack.request("DELETE", f"/shops/{shop['id']}")


@pytest.fixture
def cluster():
    """A Redis of the test's own, on which it starts the API and workers as it needs them."""
    with new_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def valkey():
    with new_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def redis_7():
    with new_cluster("redis") as cluster:
        yield cluster


def emptied(cluster):
    cluster.store.connection.redis.config_set("maxmemory", 0)
    cluster.store.connection.redis.flushall()
    return cluster.store


@pytest.fixture
def store(valkey):
    """The store of an empty Valkey that no other process uses."""
    return emptied(valkey)


@pytest.fixture
def redis_url(store):
    return store.connection.url


@pytest.fixture(params=["valkey", "redis_7"])
def each_store(request):
    """The same, on the embedded Valkey and then on the system's Redis."""
    return emptied(request.getfixturevalue(request.param))


def pytest_collection_modifyitems(items):
    """Slow files first, so that no process is left with one while the others are done.

    Elsewhere the number of tests tells how slow a file is, but one browser test may take half a minute.
    """
    sizes = Counter(item.path for item in items)
    items.sort(key=lambda item: (not item.nodeid.startswith(SLOW_FOLDERS), -sizes[item.path], item.path))


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nA skipped test checks nothing, so it counts as a failure.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
