"""Who is asking. It is kept in the WSGI environment, so that it goes along to a subprocess."""

from typing import NamedTuple

from flask import request

from hicats_api.policy import Role

_ROLE, _CSRF = "hicats.role", "hicats.csrf"


class Identity(NamedTuple):
    """`role` is None for an anonymous client. `csrf` is set for a browser that has signed in."""

    role: Role | None = None
    csrf: str | None = None

    @property
    def may_write(self) -> bool:
        """Whether the sender may start, change and delete runs."""
        return self.role == "planner"

    @property
    def may_report(self) -> bool:
        """Whether the sender may report from the floor, and undo a report."""
        return self.role in ("planner", "floor")


def current_identity() -> Identity:
    """Who sent this request."""
    return Identity(request.environ.get(_ROLE), request.environ.get(_CSRF))


def set_identity(found: Identity) -> None:
    """Note who sent this request."""
    request.environ.update({_ROLE: found.role, _CSRF: found.csrf})
