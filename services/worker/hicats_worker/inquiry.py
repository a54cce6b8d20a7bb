"""Answering a question about a plan, in the place of a search."""

from typing import Any

import jsp
from hicats_worker.search import Search
from jsp.model.errors import InputError
from runlog import events


class Inquiry(Search):
    """It takes seconds and writes only its answer, so after an interruption it simply begins again."""

    def _work(self, problem: jsp.Problem, threads: int) -> events.Finished | events.Failed | None:
        # Imported late, as it loads the search: a worker in which that fails must still start and say so.
        from jsp.questions.catching_up import catch_up

        run_id = self._lease.run_id
        run, plan = self._read(lambda: (self._reader.run(run_id), self._reader.parent_plan(run_id)))
        if run.question is None or plan is None:
            return None  # Deleted meanwhile.
        self._prepare(run, seconds=0)
        settings: dict[str, Any] = {
            "time_limit": run.question.time_limit,
            "objective": run.settings.objective,
            "threads": threads,
            "on_compile": self._on_compile,
            "should_stop": self._on_poll,
        }
        caught_up = None
        try:
            if run.question.is_outdated:
                caught_up, settings["time_limit"] = catch_up(problem, plan.schedule, **settings)
            schedule, now = (caught_up or plan).schedule, run.question.now
            if run.question.job is None:
                answers = jsp.remedies(problem, schedule, now=now, **settings)
            else:
                answers = [jsp.promise(problem, schedule, run.question.job, now=now, **settings)]
        except InputError as error:
            return events.Failed(faults=error.faults)
        self._note_searching()
        self._journal.answered([(answer.proposal, answer.result) for answer in answers], caught_up)
        return events.Finished(ended_by="time_limit")

    def _on_poll(self) -> bool:
        """Half an answer is of no use, so this ends all trials and not only the present one."""
        self._note_searching()
        self._end_if_interrupted()
        return False
