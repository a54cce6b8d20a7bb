"""Running a view in a subprocess."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from flask import Response, abort, request

from hicats_api.context import services, store
from hicats_api.offload.pool import MOST_SECONDS, ProcessDiedError

BIG_BYTES = 100_000
BIG_OPERATIONS = 3_000
_OFFLOADED = "hicats.offloaded"

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def off_loop(view: Callable[Arguments, Answer]) -> Callable[Arguments, Answer | Response]:
    """Run this view in a subprocess, where neither its work nor its crash touches any live stream."""

    @wraps(view)
    def forward(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer | Response:
        pool = services().pool
        if pool is None:
            return view(*args, **kwargs)
        body = request.get_data()
        # A chunked body is cut off at the limit, not refused.
        if len(body) == request.max_content_length:
            abort(413)
        # Found out here, a frozen Redis costs all requests one timeout together, not one each in the queue.
        store().connection.redis.ping()
        try:
            head, content = pool.ask(_portable_environ(), body, big=_is_big(body, kwargs))
        except ProcessDiedError:
            cause = f"crashed or took more than {MOST_SECONDS} seconds"
            if request.mimetype == "multipart/form-data":
                abort(422, f"Reading this {cause}. The file may be damaged: save it again, or as CSV.")
            abort(500, f"Preparing this answer {cause}.")
        return Response(content, head["status"], [(name, value) for name, value in head["headers"]])

    return forward


def is_offloaded() -> bool:
    """Whether this is the subprocess's part of a request."""
    return _OFFLOADED in request.environ


def _portable_environ() -> dict[str, str]:
    return {_OFFLOADED: "yes"} | {
        name: value
        for name, value in request.environ.items()
        if isinstance(value, str) and name != "HTTP_TRANSFER_ENCODING"
    }


def _is_big(body: bytes, view_arguments: dict[str, Any]) -> bool:
    run_id = view_arguments.get("run_id")
    return len(body) > BIG_BYTES or (run_id is not None and store().run(run_id).operations > BIG_OPERATIONS)
