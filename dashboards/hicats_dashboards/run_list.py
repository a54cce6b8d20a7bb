"""Runs and workers as lists."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from hicats_dashboards.rendering import render
from hicats_dashboards.run_status import RunJson, run_status
from hicats_dashboards.wording import ago, roughly
from jsp.model.wording import count

# A worker, or a run's place in the queue, as the API gives it.
Json = dict[str, Any]

_WORKER_STATES = {
    "starting": ("Getting ready", ""),
    "idle": ("Free", "finished"),
    "busy": ("Busy", "running"),
    "silent": ("Silent", "failed"),
}


def run_list(runs: Sequence[RunJson], names: Mapping[str, str], queue: Sequence[Json], total: int) -> str:
    """The markup of the newest runs, out of `total`. `names` has their parents that still exist, by id."""
    waits = {waiting["run"]: _wait(waiting) for waiting in queue}
    rows = [(run, run_status(run).label, age(run), waits.get(run["id"], "")) for run in runs]
    return render("run_list.html", rows=rows, names=names, total=total)


def storage_note(memory: tuple[int, int] | None, delete_after_days: float | None) -> str:
    """The markup that says how full the store is and when runs go. `memory` is bytes used and allowed."""
    used, limit = memory or (0, 0)
    return render(
        "storage_note.html",
        used=_size(used) if memory else None,
        limit=_size(limit) if limit else None,
        share=used / limit if limit else 0,
        days=delete_after_days,
    )


def worker_list(workers: Sequence[Json], queue: Sequence[Json], queued: int) -> str:
    """The markup of who runs what, and of the first of the `queued` runs."""
    return render(
        "worker_list.html",
        workers=workers,
        queue=queue,
        queued=queued,
        states=_WORKER_STATES,
        roughly=roughly,
    )


def age(run: RunJson) -> str:
    """How long ago a run was asked for."""
    return ago(datetime.fromisoformat(run["submitted_at"]))


def _wait(waiting: Json) -> str:
    place = f"{count(waiting['ahead'], 'run')} ahead" if waiting["ahead"] else "Next"
    expected = waiting["expected_seconds"]
    return f"{place}, " + (
        "but no worker is ready" if expected is None else f"about {roughly(max(expected, 1))}"
    )


def _size(size: int) -> str:
    """In the units of Redis's settings, so that a limit of 2gb reads as 2 GB."""
    return f"{round(size / 2**30, 1):g} GB" if size >= 2**30 else f"{max(round(size / 2**20), 1)} MB"
