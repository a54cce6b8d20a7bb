"""Submit runs while workers, the API and Redis are killed at random, and audit every run afterwards.

python -m benchmarks.faults --runs 200 --kills 50
"""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import click
import requests

import jsp
from runlog import events
from runlog.overview import Overview
from tests.services.by_hand import events_of
from tests.services.shops import hard_shop
from tests.services.stack import Cluster, eventually, new_cluster

WORKERS = 3
SECONDS_A_KILL = 3


def submit_all(cluster: Cluster, count: int, seconds: float, rng: random.Random) -> list[str]:
    """Send runs evenly over this time, each until it gets its 202, and return their ids."""
    ids, began = [], time.monotonic()
    for number in range(count):
        time.sleep(max(0, began + seconds * number / count - time.monotonic()))
        settings = {"time_limit": rng.uniform(0.5, 2), "workers": rng.choice([1, 1, 1, 2])}
        body = {"problem": hard_shop(rng.randint(8, 15), rng.randint(8, 15)), "settings": settings}

        def accepted(body: dict = body, key: str = f"run {number}") -> str | None:
            with suppress(requests.RequestException):
                response = cluster.post("/runs", json=body, headers={"Idempotency-Key": key})
                return response.json()["id"] if response.status_code == 202 else None

        ids.append(eventually(accepted))
    return ids


def kill_at_random(cluster: Cluster, processes: dict, kills: int, rng: random.Random) -> Counter:
    """SIGKILL a service every few seconds, and start it again."""
    killed, began = Counter(), time.monotonic()
    starters = {"Redis": cluster.start_redis, "API": cluster.start_api, "worker": cluster.start_worker}
    for number in range(kills):
        time.sleep(max(0, began + SECONDS_A_KILL * (number + rng.random()) - time.monotonic()))
        kind, _ = victim = rng.choice(list(processes))
        processes[victim].kill()
        time.sleep(rng.uniform(0, 1))
        processes[victim] = starters[kind]()
        killed[kind] += 1
    return killed


def audit(cluster: Cluster, run_id: str) -> list[str]:
    """How the run ended, and whatever is wrong with it."""
    store = cluster.store
    run = store.run(run_id)
    objectives = [event.objective for event in events_of(store, run_id, events.Improved)]
    findings = {
        run.state: True,
        "taken over": run.losses > 0,
        "ended twice": len(events_of(store, run_id, events.Finished | events.Failed)) > 1,
        "got worse": objectives != sorted(objectives, reverse=True),
        "without a plan": run.plan is None,
    }
    for plan in store.plans(run):
        try:
            jsp.check(store.problem(run_id), store.result(run, plan.id).schedule)
        except jsp.BrokenRuleError:
            findings["infeasible"] = True
    return [finding for finding, holds in findings.items() if holds]


@click.command()
@click.option("--runs", default=200, show_default=True)
@click.option("--kills", default=50, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option("--server", type=click.Choice(["valkey", "redis"]), default="valkey", show_default=True)
def main(runs: int, kills: int, seed: int, server: str) -> None:
    """Print what was killed and what became of the runs. Exits with 1 if any came to harm."""
    with new_cluster(server) as cluster, ThreadPoolExecutor() as pool:
        processes = {("Redis", 0): cluster.redis, ("API", 0): cluster.start_api()}
        processes |= {("worker", number): cluster.start_worker() for number in range(WORKERS)}
        cluster.wait_for_worker()
        began = time.monotonic()
        sending = pool.submit(submit_all, cluster, runs, kills * SECONDS_A_KILL, random.Random(-seed - 1))
        killed = kill_at_random(cluster, processes, kills, random.Random(seed))
        ids, overview = sending.result(), Overview(cluster.store.connection)
        with suppress(AssertionError):  # What is still going after that counts as lost.
            eventually(lambda: not (totals := overview.totals()).queued + totals.running)
        kept = {run.id for run in cluster.store.runs(0, 2 * runs)[0]}
        found = Counter(finding for run_id in kept for finding in audit(cluster, run_id))
    found["lost"] = len(set(ids) - kept) + found["queued"] + found["running"]
    found["made twice"] = len(kept - set(ids))
    harms = ("lost", "made twice", "ended twice", "infeasible", "got worse", "without a plan", "failed")
    print(f"{runs} runs in {time.monotonic() - began:.0f} s. Killed: {dict(killed)}.")
    print(", ".join(f"{found[finding]} {finding}" for finding in ("finished", "taken over", *harms)))
    raise SystemExit(any(found[harm] for harm in harms))


if __name__ == "__main__":
    main()
