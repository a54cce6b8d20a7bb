"""Questions about a plan. Each is a run that no list shows, so workers take it, and lose it, like any other.

It stores the problem and the plan that were asked about. Its answer is a `proposed` event for each
proposal, with that proposal's plan beside it. If the plan was outdated, a `caught_up` event comes first,
with the plan that the proposals start from.
"""

from typing import NamedTuple

from jsp.model.proposals import Proposal
from jsp.model.result import Result
from runlog import codec, events, keys
from runlog.errors import UnknownQuestionError, UnknownRunError
from runlog.state import Run
from runlog.store import RunStore

KEPT_SECONDS = 3600
MOST_KEPT = 50


class Question(NamedTuple):
    """`proposals` are by the ids of their events, and are there once the run has finished."""

    run: Run
    proposals: dict[int, Proposal]
    caught_up: int | None = None


class Questions:
    """Reads and forgets questions. `RunStore.submit` asks them."""

    def __init__(self, store: RunStore) -> None:
        self._store, self._redis = store, store.connection.redis

    def question(self, question_id: str) -> Question:
        """Raises `UnknownQuestionError` if there is none, or no longer."""
        try:
            run = self._store.run(question_id)
        except UnknownRunError:
            raise UnknownQuestionError from None
        if run.question is None:
            raise UnknownQuestionError
        proposals: dict[int, Proposal] = {}
        caught_up = None
        texts = self._store.all_events(run.id) if run.state == "finished" else ()
        for event_id, event in enumerate(map(events.parse_event, texts), 1):
            if isinstance(event, events.Started):  # An attempt that was lost may have answered too.
                proposals = {}
            elif isinstance(event, events.CaughtUp):
                caught_up = event_id
            elif isinstance(event, events.Proposed):
                proposals[event_id] = event.proposal
        return Question(run, proposals, caught_up)

    def plan(self, question_id: str, event_id: int) -> Result:
        """The plan beside a `proposed` or `caught_up` event."""
        stored = self._redis.hget(keys.of_run(question_id, "plans"), event_id)
        if stored is None:
            raise UnknownQuestionError
        return codec.unpack_result(stored)

    def forget_old(self) -> None:
        """Delete the questions that are too old, and the oldest answered ones if there are too many."""
        if not self._redis.exists(keys.QUESTIONS):
            return
        old = self._redis.zrangebyscore(keys.QUESTIONS, "-inf", self._redis.time()[0] - KEPT_SECONDS)
        surplus = self._store.existing(self._redis.zrange(keys.QUESTIONS, 0, -MOST_KEPT - 1))
        for run in (*self._store.existing(old), *(run for run in surplus if run.ended)):
            self._store.delete_if_unchanged(run)
