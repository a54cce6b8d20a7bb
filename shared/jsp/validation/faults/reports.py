"""A report that can't be of this problem."""

from collections.abc import Iterator

from jsp.model.errors import InputError
from jsp.model.problem import Problem
from jsp.model.reports import Report
from jsp.model.wording import count, did_you_mean
from jsp.validation.faults import sentences


def require_sense(report: Report, problem: Problem) -> None:
    """Raise an `InputError` if the report names what the problem does not have."""
    if faults := sentences(_faults(report, problem)):
        raise InputError(*faults)


def _faults(report: Report, problem: Problem) -> Iterator[str]:
    if report.key:
        (name, step), steps = report.key, {job.id: len(job.operations) for job in problem.jobs}
        if name not in steps:
            yield f'the plan has no order "{name}"{did_you_mean(name, steps)}'
        elif step > steps[name]:
            yield f"order {name} has {count(steps[name], 'step')}, so it has no step {step}"
    if report.machine:
        machines = problem.all_machines()
        if (machine := machines.get(report.machine)) is None:
            yield f'the plan has no machine "{report.machine}"{did_you_mean(report.machine, machines)}'
        elif (report.unit or 1) > machine.units:
            yield f"machine {machine.id} has {count(machine.units, 'unit')}, so it has no unit {report.unit}"
    if isinstance(report.until, str) and problem.start is None:
        yield 'the plan has no dates, so "until" must be a number'
