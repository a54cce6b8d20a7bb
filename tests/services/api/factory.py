"""A small shop behind the API, and the steps of its day."""

import io

import jsp

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
SHOP = {
    "name": "North hall",
    "time_unit": "minute",
    "timezone": "Europe/Berlin",
    "calendars": [{"id": "days", "shifts": [{"days": WEEKDAYS, "from": "06:00", "to": "14:00"}]}],
    "machines": [{"id": "Saw", "calendar": "days"}, {"id": "Mill", "calendar": "days"}],
}
QUICK = {"generations": 0, "seed": 1}


def step(machine, duration, **more):
    return {"machine": machine, "duration": duration, **more}


# A Monday. B is released as A leaves the saw, so there is one best plan: A from 0 to 180, B from 60 to 240.
ORDERS = {
    "start": "2037-01-05T06:00",
    "jobs": [
        {"id": "A", "operations": [step("Saw", 60), step("Mill", 120)]},
        {"id": "B", "release": 60, "operations": [step("Saw", 90), step("Mill", 60)]},
    ],
}


def files(text, **fields):
    return {"data": {"file": (io.BytesIO(text.encode()), "export.csv"), **fields}}


class Factory:
    def __init__(self, api, shop=SHOP):
        made = api.post("/shops", json=shop)
        assert made.status_code == 201, made.text
        self.api, self.id = api, made.json["id"]
        self.path = f"/shops/{self.id}"

    def trial(self, problem=ORDERS):
        return self.api.solve(
            self.api.post("/runs", json={"shop": self.id, "problem": problem, "settings": QUICK})
        )["id"]

    def publish(self, run=None, **body):
        answer = self.api.post(f"{self.path}/publish", json=body or {"run": run or self.trial()})
        assert answer.status_code == 200, answer.text
        return answer.json["id"]

    def report(self, state, *subject, **more):
        keys = ("job", "step") if len(subject) == 2 else ("machine",)
        body = {"state": state, **dict(zip(keys, subject, strict=True)), **more}
        answer = self.api.post(f"{self.path}/reports", json=body)
        assert answer.status_code == 201, answer.text
        return answer.json["id"]

    def undo(self, report):
        return self.api.request("DELETE", f"{self.path}/reports/{report}")

    def edit(self, **keys):
        answer = self.api.request("PUT", self.path, json=self.api.get(self.path).json | keys)
        assert answer.status_code == 200, answer.text

    def replan(self, now, **changes):
        return self.api.solve(
            self.api.post(f"{self.path}/replan", json={"now": now, "settings": QUICK, **changes})
        )["id"]

    def plan(self):
        return self.api.get(f"{self.path}/plan").json

    def said(self, which="reports"):
        """The published plan's reports, in short."""
        return [
            (each["state"], each.get("machine") or (each["job"], each["step"])) for each in self.plan()[which]
        ]

    def problem(self, run):
        return self.api.get(f"/runs/{run}/problem").json

    def times(self, run):
        """The start and end of each step of a run's plan, once the checker has passed it."""
        result = jsp.Result.from_dict(self.api.get(f"/runs/{run}/schedule").json)
        jsp.check(jsp.Problem.model_validate(self.problem(run)), result.schedule)
        return {(row.job, row.step): (row.start, row.end) for row in result.schedule}
