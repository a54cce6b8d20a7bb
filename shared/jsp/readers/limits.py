"""How much the readers take. Input past a limit is refused before the work that it would cause."""

from jsp.model.errors import InputError

MAX_UPLOAD_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 10_000_000
MAX_SHOP_ROWS = 50_000
MAX_ROWS = 500_000
MAX_COLUMNS = 16_384
MAX_JSON_DEPTH = 32


def require_within(count: int, limit: int, what: str, where: str) -> None:
    """Refuse `where` if it has more than `limit` of `what`."""
    if count > limit:
        raise InputError(f"{where}: more than the limit of {limit:,} {what}.")
