"""Answering with a live stream of events."""

from flask import Response, abort, request

from hicats_api.context import services
from hicats_api.contract.queries import EventsQuery
from hicats_api.contract.validation import validate
from hicats_api.live.event_stream import Source


def event_stream(source: Source, *, from_first: bool) -> Response:
    """The events after the one that the request names. If it names none, all of them, or those to come."""
    named = request.headers.get("Last-Event-ID") or request.args.get("after")
    after = validate(EventsQuery, {} if named is None else {"after": named}).after
    last, ended = position = source.position()
    if named is None and not from_first:
        after = last
    if ended and after >= last:
        return Response(status=204)  # The one answer after which a browser does not reconnect.
    streams, most = services().streams, services().policy.limits.streams
    if streams.open >= most:
        abort(429, f"This server has its limit of {most:,} live streams open. Close one, or try again later.")
    frames, leave = streams.follow(source, position, after)
    response = Response(frames, mimetype="text/event-stream", headers={"X-Accel-Buffering": "no"})
    response.call_on_close(leave)
    return response
