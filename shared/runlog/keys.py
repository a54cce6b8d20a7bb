"""Every Redis key that HICATS uses. `transitions.lua` is given these names."""

from typing import Literal

RUNS = "hicats:runs"  # sorted set: every run, by time of submission
QUEUED = "hicats:queued"  # sorted set: runs that wait for a worker, by time of submission
LEASES = "hicats:leases"  # sorted set: runs that a worker holds, by when the lease ends
WORKERS = "hicats:workers"  # sorted set: workers that are ready, by last heartbeat
WAKE_UPS = "hicats:wake-ups"  # list: Celery's queue
MAPPINGS = "hicats:mappings"  # hash: a planner's corrections, by the headings that they apply to
REQUEST_PREFIX = "hicats:request:"  # hash for each idempotency key: run, fingerprint
RUN_PREFIX = "hicats:run:"

# events: the stream, which is the truth. problem, plans: the bulky data that its events name.
# control: who may write, for the Lua transitions. snapshot: a fold so far, which may be dropped.
Part = Literal["events", "problem", "plans", "control", "snapshot"]


def of_run(run_id: str, part: Part) -> str:
    """The key of one part of a run."""
    return f"{RUN_PREFIX}{run_id}:{part}"
