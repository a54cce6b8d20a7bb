"""A run's status, in a planner's words."""

from typing import Any, NamedTuple

from hicats_dashboards.wording import span
from jsp.model.wording import count

# A run as the API gives it.
RunJson = dict[str, Any]

_ENDINGS = {
    "bound": "No better plan exists.",
    "target": "The plan reached the target that you set.",
    "time_limit": "This is the best plan found in the time allowed.",
    "generations": "This is the best plan found in the generations allowed.",
    "accepted": "This is the plan of the answer that you accepted.",
    "one_empire": "The search settled on this plan.",
}
_PAUSES = {
    "slice": "This run takes turns with others. Waiting does not count as search time. ",
    "shutdown": "Its worker was shut down, and the work so far is kept. ",
    "lost": "Its worker was lost, and the work so far is kept. ",
    "stalled": "Its worker stopped answering, and the work so far is kept. ",
}


class RunStatus(NamedTuple):
    """A word for the state, and a sentence that explains it."""

    label: str
    detail: str


def run_status(run: RunJson, wait: dict[str, Any] | None = None) -> RunStatus:
    """What a planner should know of a run's state. `wait` is its place in the queue, if that is known."""
    has_plan = run["plan"] is not None
    match run["state"], run["phase"]:
        case "failed", _:
            return RunStatus("Failed", "This is the last plan before the failure." if has_plan else "")
        case "stopped", _:
            kept = "The best plan so far is kept." if has_plan else "It was stopped before it had a plan."
            return RunStatus("Stopped", kept)
        case "finished", _:
            return RunStatus("Finished", _ENDINGS.get(run["ended_by"], ""))
        case _ if run["stop_requested"]:
            return RunStatus("Stopping", "The best plan so far will be kept.")
        case "queued", _:
            goes_on = "goes on" if run["attempts"] else "starts"
            return RunStatus("Waiting", _PAUSES.get(run["paused_by"], "") + _wait(goes_on, wait))
        case _, "compiling":
            return RunStatus(
                "Getting ready",
                "The search is being compiled for this computer. That happens once, "
                "takes up to a minute and does not count as search time.",
            )
        case _, "starting":
            return RunStatus("Starting", "The shop is being loaded.")
    if not has_plan:
        return RunStatus("Searching", "Looking for a first plan.")
    return RunStatus(
        "Searching", f"Looking for a better plan{_workers(run)}. Stop whenever this one will do."
    )


def _wait(goes_on: str, wait: dict[str, Any] | None) -> str:
    if wait is None:
        return f"The search {goes_on} as soon as the server is free."
    ahead = f"{count(wait['ahead'], 'run')} ahead. " if wait["ahead"] else ""
    if (seconds := wait["expected_seconds"]) is None:
        return f"{ahead}No worker is ready. The search {goes_on} as soon as one is."
    rough = round(seconds) if seconds < 60 else round(seconds / 60) * 60
    return f"{ahead}The search {goes_on} in {f'about {span(rough)}' if rough > 1 else 'a moment'}."


def _workers(run: RunJson) -> str:
    wanted, working = run["settings"]["workers"], len(run["islands"])
    if wanted == 1:
        return ""
    return f" on {count(wanted, 'worker')}" if working == wanted else f" on {working} of {wanted} workers"
