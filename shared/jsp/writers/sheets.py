"""Write tables to a workbook so that text stays text and dates are dates."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from xlsxwriter import Workbook

Value = str | float | date | None

_NAME_LENGTH = 31


class SheetWriter:
    """Adds sheets that read well on screen and print a page wide. Rows are written strictly in order."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        # Excel keeps this name for itself.
        self._names = {"history"}
        self._title = workbook.add_format({"bold": True, "font_size": 14})
        self._heading = workbook.add_format(
            {"bold": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF", "text_wrap": True, "valign": "top"}
        )
        self._text = workbook.add_format({"num_format": "@"})
        self._day = workbook.add_format({"num_format": "yyyy-mm-dd"})
        self._moment = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        self._second = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})

    def add(
        self, name: str, widths: dict[str, int], rows: Iterable[Sequence[Value]], title: str | None = None
    ) -> None:
        """Add a sheet with the headings and column widths in `widths`, below `title` if there is one."""
        sheet = self._workbook.add_worksheet(self._free_name(name))
        top = 0 if title is None else 2
        if title is not None:
            self._write_text(sheet, 0, 0, title, self._title)
        for column, (heading, width) in enumerate(widths.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(top, column, heading, self._heading)
        last = top
        for last, row in enumerate(rows, top + 1):
            for column, value in enumerate(row):
                if isinstance(value, str):
                    self._write_text(sheet, last, column, value, self._text)
                elif isinstance(value, date):
                    sheet.write_datetime(last, column, value, self._date_format(value))
                elif value is not None:
                    sheet.write_number(last, column, value)
        sheet.freeze_panes(top + 1, 0)
        if len(widths) > 2:
            sheet.autofilter(top, 0, last, len(widths) - 1)
        sheet.repeat_rows(0, top)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        # XlsxWriter would pass such text on as its own markup, unless it comes in pieces.
        if text.startswith("<r>") and text.endswith("</r>"):
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)

    def _date_format(self, value: date) -> Any:
        if not isinstance(value, datetime):
            return self._day
        return self._second if value.second else self._moment

    def _free_name(self, wanted: str) -> str:
        allowed = re.sub(r"[\[\]:*?/\\\x00-\x1f\ufffe-\U0010ffff]", "_", wanted)
        name, copy = allowed[:_NAME_LENGTH].strip("' ") or "_", 1
        while name.casefold() in self._names:
            copy += 1
            suffix = f" ({copy})"
            name = allowed[: _NAME_LENGTH - len(suffix)].strip("' ") + suffix
        self._names.add(name.casefold())
        return name
