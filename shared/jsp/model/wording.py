"""Phrases that messages about a shop share."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import islice

_NAMES_COMPARED = 2_000
_NAMES_LISTED = 6


def step_name(job: str, step: int) -> str:
    """How an operation is named in the middle of a sentence. `step` counts from 1."""
    return f"job {job} step {step}"


def count(amount: int, noun: str) -> str:
    """`1 order`, `1,200 orders`."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def sentence(text: str) -> str:
    """`text` with a capital and a full stop, and the names in it untouched."""
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def listing(names: Sequence[str], conjunction: str = "and") -> str:
    """`A, B and C`, cut short if it is long."""
    if len(names) > _NAMES_LISTED + 1:
        names = [*names[:_NAMES_LISTED], f"{len(names) - _NAMES_LISTED:,} more"]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else names[0]


def natural(name: str) -> tuple[list[str], str]:
    """A key that sorts M2 before M10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.casefold())], name


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` may be a slip for."""
    spellings = {each.casefold(): each for each in islice(known, _NAMES_COMPARED)}
    matches = get_close_matches(name.casefold()[:100], spellings, n=1)
    return spellings[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A suggestion in brackets to follow an unknown name, or nothing."""
    match = nearest(name, known)
    return f' (did you mean "{match}"?)' if match else ""
