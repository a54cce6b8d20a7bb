"""Reading a request's files, with the mapping that the planner gives or gave before."""

import json
from contextlib import suppress
from typing import Any, NamedTuple

from flask import request

from hicats_api.context import shops, store
from jsp.model.errors import InputError
from jsp.model.problem import Shop
from jsp.model.wording import count
from jsp.readers import Reading, parse_mapping, read_uploads
from runlog import keys
from runlog.errors import UnknownShopError
from runlog.shops.state import ShopState


class Upload(NamedTuple):
    """What came of the files, and the mapping that was used."""

    reading: Reading
    mapping: dict[str, Any]
    remembered: bool

    @property
    def notes(self) -> tuple[str, ...]:
        """What a plan of these files lacks."""
        account = self.reading.account
        if not account.unusable_count:
            return ()
        rows = count(account.unusable_count, "row")
        return (f"Left out: {rows} of the export that can't be used. The first: {account.unusable_rows[0]}",)


def named_shop(shop_id: str | None) -> ShopState | None:
    """The shop that a request names, if it names one."""
    try:
        return shops().shop(shop_id) if shop_id else None
    except UnknownShopError:
        raise InputError("There is no such shop.") from None


def read_files(shop: Shop | None = None) -> Upload:
    """Read this request's `file` parts, for this shop or the one in its field `shop`."""
    if shop is None and (named := named_shop(request.form.get("shop"))):
        shop = shops().definition(named)
    files = [(file.filename or "the upload", file.read()) for file in request.files.getlist("file")]
    if not files:
        raise InputError("No file was sent. Attach one or more as `file`, each with a file name.")
    if given := request.form.get("mapping"):
        mapping = parse_mapping(given)
        return Upload(
            read_uploads(files, mapping, shop), mapping.model_dump(mode="json", exclude_unset=True), False
        )
    if shop and shop.mapping:
        return Upload(read_uploads(files, shop.mapping, shop), shop.mapping, True)
    reading = read_uploads(files, None, shop)
    signature = reading.account.signature
    if signature and (stored := store().connection.redis.hget(keys.MAPPINGS, signature)):
        remembered = json.loads(stored)
        return Upload(read_uploads(files, remembered, shop), remembered, True)
    return Upload(reading, {}, False)


def remember(upload: Upload, shop_id: str | None) -> None:
    """Keep the mapping of an upload that worked for its shop, and for later files with its headings.

    An empty one forgets.
    """
    account, redis = upload.reading.account, store().connection.redis
    if shop_id and account.signature:
        # A shop's export has such rows every day. Its page and its replans' notes still name them.
        skipping = {"skip_unusable_rows": True} if account.skip_unusable_rows else {}
        mapping = account.remember | skipping
        with suppress(UnknownShopError):  # A run outlives its shop.
            shops().revise(shop_id, lambda shop: shop.model_copy(update={"mapping": mapping}))
    if account.signature and account.remember:
        redis.hset(keys.MAPPINGS, account.signature, json.dumps(account.remember))
    elif account.signature:
        redis.hdel(keys.MAPPINGS, account.signature)
