"""What keeps other web sites away from a server that has no login."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

# Plotly and Swagger UI write style rules; nothing needs inline scripts.
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
)


def register(app: Flask, *, loopback: bool) -> None:
    """Refuse foreign origins, and foreign host names too if the server listens on loopback."""
    if loopback:
        app.before_request(_refuse_foreign_host)
    app.before_request(_refuse_foreign_origin)
    app.after_request(_add_security_headers)


def _is_loopback(host: str) -> bool:
    """Whether this name or address can only mean this machine."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _refuse_foreign_host() -> None:
    """Else a site could point its own name at 127.0.0.1, and count as the same origin."""
    try:
        host = urlsplit(f"//{request.host}").hostname
    except ValueError:
        host = None
    if not _is_loopback(host or ""):
        abort(403, "This server answers only as localhost or a loopback address.")


def _refuse_foreign_origin() -> None:
    if request.origin is not None and request.origin.partition("://")[2].lower() != request.host.lower():
        abort(403, "Requests from other web sites are refused.")


def _add_security_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
    response.headers.setdefault("X-Content-Type-Options", "nosniff")
    response.headers.setdefault("Cache-Control", "no-store")
    return response
