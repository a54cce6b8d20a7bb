from fractions import Fraction
from random import Random

import pytest

from jsp.model.numbers import exact, plain


@pytest.mark.parametrize(
    ("number", "meant"),
    [
        (7, 7),
        (7.0, 7),
        (0.1, Fraction(1, 10)),
        (-2.5, Fraction(-5, 2)),
        (0.1 + 0.2, Fraction(3, 10)),
        (1 / 3, Fraction(1, 3)),
        (1.33333333333333, Fraction(4, 3)),
        (2.9999999999999996, 3),
        (1 / 86_400, Fraction(1, 86_400)),
        (0.333333, Fraction(333_333, 10**6)),
        (0.123456789, Fraction(123_456_789, 10**9)),
        (1e-12, Fraction(1, 10**12)),
        (100_000_000.123456, Fraction(100_000_000_123_456, 10**6)),
    ],
)
def test_a_number_means_what_its_writer_meant(number, meant):
    assert exact(number) == meant
    assert type(exact(number)) is type(meant)


def test_no_number_is_moved_by_more_than_float_error():
    random = Random(1)
    for _ in range(2_000):
        number = random.random() * 10 ** random.randint(-8, 9)
        assert plain(exact(number)) == pytest.approx(number, rel=2e-14, abs=0)


def test_whole_values_go_back_to_json_as_integers():
    assert [repr(plain(value)) for value in (Fraction(6, 2), 3.0, Fraction(1, 4))] == ["3", "3", "0.25"]
