import pytest

from jsp.model.changeovers import Changeovers
from jsp.model.problem import Problem
from tests.model.shops import setup, shop

LEAST_SPECIFIC_FIRST = [
    setup("*", "*", 1, "*"),
    setup("*", "white", 2, "*"),
    setup("black", "*", 3, "*"),
    setup("*", "*", 4),
    setup("black", "white", 5, "*"),
    setup("*", "white", 6),
    setup("black", "*", 7),
    setup("black", "white", 8),
]


def changeovers(rows):
    return Changeovers(Problem.model_validate(shop(setups=rows)))


@pytest.mark.parametrize("count", range(9))
def test_the_most_specific_row_wins(count):
    table = changeovers(LEAST_SPECIFIC_FIRST[:count][::-1])
    assert table.between("Mill", "black", "white") == count
    assert [row.duration for row in table.rules("Mill")] == list(range(1, count + 1))


def test_a_star_stands_only_for_other_families():
    assert changeovers(LEAST_SPECIFIC_FIRST).between("Mill", "white", "white") == 0
    assert changeovers([setup("white", "white", 9, "*")]).between("Mill", "white", "white") == 9


def test_no_family_needs_no_changeover():
    table = changeovers(LEAST_SPECIFIC_FIRST)
    assert (table.between("Mill", None, "white"), table.between("Mill", "black", None)) == (0, 0)
