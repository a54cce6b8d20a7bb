"""OR-Tools CP-SAT on textbook and flexible job shops: intervals, no overlap, least makespan."""

from collections import defaultdict
from typing import NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers import whole
from jsp.model.problem import Operation, Problem
from jsp.model.result import Schedule, ScheduledOperation


class Outcome(NamedTuple):
    """The best plan, if any was found, the proven bound, and (seconds, makespan) at each improvement."""

    schedule: Schedule | None
    lower_bound: float
    trace: list[tuple[float, float]]


class _Step(NamedTuple):
    start: cp_model.IntVar
    end: cp_model.LinearExprT
    chosen: dict[str, cp_model.LiteralT]


class _Trace(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.points: list[tuple[float, float]] = []

    def on_solution_callback(self) -> None:
        self.points.append((self.wall_time, round(self.objective_value)))


def solve(problem: Problem, time_limit: float, workers: int = 2, seed: int = 0) -> Outcome:
    """Minimise the makespan. Building the model is not charged to `time_limit`, nor counted in the trace."""
    _require_textbook(problem)
    model, steps = _model(problem)
    solver, trace = cp_model.CpSolver(), _Trace()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    if solver.solve(model, trace) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(None, solver.best_objective_bound, [])
    schedule = [
        ScheduledOperation(job, number, machine, 1, solver.value(step.start), solver.value(step.end))
        for (job, number), step in steps.items()
        for machine, chosen in step.chosen.items()
        if solver.boolean_value(chosen)
    ]
    return Outcome(schedule, solver.best_objective_bound, trace.points)


def _require_textbook(problem: Problem) -> None:
    other_rules = (
        problem.setups
        or any(machine.calendar or machine.downtime or machine.capacity > 1 for machine in problem.machines)
        or any(job.release or job.after for job in problem.jobs)
        or any(step.lag or step.pin for job in problem.jobs for step in job.operations)
    )
    if other_rules:
        raise ValueError("This model knows only routes and alternative machines.")


def _model(problem: Problem) -> tuple[cp_model.CpModel, dict[tuple[str, int], _Step]]:
    model = cp_model.CpModel()
    horizon = whole(sum(min(step.durations.values()) for job in problem.jobs for step in job.operations))
    makespan = model.new_int_var(0, horizon, "makespan")
    intervals: dict[str, list[cp_model.IntervalVar]] = defaultdict(list)
    loads: dict[str, list[cp_model.LinearExprT]] = defaultdict(list)
    steps = {}
    for job in problem.jobs:
        ready: cp_model.LinearExprT = 0
        for number, operation in enumerate(job.operations, 1):
            step = steps[job.id, number] = _step(model, operation, horizon)
            model.add(step.start >= ready)
            ready = step.end
            for machine, duration in operation.durations.items():
                size, chosen = whole(duration), step.chosen[machine]
                intervals[machine].append(
                    model.new_optional_fixed_size_interval_var(step.start, size, chosen, "")
                )
                loads[machine].append(size * chosen)
        model.add(makespan >= ready)
    for machine, on_machine in intervals.items():
        model.add_no_overlap(on_machine)
        # Redundant, but it guides the choice of machines.
        model.add(sum(loads[machine]) <= makespan)
    model.minimize(makespan)
    return model, steps


def _step(model: cp_model.CpModel, operation: Operation, horizon: int) -> _Step:
    start = model.new_int_var(0, horizon, "")
    durations = {machine: whole(duration) for machine, duration in operation.durations.items()}
    if len(durations) == 1:
        return _Step(start, start + sum(durations.values()), dict.fromkeys(durations, True))
    chosen: dict[str, cp_model.LiteralT] = {machine: model.new_bool_var("") for machine in durations}
    model.add_exactly_one(chosen.values())
    length = model.new_int_var_from_domain(cp_model.Domain.from_values(list(durations.values())), "")
    model.add(length == sum(duration * chosen[machine] for machine, duration in durations.items()))
    end = model.new_int_var(0, horizon, "")
    model.new_interval_var(start, length, end, "")
    return _Step(start, end, chosen)
