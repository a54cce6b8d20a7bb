"""Other ways to plan a shop, for comparison. None uses `jsp.search`, and `jsp.check` passes their plans."""

from fractions import Fraction


def whole(number: float | Fraction) -> int:
    """A number for a solver that knows only integers. Rounding would change the problem, so it is refused."""
    if number % 1:
        raise ValueError(f"This peer needs whole numbers, and {float(number)} is not one.")
    return int(number)
