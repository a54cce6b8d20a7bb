"""Runs and shops that something refers to, and that may have been deleted since."""

from hicats_api.context import shops, store
from runlog.errors import UnknownRunError, UnknownShopError
from runlog.shops.state import ShopState
from runlog.state import Run


def surviving_run(run_id: str | None) -> Run | None:
    """The run, if it is still there."""
    try:
        return store().run(run_id) if run_id else None
    except UnknownRunError:
        return None


def surviving_shop(shop_id: str | None) -> ShopState | None:
    """The shop, if it is still there."""
    try:
        return shops().shop(shop_id) if shop_id else None
    except UnknownShopError:
        return None
