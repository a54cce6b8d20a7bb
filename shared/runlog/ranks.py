"""The order of the queue: by rank, and within a rank by time of joining it."""

from math import log2

# Questions, which no list shows. Someone waits on the line for a promise, so every other run yields to it.
PROMISE, REMEDIES = -2, -1
SHORT = 0  # A run of at most `SHORT_SECONDS`. It yields its only worker to nothing but a promise.
INTERRUPTED = 1  # A long run whose worker died or shut down.
# Between these lie long runs that have had no turn yet, the shortest first.
ROTATING = 39  # A long run that has had a turn.
SPREADING = 40  # Plus the workers that it has: a run that would like another.

SHORT_SECONDS = 10
LEAST_TURN_SECONDS = 2  # After this long, a long run yields to a short or interrupted one.
SLICE_SECONDS = 10  # After this long, to any run that has no worker.

# A score in the queue is rank * RANK_STEP + the time in ticks, which a double holds exactly.
RANK_STEP = 10**14
TICKS_A_SECOND = 10**4


def first_rank(seconds: float | None) -> int:
    """The rank of a run that is submitted or resumed with this much time."""
    if seconds is None:
        return ROTATING - 1
    if round(seconds, 3) <= SHORT_SECONDS:
        return SHORT
    return min(INTERRUPTED + 1 + int(log2(seconds / SHORT_SECONDS)), ROTATING - 1)
