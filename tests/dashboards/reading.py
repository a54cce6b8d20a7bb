"""Markup as a person reads it."""

import re
from html import unescape


def words(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def table_rows(markup, section=None):
    """The cells of each row below the headings: in all tables, or in the section with this id."""
    if section:
        markup = markup.partition(f'<section id="{section}"')[2].partition("</section>")[0]
    rows = re.findall(r"<tr.*?</tr>", re.sub(r"<thead>.*?</thead>", "", markup, flags=re.S), flags=re.S)
    return [[words(cell) for cell in re.findall(r"<t[dh]\b.*?</t[dh]>", row, flags=re.S)] for row in rows]
