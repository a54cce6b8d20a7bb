import csv

import pytest

import jsp
from tests.files.samples import CASES

ANSWERS = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["case"])
def test_each_way_of_keeping_the_shop_gives_its_optimum(answer):
    makespan, _, unit = answer["makespan"].partition(" ")
    problem = jsp.read(CASES / answer["case"])
    result = jsp.solve(problem, generations=5, seed=1, threads=1)
    assert result.makespan == int(makespan)
    assert problem.time_unit == (unit.removesuffix("s") or None)
    jsp.check(problem, result.schedule)


def test_every_case_has_an_answer():
    files = {path.name for path in CASES.glob("[a-z]*")} - {"expected.csv"}
    assert files == {answer["case"] for answer in ANSWERS}
