"""A helper: the same application, answering one request at a time over its standard input and output."""

import os
import signal
import sys
from contextlib import suppress
from io import BytesIO

from flask import Response

from hicats_api import frames
from hicats_api.app import create_app


def main() -> None:
    """Answer requests until the API closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever a library prints must not end up in an answer.
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    app = create_app(os.environ["HICATS_REDIS_URL"])
    with suppress(EOFError, BrokenPipeError):
        while True:
            environ, body = frames.receive(sys.stdin.buffer)
            environ |= {
                "wsgi.input": BytesIO(body),
                "wsgi.errors": sys.stderr,
                "CONTENT_LENGTH": str(len(body)),
            }
            response = Response.from_app(app, environ, buffered=True)
            frames.send(
                answers, {"status": response.status, "headers": list(response.headers)}, response.data
            )


if __name__ == "__main__":
    main()
