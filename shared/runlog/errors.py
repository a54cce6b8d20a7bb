"""The errors that the store raises on purpose."""

from jsp.model.errors import InputError


class UnknownRunError(LookupError):
    """There is no run with this id."""


class UnknownQuestionError(LookupError):
    """There is no question with this id, or no longer."""


class UnknownShopError(LookupError):
    """There is no shop with this id."""


class UnknownPublicationError(LookupError):
    """The shop has no published plan with this id, or no longer keeps it."""


class UnknownReportError(LookupError):
    """The shop has no report with this id."""


class StaleShopError(Exception):
    """The shop was edited since it was read."""


class ShopConflictError(Exception):
    """The shop's state does not allow this. The message says why."""


class KeyReusedError(InputError):
    """An idempotency key came with another request than at first."""

    def __init__(self) -> None:
        super().__init__("This Idempotency-Key was already used for a different request.")


class RunGoingError(Exception):
    """The run has not ended."""


class QueueFullError(Exception):
    """As many runs wait as are allowed to."""

    def __str__(self) -> str:
        return "Too many runs are waiting. Stop some, or try again later."
