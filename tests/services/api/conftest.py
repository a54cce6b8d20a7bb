"""The application in the test's process, and a server for the tests that need sockets."""

import pytest

from tests.services.api.in_process import Api
from tests.services.stack import new_cluster


@pytest.fixture
def api(redis_url):
    return Api(redis_url)


@pytest.fixture(scope="module")
def server():
    """A Redis and `hicats api`, as `server.process`, with no worker."""
    with new_cluster() as cluster:
        cluster.process = cluster.start_api()
        yield cluster
