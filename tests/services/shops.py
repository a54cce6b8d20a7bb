"""Problems for tests of the services."""

import random

import jsp

TINY_SHOP = {
    "name": "Two orders",
    "jobs": [
        {"id": "A", "operations": [{"machine": "Saw", "duration": 3}, {"machine": "Mill", "duration": 2}]},
        {"id": "B", "operations": [{"machine": "Saw", "duration": 1}, {"machine": "Mill", "duration": 4}]},
    ],
}
TINY_OPTIMUM = 7


def hard_shop(jobs=15, machines=15):
    """A square shop's optimum is well above its lower bound, so no search of it ends early."""
    generator = random.Random(1)
    return {
        "name": f"Random {jobs} x {machines}",
        "jobs": [
            {
                "id": f"J{job + 1}",
                "operations": [
                    {"machine": f"M{machine + 1}", "duration": generator.randint(1, 99)}
                    for machine in generator.sample(range(machines), machines)
                ],
            }
            for job in range(jobs)
        ],
    }


def checked_plan(client, run_id):
    """The run's best plan as the API gives it, once the checker has passed it."""
    result = jsp.Result.from_dict(client.get(f"/runs/{run_id}/schedule").json())
    jsp.check(jsp.Problem.model_validate(client.get(f"/runs/{run_id}/problem").json()), result.schedule)
    return result
