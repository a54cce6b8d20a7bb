"""Tell what each file is, and hand it to its reader."""

import re
from collections.abc import Sequence
from typing import Any

from jsp.model.errors import InputError
from jsp.model.problem import Shop
from jsp.readers.account import Account, FileAccount
from jsp.readers.formats.delimited import read_delimited
from jsp.readers.formats.encodings import decode
from jsp.readers.formats.grid import Grid
from jsp.readers.formats.json_text import is_json, parse_json
from jsp.readers.formats.markup import is_markup, read_markup
from jsp.readers.formats.research import is_research, read_research
from jsp.readers.formats.workbooks import is_workbook, read_workbook
from jsp.readers.layouts.shop import read_shop
from jsp.readers.limits import MAX_CELLS, MAX_UPLOAD_BYTES, require_within
from jsp.readers.mapping import Mapping
from jsp.readers.shop_tables.workbook import refuse_saved_shop

Upload = tuple[str, bytes]


def read_document(uploads: Sequence[Upload], mapping: Mapping, account: Account, shop: Shop | None) -> Any:
    """The JSON of the problem in these files, not yet validated."""
    if not uploads:
        raise InputError("There is no file to read.")
    require_within(sum(len(data) for _, data in uploads), MAX_UPLOAD_BYTES, "bytes", "The upload")
    grids: list[Grid] = []
    for name, data in uploads:
        if is_workbook(data):
            account.files.append(FileAccount(name=name, format="workbook"))
            grids += read_workbook(name, data, account)
        else:
            text = _text(name, data, mapping, account)
            if is_markup(text):
                grids += read_markup(name, text, mapping.encoding, account)
            elif is_json(text) or is_research(name, text):
                if len(uploads) > 1:
                    raise InputError(
                        f"{name} is a whole problem, and can't be read together with other files."
                    )
                return _whole_problem(name, text, mapping, account)
            else:
                grids.append(read_delimited(name, text))
        require_within(sum(grid.cells for grid in grids), MAX_CELLS, "cells", "The upload")
    refuse_saved_shop(grids)
    return read_shop(grids, mapping, account, shop)


def _text(name: str, data: bytes, mapping: Mapping, account: Account) -> str:
    text, encoding = decode(data, name, mapping.encoding)
    account.files.append(FileAccount(name=name, format="table", encoding=encoding))
    if not text.strip():
        raise InputError(f"{name} is empty.")
    if not mapping.encoding and not encoding.startswith("utf"):
        word = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
        example = f", which gives “{word[0]}”" if word else ""
        account.assume(f"{name} is read in the encoding {encoding}{example}.", "encoding")
    return text


def _whole_problem(name: str, text: str, mapping: Mapping, account: Account) -> Any:
    if is_json(text):
        account.files[0].format = "json"
        document = parse_json(text, name)
    else:
        account.files[0].format = "benchmark"
        document = read_research(name, text, mapping.instance, account)
    if not isinstance(document, dict):
        return document
    # A problem's own unit stands: the mapping's is for times that state none.
    unit = {"time_unit": mapping.time_unit} if mapping.time_unit and not document.get("time_unit") else {}
    return document | unit | mapping.model_dump(include={"start", "timezone"}, exclude_none=True)
