"""One problem's times in another's terms."""

from fractions import Fraction

from jsp.model.clock import Clock
from jsp.model.numbers import Exact, exact, plain, ratio
from jsp.model.problem import Plant


class Conversion:
    """Where either problem has no time unit or no start, the two are taken to share it.

    A source with no time zone goes by the target's clocks.
    """

    def __init__(self, source: Plant, target: Plant) -> None:
        theirs, ours = Clock(source), Clock(target)
        self._scale: Exact = 1
        self._origin: Exact = 0
        if theirs.unit_seconds and ours.unit_seconds:
            self._scale = ratio(theirs.unit_seconds, ours.unit_seconds)
        if source.start is not None and ours.dated:
            self._origin = ours.offset(theirs.local(0) if source.timezone else source.start)

    def length(self, length: float | Fraction) -> float:
        """A length of time."""
        return plain(exact(length) * self._scale)

    def time(self, offset: float | Fraction) -> float:
        """A time that counts from the plan's start."""
        return plain(self._origin + exact(offset) * self._scale)
