"""What a heading or a sheet's name says: the roles that it could have, and the unit that it states."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from jsp.model.problem import TimeUnit
from jsp.readers.roles import DURATIONS, MOMENTS
from jsp.readers.tables.table import Table
from jsp.readers.vocabulary import fold, meaning, meanings, split_brackets, words_of

# Added to the rank of a heading that is known only in part.
DOUBTFUL = 50

# An unknown remark may be a unit: Weight (kg), Capacity (h), Duration (weeks).
_MEASURES = {*DURATIONS, "weight", "capacity", "base_quantity"}


@dataclass(frozen=True)
class Heading:
    """`ranks` holds each possible role; the lower its rank, the surer the heading."""

    ranks: dict[str, int]
    unit: TimeUnit | None


def unit_named(text: str) -> TimeUnit | None:
    """The unit of time that `text` names."""
    return cast("TimeUnit | None", meaning("units", text) or meaning("units", split_brackets(text)[0]))


@lru_cache(maxsize=4096)
def interpret(text: str) -> Heading:
    """Read a heading such as `Run time per piece (min)`, `pcs/h` or `Operations/Work Center`."""
    known = meanings("columns")
    if fold(text) in known:
        return Heading(known[fold(text)], None)
    plain, bracketed = split_brackets(text)
    words, remarks = list(words_of(plain)), list(words_of(bracketed))
    while words and "".join(words) not in known and _is_remark(words[-1]):
        remarks.insert(0, words.pop())
    ranks = known.get("".join(words), {})
    if words and not ranks and "/" in plain:
        last = interpret(text.rpartition("/")[2])
        # In “Work Orders/Product/Name” or “Job/Machine” the last part alone would mislead.
        if fold(text.partition("/")[0]) not in known:
            return Heading({role: rank + 1 for role, rank in last.ranks.items()}, last.unit)
    unit = next(filter(None, map(unit_named, remarks)), None)
    ranks = _qualify(ranks, words, remarks, unit, divided="/" in text)
    if not all(map(_is_remark, remarks)):
        ranks = {role: rank + DOUBTFUL for role, rank in ranks.items() if role not in _MEASURES}
    return Heading(ranks, unit)


def is_numbered(text: str, role: str) -> bool:
    """Whether a heading is one of a series for `role`, as `Machine 2` is."""
    stem = re.sub(r"\d+", " ", text)
    return stem != text and role in interpret(stem).ranks


def hints_of(table: Table) -> set[str]:
    """The roles that the sheet's name suggests."""
    name = table.grid.sheet or table.grid.file.rpartition(".")[0]
    words = {*words_of(name), fold(name)}
    return {
        role
        for word, roles in meanings("sheets").items()
        if word in words or (not word.isascii() and word in name)
        for role in roles
    }


def _is_remark(word: str) -> bool:
    return unit_named(word) is not None or meaning("words", word) in ("per", "piece", "filler")


def _qualify(
    ranks: dict[str, int], words: list[str], remarks: list[str], unit: TimeUnit | None, *, divided: bool
) -> dict[str, int]:
    kinds = [meaning("words", word) for word in remarks]
    divided = divided or "per" in kinds
    timed = {role: rank for role, rank in ranks.items() if role in DURATIONS + MOMENTS}
    if unit and divided and ("quantity" in ranks or "rate" in ranks or (not words and kinds[0] == "piece")):
        return {"rate": 0}
    if "piece" in kinds and divided:
        per_piece = ranks.keys() & {"duration", "piece_time"} or (unit and not words)
        return {"piece_time": 1} if per_piece else {}
    if "piece" in kinds and timed:
        return {"unit": 1}
    if unit and not timed:
        names_a_time = (not words or "machine" in ranks) and unit != "day" and len(remarks[-1]) > 1
        return {"duration": DOUBTFUL} if names_a_time else {}
    return timed if unit else ranks
