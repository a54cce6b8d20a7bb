"""The errors that the store raises on purpose."""


class UnknownRunError(LookupError):
    """There is no run with this id."""


class RunGoingError(Exception):
    """The run has not ended."""


class QueueFullError(Exception):
    """As many runs wait as are allowed to."""

    def __str__(self) -> str:
        return "Too many runs are waiting. Stop some, or try again later."
