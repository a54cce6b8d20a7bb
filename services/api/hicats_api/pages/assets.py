"""The pages' styles, scripts and pictures."""

import gzip
from pathlib import PurePath

from flask import Blueprint, Response, abort, request

from hicats_dashboards.assets import asset_files, asset_version, compressed_asset

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

blueprint = Blueprint("assets", __name__)


@blueprint.get("/assets/<version>/<path:name>")
def asset(version: str, name: str) -> Response:
    """A style sheet, script or picture."""
    if name not in asset_files():
        abort(404)
    response = gzipped(compressed_asset(name), _MEDIA_TYPES[PurePath(name).suffix])
    response.headers["Cache-Control"] = (
        "max-age=31536000, immutable" if version == asset_version() else "no-cache"
    )
    return response


def gzipped(packed: bytes, media_type: str) -> Response:
    """An answer that is kept gzipped, and unpacked only for a client that needs it so."""
    headers = {"Vary": "Accept-Encoding"}
    if not request.accept_encodings["gzip"]:
        return Response(gzip.decompress(packed), mimetype=media_type, headers=headers)
    return Response(packed, mimetype=media_type, headers=headers | {"Content-Encoding": "gzip"})
