"""Whether a schedule keeps every rule of its problem. Shares no code with the search."""

from jsp.checker.open_time import OpenTimeRules
from jsp.checker.past import PastRules
from jsp.checker.routes import RouteRules
from jsp.checker.rows import Operations, columns_of
from jsp.checker.timestamps import check_timestamps
from jsp.checker.units import UnitRules
from jsp.model.clock import Clock
from jsp.model.problem import Problem
from jsp.model.result import Schedule


class Checker:
    """One problem's rules, prepared once for checking many schedules."""

    def __init__(self, problem: Problem) -> None:
        self._clock = Clock(problem)
        self._operations = Operations(problem, self._clock)
        self._past = PastRules(self._operations)
        self._routes = RouteRules(problem, self._operations, self._clock)
        self._open_time = OpenTimeRules(problem, self._operations)
        self._units = UnitRules(problem, self._operations, self._open_time)

    def check(self, schedule: Schedule) -> None:
        """Raise `BrokenRuleError`, naming the rule, unless `schedule` keeps them all."""
        columns = columns_of(schedule)
        rows = self._operations.rows(schedule, columns)
        self._past.check(rows)
        self._open_time.check(rows)
        self._routes.check(rows)
        self._units.check(rows)
        check_timestamps(schedule, columns, self._clock)


def check(problem: Problem, schedule: Schedule) -> None:
    """Verify every row of a schedule against every rule of its problem.

    Work may wait longer than it has to. Lengths and dates may be off by a millionth of a time unit, but
    two operations may not overlap by more than the error of floats.

    Parameters
    ----------
    problem
        The shop.
    schedule
        One `ScheduledOperation` for each step of each job, in any order.

    Raises
    ------
    BrokenRuleError
        Naming the first broken rule and the operations that break it.
    """
    Checker(problem).check(schedule)
