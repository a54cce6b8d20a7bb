"""Who runs what, who waits, and the totals that monitors want."""

from typing import Literal, NamedTuple

from pydantic import BaseModel, Field
from redis.exceptions import ResponseError

from runlog import keys, ranks
from runlog.connection import FORGOTTEN_AFTER_SECONDS, LEASE_SECONDS, Connection
from runlog.reader import RunReader
from runlog.state import Run

COUNTERS = ("submitted", "ended", "turns", "losses")
_WITHOUT_WORKER = ("-inf", ranks.SPREADING * ranks.RANK_STEP)


class WorkerState(BaseModel):
    """A worker that was heard from in the last minute."""

    name: str
    state: Literal["starting", "idle", "busy", "silent"]
    heartbeat_age: float = Field(description="Seconds since it was heard from")
    threads: int
    run: str | None = None
    run_name: str | None = None
    island: int | None = None


class Waiting(BaseModel):
    """A run that has no worker."""

    run: str
    name: str
    ahead: int = Field(description="Runs that will be taken before it")
    waited_seconds: float
    expected_seconds: float | None = Field(description="A rough guess at the rest; null with no worker ready")


class Memory(NamedTuple):
    """The bytes that Redis uses, and the most that it may: 0 for no limit."""

    used: int
    limit: int


class Totals(BaseModel):
    """The whole service in numbers."""

    runs: int = Field(description="Runs that are kept")
    queued: int = Field(description="Runs that wait for a worker")
    running: int = Field(description="Runs that have a worker")
    workers: int = Field(description="Workers that are ready, busy or idle")
    busy_workers: int = Field(description="Workers that hold a run")
    longest_wait_seconds: float = Field(description="How long the run that has waited longest has waited")
    memory_bytes: int = Field(description="Memory that Redis uses, or 0 if it won't say")
    memory_limit_bytes: int = Field(description="Redis's maxmemory, or 0 for none")
    submitted: int = Field(default=0, description="Runs submitted")
    ended: int = Field(default=0, description="Runs that finished, stopped or failed")
    turns: int = Field(default=0, description="Times that a worker took a run")
    losses: int = Field(default=0, description="Times that a worker died or hung on a run")


class Overview:
    """Reads the queue and the workers. Each answer is put together from several moments."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._redis = connection.redis
        self._reader = RunReader(connection)

    def workers(self) -> list[WorkerState]:
        """The workers, by name."""
        now, assignments, threads = self._now(), self._assignments(), self._redis.hgetall(keys.THREADS)
        found = {}
        for key, free_state in ((keys.STARTING, "starting"), (keys.WORKERS, "idle")):
            for name, heard in self._redis.zrangebyscore(
                key, now - FORGOTTEN_AFTER_SECONDS, "+inf", withscores=True
            ):
                age, assignment = max(0, now - heard), assignments.get(name, {})
                state = "silent" if age > LEASE_SECONDS else "busy" if assignment else free_state
                facts = {"name": name, "state": state, "threads": threads.get(name, 0), **assignment}
                found[name] = WorkerState.model_validate(facts | {"heartbeat_age": round(age, 1)})
        return [found[name] for name in sorted(found)]

    def waiting(self, limit: int = 100) -> list[Waiting]:
        """The runs that have no worker, in the order in which they will be taken."""
        queued = self._redis.zrangebyscore(keys.QUEUED, *_WITHOUT_WORKER, 0, limit, withscores=True)
        return self._describe(dict(queued), ahead=0)

    def wait_of(self, run_id: str) -> Waiting | None:
        """The run's place in the queue, if it has no worker and has not ended."""
        score, ahead = self._redis.zscore(keys.QUEUED, run_id), self._redis.zrank(keys.QUEUED, run_id)
        if score is None or ahead is None or score > _WITHOUT_WORKER[1]:
            return None
        return next(iter(self._describe({run_id.encode(): score}, ahead)), None)

    def totals(self) -> Totals:
        """Gauges and counters."""
        redis, now = self._redis, self._now()
        queued = redis.zrangebyscore(keys.QUEUED, *_WITHOUT_WORKER, withscores=True)
        leases, memory = redis.zrange(keys.LEASES, 0, -1), self.memory() or Memory(0, 0)
        return Totals(
            runs=redis.zcard(keys.RUNS),
            queued=len(queued),
            running=len({lease.split(b":")[0] for lease in leases}),
            workers=self._count_workers(),
            busy_workers=len(leases),
            longest_wait_seconds=max((_waited(score, now) for _, score in queued), default=0),
            memory_bytes=memory.used,
            memory_limit_bytes=memory.limit,
            **{name.decode(): int(count) for name, count in redis.hgetall(keys.COUNTERS).items()},
        )

    def memory(self) -> Memory | None:
        """None where the server keeps INFO from this user, as `-@dangerous` does."""
        try:
            info = self._redis.info("memory")
        except ResponseError:
            return None
        # Redis does not hold its buffers for the disk and for replicas against the limit.
        return Memory(
            info["used_memory"] - info.get("mem_not_counted_for_evict", 0), info.get("maxmemory", 0)
        )

    def _describe(self, scores: dict[bytes, float], ahead: int) -> list[Waiting]:
        now, workers = self._now(), self._count_workers()
        found = []
        for place, run in enumerate(self._reader.existing(scores), ahead):
            score = scores[run.id.encode()]
            urgent = score // ranks.RANK_STEP <= ranks.INTERRUPTED
            first_turn = ranks.LEAST_TURN_SECONDS if urgent else ranks.SLICE_SECONDS
            expected = first_turn + place // workers * ranks.SLICE_SECONDS if workers else None
            times = {"waited_seconds": _waited(score, now), "expected_seconds": expected}
            found.append(Waiting(run=run.id, name=_name(run), ahead=place, **times))
        return found

    def _assignments(self) -> dict[bytes, dict[str, object]]:
        """What each busy worker holds."""
        assignments: dict[bytes, dict[str, object]] = {}
        for lease in self._redis.zrange(keys.LEASES, 0, -1):
            run_id, island = lease.split(b":")
            for run in self._reader.existing([run_id]):
                worker = self._redis.hget(keys.of_run(run.id, "control"), b"worker:" + island)
                assignments[worker] = {"run": run.id, "run_name": _name(run), "island": int(island)}
        return assignments

    def _count_workers(self) -> int:
        return int(self._connection.transition("count_workers", even_if_full=True))

    def _now(self) -> float:
        seconds, microseconds = self._redis.time()
        return float(seconds + microseconds / 1e6)


def _name(run: Run) -> str:
    return f"A question, for {run.name}" if run.question else run.name


def _waited(score: float, now: float) -> float:
    return round(max(0, now - score % ranks.RANK_STEP / ranks.TICKS_A_SECOND), 1)
