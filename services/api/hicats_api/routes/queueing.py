"""Queueing the run that a request asks for, once however often it is sent."""

import json
from collections.abc import Callable
from hashlib import sha256

from flask import Response, request, url_for

from hicats_api.context import services, store
from hicats_api.contract.schemas import respond
from hicats_api.routes import uploads
from hicats_api.routes.submission import RunRequest
from runlog.state import Run


def queue_once(owner_id: str, read: Callable[[], RunRequest]) -> Response:
    """Answer with the run that this request made before, or else read it and queue a new one."""
    key = request.headers.get("Idempotency-Key")
    same = _fingerprint(owner_id) if key else None
    if key and same and (earlier := store().requested(key, same)):
        return queued(earlier)
    problem, settings, name, origin, basis, upload = read()
    if upload:
        uploads.remember(upload, basis.shop if basis else None)
    run = store().submit(
        problem,
        settings,
        name,
        key,
        origin=origin,
        basis=basis,
        most_queued=services().policy.limits.queued_runs,
        # A parent's plan or a shop may change between two tries, and with it the run.
        fingerprint=same if origin or basis else None,
    )
    return queued(run)


def queued(run: Run) -> Response:
    """The answer for a run that now waits for a worker."""
    services().queue.wake_worker()
    response = respond(run, 202)
    response.location = url_for("runs.get_run", run_id=run.id)
    return response


def _fingerprint(owner_id: str) -> str:
    if request.mimetype != "multipart/form-data":
        return sha256(owner_id.encode() + request.get_data()).hexdigest()
    # A multipart body has a new boundary each time.
    parts: list[object] = [owner_id, sorted(request.form.items())]
    for _, file in request.files.items(multi=True):
        parts.append(sha256(file.read()).hexdigest())
        file.seek(0)
    return sha256(json.dumps(parts).encode()).hexdigest()
