"""The public sets with shop rules, as problems. Their files are bare numbers in layouts of their own."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import jsp
from jsp.validation.parsing import parse_problem

Document = dict[str, Any]

# A textbook shop's name, and what is added to it: `la21+wt1.3` or `ft10-7opers`.
VARIANT = re.compile(r"(?P<shop>.+?)(?:\+wt(?P<factor>\d+(?:\.\d+)?)|-(?P<operators>\d+)opers)?")


def shop_of(name: str) -> str:
    """The name of the file that an instance is made from, without its suffixes."""
    return _parts(name)["shop"]


def read(name: str, path: Path) -> jsp.Problem:
    """The instance of this name. Only its folder's name tells a file with workers from a flexible shop."""
    if path.name.endswith(".cjs.input"):
        return parse_problem(_with_ovens(path))
    if path.parent.name == "workers":
        return parse_problem(_with_workers(path))
    problem, parts = jsp.read(path), _parts(name)
    if parts["factor"]:
        return parse_problem(_with_due_dates(problem, Fraction(parts["factor"])))
    if parts["operators"]:
        return parse_problem(_with_operators(problem, int(parts["operators"])))
    return problem


def _parts(name: str) -> re.Match[str]:
    if (parts := VARIANT.fullmatch(name)) is None:
        raise ValueError("An instance needs a name.")
    return parts


def _routes(problem: jsp.Problem) -> list[Document]:
    return [job.model_dump(exclude_defaults=True) for job in problem.jobs]


def _with_due_dates(problem: jsp.Problem, factor: Fraction) -> Document:
    """Singer and Pinedo's dates and weights. A step with a choice of machines counts at its fastest."""
    jobs = _routes(problem)
    for place, job in enumerate(jobs):
        choices = (step.get("options", [step]) for step in job["operations"])
        job["due"] = int(factor * int(sum(min(each["duration"] for each in options) for options in choices)))
        job["weight"] = 4 if 5 * place < len(jobs) else 2 if 5 * place < 4 * len(jobs) else 1
    return {"jobs": jobs}


def _with_operators(problem: jsp.Problem, operators: int) -> Document:
    jobs = _routes(problem)
    for job in jobs:
        for step in job["operations"]:
            step["needs"] = ["Operators"]
    return {"resources": [{"id": "Operators", "capacity": operators}], "jobs": jobs}


def _with_workers(path: Path) -> Document:
    """The layout of Hutter, Steinberger and Hellwig, which counts from 1."""
    numbers = map(int, path.read_text().split())
    job_count, _, workers = _take(numbers, 3)

    def options() -> Iterator[Document]:
        for _ in range(next(numbers)):
            machine = next(numbers)
            for worker, duration in _pairs(numbers):
                yield {"machine": f"M{machine}", "duration": duration, "needs": [f"W{worker}"]}

    jobs = [
        {"id": f"J{job + 1}", "operations": [{"options": list(options())} for _ in range(next(numbers))]}
        for job in range(job_count)
    ]
    _require_end(numbers, path)
    return {"resources": [{"id": f"W{worker + 1}"} for worker in range(workers)], "jobs": jobs}


def _with_ovens(path: Path) -> Document:
    """The layout of Knopp, Dauzère-Pérès and Yugma, which counts from 0."""
    words = path.read_text().split()
    if (objective := words.pop(3)) != "TWT":
        raise ValueError(f"{path} has the objective {objective}, and only TWT is read.")
    numbers = map(int, words)
    job_count, machine_count, family_count = _take(numbers, 3)
    orders = [(_take(numbers, 3), _take(numbers, next(numbers))) for _ in range(job_count)]
    loads = _take(numbers, machine_count)
    options = [
        [{"machine": f"M{machine}", "duration": duration} for machine, duration in _pairs(numbers)]
        for _ in range(family_count)
    ]
    setups = [_take(numbers, family_count) for _ in range(family_count)]
    _require_end(numbers, path)
    return {
        "machines": [
            {"id": f"M{machine}", "load": load if load > 1 else None} for machine, load in enumerate(loads)
        ],
        "setups": [
            {"from": f"F{old}", "to": f"F{new}", "duration": duration}
            for old, row in enumerate(setups)
            for new, duration in enumerate(row)
            if duration
        ],
        "jobs": [
            {
                "id": f"J{job}",
                "release": release,
                "due": due,
                "weight": weight,
                "operations": [{"family": f"F{family}", "options": options[family]} for family in route],
            }
            for job, ((release, due, weight), route) in enumerate(orders)
        ],
    }


def _take(numbers: Iterator[int], count: int) -> list[int]:
    return [next(numbers) for _ in range(count)]


def _pairs(numbers: Iterator[int]) -> list[list[int]]:
    """A count, and then so many pairs."""
    return [_take(numbers, 2) for _ in range(next(numbers))]


def _require_end(numbers: Iterator[int], path: Path) -> None:
    if next(numbers, None) is not None:
        raise ValueError(f"{path} has more numbers than its layout explains.")
