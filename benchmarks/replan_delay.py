"""How soon a replan through the API has its first plan.

python -m benchmarks.replan_delay --operations 2000 --seeds 5
"""

import time

import click
import requests

import jsp
from benchmarks.generated_shops import generate
from benchmarks.stack import hicats_up
from benchmarks.tables import print_head, print_row


def post(url: str, body: dict) -> str:
    """The id of the run that this request makes."""
    response = requests.post(url, json=body, timeout=60)
    if not response.ok:
        raise click.ClickException(response.json()["detail"])
    return response.json()["id"]


def wait_for(run_url: str, event_type: str) -> None:
    """Follow a run up to its first event of this type."""
    with requests.get(f"{run_url}/events", stream=True, timeout=60) as stream:
        if f"event: {event_type}".encode() not in stream.iter_lines(chunk_size=None):
            raise click.ClickException(f"The run ended with no `{event_type}` event.")


def bad_morning(problem: dict, makespan: float) -> dict:
    """A tenth of the way through the plan, a machine is down for a day and a rush order comes."""
    now, model = round(makespan / 10), problem["jobs"][0]
    return {
        "now": now,
        "downtime": [{"machine": problem["machines"][0]["id"], "from": now, "to": now + 24 * 60}],
        "add_jobs": [model | {"id": "Rush", "release": now, "due": now + 48 * 60, "weight": 10}],
    }


@click.command()
@click.option("--operations", default=2000, show_default=True)
@click.option("--seeds", default=5, show_default=True)
def main(operations: int, seeds: int) -> None:
    """Print the seconds from sending a replan to its 202, its first plan's event, and that plan in hand."""
    print_head("Shop", "Accepted, s", "First plan announced, s", "Plan fetched, s")
    with hicats_up() as url:
        runs = f"{url}/api/v1/runs"
        for seed in range(1, seeds + 1):
            problem = generate(operations, seed).model_dump(mode="json", exclude_defaults=True)
            parent = f"{runs}/{post(runs, {'problem': problem, 'settings': {'time_limit': 3, 'seed': seed}})}"
            wait_for(parent, "finished")
            changes = bad_morning(problem, requests.get(parent, timeout=60).json()["makespan"])
            began = time.monotonic()
            child = f"{runs}/{post(f'{parent}/replan', changes)}"
            accepted = time.monotonic()
            wait_for(child, "improved")
            announced = time.monotonic()
            plan = requests.get(f"{child}/schedule", timeout=60).json()
            print_row(seed, *(f"{moment - began:.2f}" for moment in (accepted, announced, time.monotonic())))
            revised = jsp.Problem.model_validate(requests.get(f"{child}/problem", timeout=60).json())
            jsp.check(revised, jsp.Result.from_dict(plan).schedule)
            requests.post(f"{child}/stop", timeout=60)


if __name__ == "__main__":
    main()
