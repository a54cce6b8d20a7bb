"""A problem while it is being revised."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from jsp.model.changes import Step
from jsp.model.clock import Clock
from jsp.model.errors import InputError
from jsp.model.limits import MAX_FAULTS
from jsp.model.numbers import plain
from jsp.model.past import now_of
from jsp.model.problem import Operation, Problem
from jsp.model.step_order import Key as Key
from jsp.model.values import Moment
from jsp.model.wording import count, did_you_mean, listing, natural, sentence

Kind = Literal["machine", "resource"]


class Unit(NamedTuple):
    """One unit of a machine or of a resource."""

    kind: Kind
    id: str
    number: int


def step_name(key: Key) -> str:
    """A step in the middle of a sentence."""
    return f"order {key[0]} step {key[1]}"


def step_names(keys: Iterable[Key]) -> str:
    """Several steps, cut short if they are many."""
    return listing([step_name(key) for key in sorted(keys)])


class Draft:
    """The parts of a problem by id, with the `notes` and `faults` that changing them has given."""

    def __init__(self, original: Problem, now: Moment) -> None:
        self.original = original
        self.clock = Clock(original)
        # A plan for tomorrow may be changed today.
        self.now = plain(max(0, self.clock.offset(now)))
        if self.now < (before := plain(now_of(original, self.clock))):
            raise InputError(
                f"Now can't be {self.when(self.now)}: this plan was made at "
                f"{self.when(before)}. To go back, replan from the plan that it came from."
            )
        if self.now > self.clock.horizon:
            raise InputError("Now is further from the plan's start than any plan may reach.")
        self.jobs = {job.id: job for job in original.jobs}
        # Listing a machine must not move it: charts show those that aren't listed last, by name.
        machines = original.all_machines()
        self.machines = {machine.id: machine for machine in original.machines}
        self.machines |= {name: machines[name] for name in sorted(machines, key=natural)}
        self.resources = {resource.id: resource for resource in original.resources}
        self.calendars = {calendar.id: calendar for calendar in original.calendars}
        self.setups, self.least_run = original.setups, original.least_run
        # The units that the shop no longer has.
        self.retired: set[Unit] = set()
        self.notes: list[str] = []
        self.faults: list[str] = []

    def when(self, offset: float | Fraction) -> str:
        """A time as the page words it: `Thu 14 Jan 08:00`, with the year if the plan starts in another."""
        if not self.clock.dated:
            return self.clock.moment_text(offset)
        local = self.clock.local(offset)
        year = "" if local.year == self.clock.local(0).year else f" {local.year}"
        return f"{local:%a} {local.day} {local:%b}{year} {local:%H:%M:%S}".removesuffix(":00")

    def assets(self, kind: Kind) -> dict[str, Any]:
        """The machines or the resources, by id."""
        return self.machines if kind == "machine" else self.resources

    def operation(self, key: Key) -> Operation:
        """An operation as it stands."""
        return self.jobs[key[0]].operations[key[1] - 1]

    def change(self, key: Key, **fields: Any) -> None:
        """Set fields of an operation."""
        job, step = self.jobs[key[0]], key[1]
        changed = job.operations[step - 1].model_copy(update=fields)
        operations = (*job.operations[: step - 1], changed, *job.operations[step:])
        self.jobs[job.id] = job.model_copy(update={"operations": operations})

    def knows_asset(self, kind: Kind, name: str, change: str) -> bool:
        """Whether there is such a machine or resource; if not, that is a fault of the `change`."""
        known = self.assets(kind)
        if name not in known:
            self.faults.append(f'{change} names an unknown {kind}, "{name}"{did_you_mean(name, known)}')
        return name in known

    def knows_job(self, job: str, change: str) -> bool:
        """Whether there is such a job; if not, that is a fault of the `change`."""
        if job not in self.jobs and len(self.faults) <= MAX_FAULTS:
            self.faults.append(f'{change} names an unknown order, "{job}"{did_you_mean(job, self.jobs)}')
        return job in self.jobs

    def knows_step(self, step: Step, change: str) -> bool:
        """Whether there is such an operation; if not, that is a fault of the `change`."""
        if not self.knows_job(step.job, change):
            return False
        if step.step > (steps := len(self.jobs[step.job].operations)):
            self.faults.append(
                f"{change} names step {step.step} of order {step.job}, which has {count(steps, 'step')}"
            )
        return step.step <= steps

    def problem(self) -> Problem:
        """The problem as it stands."""
        return self.original.model_copy(
            update={
                "now": self.now,
                "calendars": tuple(self.calendars.values()),
                "machines": tuple(self.machines.values()),
                "resources": tuple(self.resources.values()),
                "setups": self.setups,
                "least_run": self.least_run,
                "jobs": tuple(self.jobs.values()),
            }
        )

    def sentences(self) -> tuple[str, ...]:
        """As many of the notes as a person would read."""
        notes = [sentence(note) for note in self.notes[:MAX_FAULTS]]
        more = len(self.notes) - len(notes)
        return (*notes, f"And {count(more, 'more note')}.") if more else tuple(notes)
