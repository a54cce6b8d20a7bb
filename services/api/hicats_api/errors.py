"""Errors as RFC 9457 problem documents, or as pages for a browser."""

import logging
from http import HTTPStatus

from flask import Flask, Response, request
from redis.exceptions import RedisError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from hicats_api.pages import error_page
from hicats_api.schemas import ErrorDocument
from jsp.model.errors import InputError
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.store import UnknownRunError

log = logging.getLogger(__name__)


def register(app: Flask) -> None:
    """Give every error one of the two forms."""
    app.register_error_handler(InputError, lambda error: _respond(422, *error.faults))
    app.register_error_handler(UnknownRunError, lambda _: _respond(404, "There is no such run."))
    app.register_error_handler(RequestEntityTooLarge, _too_large)
    app.register_error_handler(RedisError, _store_away)
    app.register_error_handler(HTTPException, _http_error)


def _respond(status: int, *faults: str) -> Response:
    title, detail = HTTPStatus(status).phrase, "\n".join(faults)
    if not request.path.startswith(("/api/", "/healthz")):
        return error_page(status, title, detail)
    document = ErrorDocument(title=title, status=status, detail=detail, faults=faults)
    return Response(document.model_dump_json(), status, content_type="application/problem+json")


def _too_large(_: RequestEntityTooLarge) -> Response:
    return _respond(
        413, f"The request is too large. The limit is {MAX_UPLOAD_BYTES // 10**6} MB, all files together."
    )


def _store_away(error: RedisError) -> Response:
    log.warning("Redis is unavailable: %s", error)
    response = _respond(503, "The database (Redis) is unavailable. Try again in a moment.")
    response.headers["Retry-After"] = "2"
    return response


def _http_error(error: HTTPException) -> Response:
    response = _respond(error.code or 500, error.description or error.name)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response
