"""Where a run stands, in a planner's words."""

from datetime import UTC, datetime
from typing import Any, NamedTuple

from hicats_dashboards.rendering import render
from hicats_dashboards.wording import span
from jsp.model.wording import count

# A run as the API gives it.
RunJson = dict[str, Any]

_ENDINGS = {
    "bound": "No better plan exists.",
    "target": "The plan reached the target that you set.",
    "time_limit": "This is the best plan found in the time allowed.",
    "generations": "This is the best plan found in the generations allowed.",
    "one_empire": "The search settled on this plan.",
}


class Standing(NamedTuple):
    """A word for the state, and a sentence that explains it."""

    label: str
    detail: str


def standing(run: RunJson) -> Standing:
    """What a planner should know of a run's state."""
    has_plan = run["plan"] is not None
    match run["state"], run["phase"]:
        case "failed", _:
            return Standing("Failed", "This is the last plan before the failure." if has_plan else "")
        case "stopped", _:
            kept = "The best plan so far is kept." if has_plan else "It was stopped before it had a plan."
            return Standing("Stopped", kept)
        case "finished", _:
            return Standing("Finished", _ENDINGS.get(run["ended_by"], ""))
        case _ if run["stop_requested"]:
            return Standing("Stopping", "The best plan so far will be kept.")
        case "queued", _:
            goes_on = "goes on" if run["attempts"] else "starts"
            return Standing("Waiting", f"The search {goes_on} as soon as the server is free.")
        case _, "compiling":
            return Standing(
                "Getting ready",
                "The search is being compiled for this computer. That happens once, "
                "takes about half a minute and does not count as search time.",
            )
        case _, "starting":
            return Standing("Starting", "The shop is being loaded.")
    doing = "Looking for a better plan. Stop whenever this one will do."
    return Standing("Searching", doing if has_plan else "Looking for a first plan.")


def run_list(runs: list[RunJson], total: int) -> str:
    """The markup of the newest runs, out of `total`."""
    rows = [(run, standing(run).label, _age(datetime.fromisoformat(run["submitted_at"]))) for run in runs]
    return render("run_list.html", rows=rows, total=total)


def _age(since: datetime) -> str:
    age = datetime.now(UTC) - since
    if age.days > 1:
        return f"{count(age.days, 'day')} ago"
    minutes = age.total_seconds() // 60
    return (
        f"{span(60 * minutes if minutes < 60 else minutes // 60 * 3600)} ago" if minutes > 0 else "just now"
    )
