"""The route for monitors."""

from flask import Blueprint, Response

from hicats_api.context import services
from hicats_api.schemas import Health, respond

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def get_health() -> Response:
    """Say whether Redis answers, and how many workers are ready."""
    return respond(Health(workers=services().queue.count_workers()))
