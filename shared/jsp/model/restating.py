"""A problem with its times in another problem's terms."""

from typing import Any, TypeVar

from jsp.model.clock import Clock
from jsp.model.conversion import Conversion
from jsp.model.problem import Asset, Calendar, Job, Machine, Need, Operation, Part, Plant, Problem
from jsp.model.shop import stored
from jsp.model.values import Moment

A = TypeVar("A", bound=Asset)
P = TypeVar("P", bound=Plant)
T = TypeVar("T", bound=Part)


def restated(source: P, target: Plant) -> P:
    """`source`, with numbers that count `target`'s time unit from `target`'s start.

    What `source` leaves unsaid stays unsaid.
    """
    return _with(source, _Restating(source, target).parts())


def _with(part: T, update: dict[str, Any]) -> T:
    return part.model_copy(
        update={key: value for key, value in update.items() if value != getattr(part, key)}
    )


class _Restating:
    def __init__(self, source: Plant, target: Plant) -> None:
        self._source = source
        self._clock = Clock(source)
        self._conversion = Conversion(source, target)
        self._has_own_zone = self._clock.dated and source.timezone not in (None, target.timezone)

    def parts(self) -> dict[str, Any]:
        source, length = self._source, self._conversion.length
        parts = {
            "calendars": tuple(map(self._calendar, source.calendars)),
            "machines": tuple(map(self._machine, source.machines)),
            "resources": tuple(map(self._asset, source.resources)),
            "least_run": length(source.least_run),
            "setups": tuple(
                row.model_copy(update={"duration": length(row.duration)}) for row in source.setups
            ),
        }
        return parts | {"jobs": tuple(map(self._job, source.jobs))} if isinstance(source, Problem) else parts

    def _moment(self, moment: Moment, *, closing: bool = False) -> Moment:
        """A date on the shop's own clocks needs no converting."""
        if isinstance(moment, str) and not self._has_own_zone:
            return moment
        return self._conversion.time(self._clock.due(moment) if closing else self._clock.offset(moment))

    def _span(self, span: tuple[Moment, Moment]) -> tuple[Moment, Moment]:
        return self._moment(span[0]), self._moment(span[1], closing=True)

    def _calendar(self, calendar: Calendar) -> Calendar:
        return _with(calendar, {"overtime": tuple(map(self._span, calendar.overtime))})

    def _asset(self, asset: A) -> A:
        downtime = tuple(stored(*self._span((each.down, each.up)), each.unit) for each in asset.downtimes)
        overtime = tuple(map(self._span, asset.overtime))
        return _with(asset, {"downtime": downtime, "overtime": overtime})

    def _machine(self, machine: Machine) -> Machine:
        return _with(self._asset(machine), {"needs": self._needs(machine.needs)})

    def _needs(self, needs: tuple[Need, ...]) -> tuple[Need, ...]:
        length = self._conversion.length
        return tuple(need.model_copy(update={"first": need.first and length(need.first)}) for need in needs)

    def _job(self, job: Job) -> Job:
        return _with(
            job,
            {
                "release": job.release and self._moment(job.release),
                "due": None if job.due is None else self._moment(job.due, closing=True),
                "operations": tuple(map(self._operation, job.operations)),
            },
        )

    def _operation(self, operation: Operation) -> Operation:
        length, pin = self._conversion.length, operation.pin
        options = (
            option.model_copy(
                update={"duration": length(option.duration), "needs": self._needs(option.needs)}
            )
            for option in operation.options
        )
        return _with(
            operation,
            {
                "duration": operation.duration and length(operation.duration),
                "options": tuple(options),
                "lag": length(operation.lag),
                "release": operation.release and self._moment(operation.release),
                "needs": self._needs(operation.needs),
                "pin": pin and pin.model_copy(update={"start": self._moment(pin.start)}),
            },
        )
