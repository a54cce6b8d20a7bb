"""Errors as RFC 9457 problem documents, or as pages for a browser."""

from http import HTTPStatus

from flask import Flask, Response, current_app, request
from redis.exceptions import OutOfMemoryError, RedisError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from hicats_api.contract.schemas import ErrorDocument
from hicats_api.pages.home import error_page
from jsp.model.errors import InputError
from jsp.readers.limits import MAX_UPLOAD_BYTES
from runlog.errors import (
    QueueFullError,
    RunGoingError,
    ShopConflictError,
    StaleShopError,
    UnknownPublicationError,
    UnknownQuestionError,
    UnknownReportError,
    UnknownRunError,
    UnknownShopError,
)

RETRY_SECONDS = {429: 10, 503: 2}

_REFUSALS: dict[type[Exception], tuple[int, str]] = {
    UnknownRunError: (404, "There is no such run."),
    UnknownQuestionError: (404, "There is no such question. An answer is kept for an hour, so ask again."),
    UnknownShopError: (404, "There is no such shop."),
    UnknownPublicationError: (404, "This shop has no such published plan, or no longer keeps it."),
    UnknownReportError: (404, "This shop has no such report."),
    StaleShopError: (
        412,
        "Someone has edited this shop since you read it. Read it again, then make your edit.",
    ),
}


def register(app: Flask) -> None:
    """Give every error one of the two forms."""
    app.register_error_handler(InputError, lambda error: _respond(422, *error.faults))
    for kind in _REFUSALS:
        app.register_error_handler(kind, lambda error: _respond(*_REFUSALS[type(error)]))
    for kind in (RunGoingError, ShopConflictError):
        app.register_error_handler(kind, lambda error: _respond(409, str(error)))
    app.register_error_handler(QueueFullError, lambda error: _respond(429, str(error)))
    app.register_error_handler(RequestEntityTooLarge, _too_large)
    app.register_error_handler(RedisError, _store_away)
    app.register_error_handler(HTTPException, _http_error)


def _respond(status: int, *faults: str) -> Response:
    title, detail = HTTPStatus(status).phrase, "\n".join(faults)
    if request.path.startswith(("/api/", "/healthz", "/metrics")):
        document = ErrorDocument(title=title, status=status, detail=detail, faults=faults)
        response = Response(document.model_dump_json(), status, content_type="application/problem+json")
    else:
        response = error_page(status, title, detail)
    if status in RETRY_SECONDS:
        response.headers["Retry-After"] = RETRY_SECONDS[status]
    return response


def _too_large(error: RequestEntityTooLarge) -> Response:
    if error.description != RequestEntityTooLarge.description:
        return _http_error(error)
    files, field = MAX_UPLOAD_BYTES // 10**6, current_app.config["MAX_FORM_MEMORY_SIZE"] // 1000
    return _respond(
        413, f"The request is too large. The limit is {files} MB, all files together, and {field} kB a field."
    )


def _store_away(error: RedisError) -> Response:
    run_id = (request.view_args or {}).get("run_id", "")
    current_app.logger.warning("%sRedis refused: %s", f"run {run_id}: " if run_id.isalnum() else "", error)
    if isinstance(error, OutOfMemoryError):
        return _respond(503, "The database (Redis) is full. Delete old runs, or give it more memory.")
    return _respond(503, "The database (Redis) is unavailable. Try again in a moment.")


def _http_error(error: HTTPException) -> Response:
    response = _respond(error.code or 500, error.description or error.name)
    response.headers.update([(name, value) for name, value in error.get_headers() if name != "Content-Type"])
    return response
