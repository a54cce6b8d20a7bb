"""Between the numbers of JSON and exact ones."""

import math
from fractions import Fraction
from functools import lru_cache

Exact = int | Fraction

_SECONDS_A_DAY = 86_400


def exact(number: float | Fraction) -> Exact:
    """What a JSON number means: 0.1 is 1/10, 0.3333333333333333 is 1/3, 0.30000000000000004 is 3/10."""
    if isinstance(number, float):
        return int(number) if number.is_integer() else _intended(number)
    return number


def plain(number: float | Fraction) -> float:
    """A number for JSON: an int if it is whole, else the nearest float."""
    whole = int(number)
    return whole if whole == number else float(number)


def ratio(numerator: int, denominator: int) -> Exact:
    """An exact quotient: an int where possible, since fractions are slow."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


@lru_cache(maxsize=2**16)
def _intended(number: float) -> Exact:
    # Arithmetic spoils the last bits, and spreadsheets keep only 15 digits.
    noise = max(2 * math.ulp(number), min(1e-14 * abs(number), 1e-9))
    written = Fraction(str(number))
    simple = round(written, 6)
    if abs(simple - written) > noise:
        simple = written.limit_denominator(_SECONDS_A_DAY)
    if abs(simple - written) > noise:
        return written
    return ratio(simple.numerator, simple.denominator)
