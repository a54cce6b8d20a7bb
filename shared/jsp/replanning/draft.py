"""A problem while it is being revised."""

from typing import Any

from jsp.model.changes import Step
from jsp.model.clock import Clock
from jsp.model.errors import InputError
from jsp.model.limits import MAX_FAULTS
from jsp.model.numbers import plain
from jsp.model.past import now_of
from jsp.model.problem import Operation, Problem
from jsp.model.values import Moment
from jsp.model.wording import count, did_you_mean, natural, sentence

# A job's id and a step, from 1.
Key = tuple[str, int]


class Draft:
    """The parts of a problem by id, with the `notes` and `faults` that changing them has given."""

    def __init__(self, original: Problem, now: Moment) -> None:
        self.original = original
        self.clock = Clock(original)
        # A plan for tomorrow may be changed today.
        self.now = plain(max(0, self.clock.offset(now)))
        if self.now < (before := plain(now_of(original, self.clock))):
            raise InputError(
                f"Now can't be {self.clock.moment_text(self.now)}: this plan was made at "
                f"{self.clock.moment_text(before)}. To go back, replan from the plan that it came from."
            )
        if self.now > self.clock.horizon:
            raise InputError("Now is further from the plan's start than any plan may reach.")
        self.jobs = {job.id: job for job in original.jobs}
        # Listing a machine must not move it: charts show those that aren't listed last, by name.
        machines = original.all_machines()
        self.machines = {machine.id: machine for machine in original.machines}
        self.machines |= {name: machines[name] for name in sorted(machines, key=natural)}
        self.calendars = {calendar.id: calendar for calendar in original.calendars}
        self.setups = original.setups
        self.notes: list[str] = []
        self.faults: list[str] = []

    def operation(self, key: Key) -> Operation:
        """An operation as it stands."""
        return self.jobs[key[0]].operations[key[1] - 1]

    def change(self, key: Key, **fields: Any) -> None:
        """Set fields of an operation."""
        job, step = self.jobs[key[0]], key[1]
        changed = job.operations[step - 1].model_copy(update=fields)
        operations = (*job.operations[: step - 1], changed, *job.operations[step:])
        self.jobs[job.id] = job.model_copy(update={"operations": operations})

    def knows_job(self, job: str, change: str) -> bool:
        """Whether there is such a job; if not, that is a fault of the `change`."""
        if job not in self.jobs and len(self.faults) <= MAX_FAULTS:
            self.faults.append(f'{change} names an unknown job, "{job}"{did_you_mean(job, self.jobs)}')
        return job in self.jobs

    def knows_step(self, step: Step, change: str) -> bool:
        """Whether there is such an operation; if not, that is a fault of the `change`."""
        if not self.knows_job(step.job, change):
            return False
        if step.step > (steps := len(self.jobs[step.job].operations)):
            self.faults.append(
                f"{change} names step {step.step} of job {step.job}, which has {count(steps, 'step')}"
            )
        return step.step <= steps

    def problem(self) -> Problem:
        """The problem as it stands."""
        return self.original.model_copy(
            update={
                "now": self.now,
                "calendars": tuple(self.calendars.values()),
                "machines": tuple(self.machines.values()),
                "setups": self.setups,
                "jobs": tuple(self.jobs.values()),
            }
        )

    def sentences(self) -> tuple[str, ...]:
        """As many of the notes as a person would read."""
        notes = [sentence(note) for note in self.notes[:MAX_FAULTS]]
        more = len(self.notes) - len(notes)
        return (*notes, f"And {count(more, 'more note')}.") if more else tuple(notes)
