"""A shop's tables as a workbook, a sheet for each."""

import io
import re
from datetime import date, datetime
from typing import Any

from xlsxwriter import Workbook

from jsp.writers.sheets import SheetWriter, Value
from jsp.writers.shop_tables.layout import SETTINGS, SHEETS, Kind
from jsp.writers.shop_tables.rows import shop_tables

READ_ME = "Read me"

_LOCAL_MOMENT = re.compile(r"20\d\d-\d\d-\d\d( [0-2]\d(?<!24):\d\d)?")


def shop_workbook(shop: dict[str, Any]) -> bytes:
    """A valid shop's JSON as xlsx."""
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as workbook:
        sheets = SheetWriter(workbook)
        for name, rows in shop_tables(shop).items():
            fields = SHEETS[name].fields
            values = [
                [_value(text, field.kind) for text, field in zip(row, fields, strict=True)] for row in rows
            ]
            if name == SETTINGS:
                labelled = zip((field.heading for field in fields), values[0], strict=True)
                sheets.add(name, {"Setting": 20, "Value": 30}, labelled)
            else:
                sheets.add(name, {field.heading: max(18, len(field.heading) + 4) for field in fields}, values)
        hints = [(name, sheet.hint) for name, sheet in SHEETS.items()]
        sheets.add(READ_ME, {"Sheet": 16, "How to fill it in": 160}, hints)
    return output.getvalue()


def _value(text: str, kind: Kind) -> Value:
    """Whole numbers and dates get cells of their kind. A spreadsheet might round the rest."""
    if kind in ("count", "number", "length") and text.isdecimal():
        return int(text)
    if kind in ("day", "moment") and (found := _LOCAL_MOMENT.fullmatch(text)):
        return (datetime if found[1] else date).fromisoformat(text)
    return text or None
