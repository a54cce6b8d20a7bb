"""Processes that answer heavy requests, so that the gevent loop only ever waits."""

import os
import sys
from contextlib import nullcontext, suppress
from typing import Any

import gevent
from gevent.lock import BoundedSemaphore
from gevent.subprocess import PIPE, Popen

from hicats_api import frames

MOST_HELPERS = 4
MOST_ON_BIG_WORK = 2
MOST_SECONDS = 120


class HelperDiedError(Exception):
    """A helper crashed, or was ended for taking too long, before it answered."""


class HelperPool:
    """Helpers that are started ahead of need and then kept. Big work never takes all of them."""

    def __init__(self, redis_url: str) -> None:
        self._environment = os.environ | {"HICATS_REDIS_URL": redis_url}
        self._any_work = BoundedSemaphore(MOST_HELPERS)
        self._big_work = BoundedSemaphore(MOST_ON_BIG_WORK)
        self._idle: list[Popen] = []
        self._busy: set[Popen] = set()

    def warm_up(self) -> None:
        """Wait until a first helper answers."""
        environ = {"REQUEST_METHOD": "OPTIONS", "PATH_INFO": "/healthz", "wsgi.url_scheme": "http"}
        self.ask(environ | {"HTTP_HOST": "localhost"}, b"", big=False)

    def ask(self, environ: dict[str, str], body: bytes, *, big: bool) -> tuple[dict[str, Any], bytes]:
        """Have a helper answer this WSGI request. Returns the status and headers, and the body."""
        with self._big_work if big else nullcontext(), self._any_work:
            helper = self._take()
            try:
                with gevent.Timeout(MOST_SECONDS, TimeoutError):
                    frames.send(helper.stdin, environ, body)
                    answer = frames.receive(helper.stdout)
            except (EOFError, OSError) as error:
                _end(helper)
                raise HelperDiedError from error
            finally:
                self._busy.discard(helper)
            self._idle.append(helper)
            return answer

    def close(self) -> None:
        """End every helper."""
        for helper in [*self._idle, *self._busy]:
            helper.kill()

    def _take(self) -> Popen:
        """The helper used last, whose caches are warm. A spare starts, ready for the next request."""
        self._idle = [helper for helper in self._idle if helper.poll() is None]
        helper = self._idle.pop() if self._idle else self._start()
        self._busy.add(helper)
        if not self._idle and len(self._busy) < MOST_HELPERS:
            self._idle.insert(0, self._start())
        return helper

    def _start(self) -> Popen:
        command = [sys.executable, "-P", "-m", "hicats_api.helper_process"]
        return Popen(command, stdin=PIPE, stdout=PIPE, env=self._environment)


def _end(helper: Popen) -> None:
    helper.kill()
    helper.wait()
    helper.stdout.close()
    with suppress(OSError):
        helper.stdin.close()
