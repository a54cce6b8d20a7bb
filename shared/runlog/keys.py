"""Every Redis key that HICATS uses. The Lua transitions are given these names."""

from typing import Literal

RUNS = "hicats:runs"  # sorted set: every run, by time of submission
QUESTIONS = "hicats:questions"  # sorted set: the runs that are questions, which are not in RUNS
QUEUED = "hicats:queued"  # sorted set: runs that want a worker, in the order of `ranks`
LEASES = "hicats:leases"  # sorted set: each RUN:ISLAND that a worker holds, by when the lease ends
YIELDING = "hicats:yielding"  # set: leases whose workers have been told to make room
SWEPT = "hicats:swept"  # string: when leases were last looked over
WORKERS = "hicats:workers"  # sorted set: workers that are ready, by last heartbeat
STARTING = "hicats:starting"  # sorted set: workers that are loading their kernels, likewise
THREADS = "hicats:threads"  # hash: each worker's threads
COUNTERS = "hicats:counters"  # hash: counts for monitors
WAKE_UPS = "hicats:wake-ups"  # list: Celery's queue
MAPPINGS = "hicats:mappings"  # hash: a planner's corrections, by the headings that they apply to
REQUEST_PREFIX = "hicats:request:"  # hash for each idempotency key: run, fingerprint
SIGNED_OUT_PREFIX = "hicats:signed-out:"  # string for each withdrawn session, until it would have ended
RUN_PREFIX = "hicats:run:"
SHOPS = "hicats:shops"  # set: every shop
SHOP_PREFIX = "hicats:shop:"

# events: the stream, which is the truth. problem, parent-plan, plans, checkpoints: bulky data beside it.
# control (for the transitions), snapshot (a fold so far) and replans (children) can be rebuilt.
Part = Literal["events", "problem", "parent-plan", "plans", "checkpoints", "control", "snapshot", "replans"]
# definitions (by revision), problems and plans (by publication) lie beside a shop's stream.
# snapshot, requests (idempotency keys of reports) and runs (its trials) can be rebuilt.
ShopPart = Literal["events", "definitions", "problems", "plans", "snapshot", "requests", "runs"]


def of_run(run_id: str, part: Part) -> str:
    """The key of one part of a run."""
    return f"{RUN_PREFIX}{run_id}:{part}"


def of_shop(shop_id: str, part: ShopPart) -> str:
    """The key of one part of a shop."""
    return f"{SHOP_PREFIX}{shop_id}:{part}"
