"""Letting a request in by its token or its session, and only as far as its role goes."""

from hmac import compare_digest
from urllib.parse import quote

from flask import abort, redirect, request, url_for
from werkzeug import Response
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from hicats_api.access import sessions
from hicats_api.access.identity import Identity, current_identity, set_identity
from hicats_api.context import services
from hicats_api.policy import Role

READING_METHODS = ("GET", "HEAD", "OPTIONS")
OPEN_PATHS = ("/sign-in", "/sign-out", "/healthz")
REPORTS_BLUEPRINT = "reports"
CHALLENGE = WWWAuthenticate("Bearer")


def authorize() -> Response | None:
    """Refuse the request, or send a browser to sign in, unless its sender may make it."""
    if current_identity().role:  # This is a subprocess, and the API has authorized the request.
        return None
    if not services().policy.tokens:
        set_identity(Identity("planner"))
        return None
    if request.path in OPEN_PATHS or request.path.startswith("/assets/"):
        return None
    found = _identify()
    set_identity(found)
    if found.role is None:
        return _ask_for_token()
    if request.method not in READING_METHODS:
        _require_role(found)
        if found.csrf:
            require_csrf(found.csrf, request.headers.get("X-CSRF-Token", ""))
    return None


def role_of(given: str) -> Role | None:
    """The role of a token, if it is one. Answers 429 to a client that has guessed too often."""
    tokens = services().policy.tokens
    found = next((role for token, role in tokens.items() if _same(token, given)), None)
    services().sign_in_limit.check(given, valid=found is not None)
    return found


def require_csrf(expected: str, given: str) -> None:
    """A browser sends its cookie whichever site asks it to, but only our pages know this token."""
    if not _same(expected, given):
        abort(403, "This request lacks its session's CSRF token. Reload the page, then try again.")


def _require_role(sender: Identity) -> None:
    if request.blueprint == REPORTS_BLUEPRINT:
        if not sender.may_report:
            abort(403, "A viewer can only look. This needs the floor's token, or a planner's.")
    elif not sender.may_write:
        may = "The floor can only look and report" if sender.may_report else "A viewer can only look"
        abort(403, f"{may}. This needs a planner's token.")


def _identify() -> Identity:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return Identity(role_of(token.strip()))
    session = next(iter(sessions.from_cookies()), None)
    return Identity(session.role, session.csrf) if session and not session.is_signed_out() else Identity()


def _ask_for_token() -> Response:
    if request.method == "GET" and "text/html" in request.accept_mimetypes.values():
        query = quote(request.query_string, safe="%&=+")
        wanted = quote(request.script_root + request.path) + (f"?{query}" if query else "")
        return redirect(url_for("sign_in.show_form", next=wanted), 303)
    raise Unauthorized(
        "This server needs a valid token. Sign in, or send `Authorization: Bearer TOKEN`.",
        www_authenticate=CHALLENGE,
    )


def _same(secret: str, given: str) -> bool:
    return compare_digest(secret.encode(), given.encode(errors="replace"))
