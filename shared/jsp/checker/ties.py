"""Operations of no length at one moment on one unit, which may have run in any order."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

# Finding an order is a Hamiltonian path problem, so the search for one that is not listed is bounded.
_MAX_STEPS = 2_000_000


class Turn(NamedTuple):
    """An operation's family, and the changeover that its row claims."""

    family: str | None
    setup: float


# Whether a turn can follow a family, given this much open time.
Fits = Callable[[str | None, Turn, float], bool]


def some_order_works(family: str | None, moments: Sequence[tuple[float, list[Turn]]], fits: Fits) -> bool:
    """Whether a unit set up for `family` can take the turns of each moment, after that moment's open time."""
    families = {family}
    for room, turns in moments:
        families = set(_last_families(families, room, turns, fits))
    return bool(families)


def _last_families(
    families: set[str | None], room: float, turns: list[Turn], fits: Fits
) -> Iterator[str | None]:
    counts = Counter(turns)
    kinds, everything = list(counts), tuple(counts.values())
    pending = [(family, everything) for family in families]
    seen = set(pending)
    while pending and len(seen) * len(kinds) < _MAX_STEPS:
        family, left = pending.pop()
        if not any(left):
            yield family
        for kind in reversed(range(len(kinds))):
            if left[kind] and fits(family, kinds[kind], room if left == everything else 0):
                state = kinds[kind].family, (*left[:kind], left[kind] - 1, *left[kind + 1 :])
                if state not in seen:
                    seen.add(state)
                    pending.append(state)
