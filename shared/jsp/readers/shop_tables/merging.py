"""A three-way merge of a shop's tables, for two planners who edited the same version."""

from collections import Counter, defaultdict
from typing import NamedTuple

from jsp.writers.shop_tables.layout import SHEETS, Row, Sheet, Tables

Rows = list[tuple[str, ...]]


class Collision(NamedTuple):
    """Rows that both have changed. The merge has `mine`, for which `theirs` may be put in."""

    table: str
    mine: list[Row]
    theirs: list[Row]


def merge_tables(base: Tables, mine: Tables, theirs: Tables) -> tuple[Tables, list[Collision]]:
    """Both sets of edits to `base`. Where they collide, mine stand."""
    merged, collisions = dict(mine), []
    for name, sheet in SHEETS.items():
        if theirs[name] == base[name]:
            continue
        old, own, other = (_by_subject(sheet, tables[name]) for tables in (base, mine, theirs))
        merged[name] = []
        for subject in {**own, **other}:
            kept = _merge(sheet, old[subject], own[subject], other[subject])
            instead = _merge(sheet, old[subject], other[subject], own[subject])
            merged[name] += map(list, kept)
            if Counter(kept) != Counter(instead):
                ours, others = _without(kept, instead), _without(instead, kept)
                collisions.append(Collision(name, [*map(list, ours)], [*map(list, others)]))
    return merged, collisions


def _by_subject(sheet: Sheet, rows: list[Row]) -> defaultdict[tuple[str, ...], Rows]:
    grouped = defaultdict(list)
    for row in (tuple(cell.strip() for cell in row) for row in rows):
        if any(row):
            grouped[row[sheet.subject]].append(row)
    return grouped


def _merge(sheet: Sheet, base: Rows, winner: Rows, loser: Rows) -> Rows:
    """The rows about one subject."""
    if winner == base:
        return loser
    if len(winner) == len(loser) == 1 and (sheet.unique or len(base) == 1):
        before = base[0] if base else ("",) * len(sheet.fields)
        cells = zip(before, winner[0], loser[0], strict=True)
        return [tuple(lost if won == was else won for was, won, lost in cells)]
    if sheet.unique:
        return winner
    # An edit is a row taken out and another put in. If both took out the same one, only one's may go in.
    taken_out = _without(base, loser)
    contested = not set(taken_out).isdisjoint(_without(base, winner))
    put_in = [] if contested else _without(_without(loser, base), _without(winner, base))
    return _without(winner, [] if contested else taken_out) + put_in


def _without(rows: Rows, others: Rows) -> Rows:
    return list((Counter(rows) - Counter(others)).elements())
