"""Solving a problem."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from jsp.analysis.matching import carried_over
from jsp.cores import MAX_THREADS, usable_threads
from jsp.model.errors import InputError
from jsp.model.problem import Objective, Problem
from jsp.model.progress import Generation
from jsp.model.result import Result, Schedule
from jsp.model.settings import Preset, Settings
from jsp.replanning import parse_changes, revise
from jsp.search.running.reports import Callbacks
from jsp.search.running.run import Request, search
from jsp.search.running.warm_up import warm_up_default, warm_up_for
from jsp.search.shop.encoding import encode
from jsp.validation.faults import require_possible


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    target: float | None = None,
    threads: int | None = None,
    seed: int | None = None,
    objective: Objective | None = None,
    preset: Preset = "default",
    hold_back: float | None = None,
    start_from: Schedule | None = None,
    move_cost: float | None = None,
    frozen_until: float | str | None = None,
    checkpoint: bytes | None = None,
    on_generation: Callable[[Generation], object] | None = None,
    on_improvement: Callable[[Result], object] | None = None,
    on_compile: Callable[[], None] | None = None,
    on_checkpoint: Callable[[bytes], object] | None = None,
    immigrants: Callable[[], Iterable[bytes]] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Search for the best plan until a limit is reached or the plan is proven best.

    Parameters
    ----------
    time_limit
        Seconds, not counting compilation. 10 for the default preset, unless `generations` is given.
    generations
        With a `seed`, this limit gives the same schedule on any number of threads.
    target
        End as soon as the objective is this good.
    threads
        All available cores if left out, and never more.
    objective
        `tardiness` if left out and any job has a due date, else `makespan`. `balanced` is the least
        weighted lateness and then the least running cost. `late_orders` first counts the late orders.
    preset
        `paper` runs HICATS as published.
    hold_back
        Put work off as far as each order still ends this long before its due date, or no later than it
        otherwise would.
    start_from
        An earlier plan, which may lack operations or have too many. The search starts from it, and among
        equally good plans prefers the nearest to it.
    move_cost
        What it costs, in the objective's units, to give a step of `start_from` another unit or place.
    frozen_until
        The steps that `start_from` starts before this moment keep their unit and their order.
    checkpoint
        Go on from what `on_checkpoint` gave in a search of the same problem and objective.
    on_generation
        Called after every generation.
    on_improvement
        Called with the first plan, and with better ones up to four times a second.
    on_compile
        Called once if kernels must be compiled, which happens on first use.
    on_checkpoint
        Called with the population about once a second, and at the end.
    immigrants
        Asked after each generation for new checkpoints of other searches, whose imperialists join this one.
    should_stop
        Asked every 20 ms. When it answers True, the search returns its best plan. All callbacks run on
        the calling thread.

    Raises
    ------
    InputError
        If the shop is impossible or a setting is wrong.
    NoPlanError
        If no plan was found that meets the pins.
    """
    started = time.monotonic()
    try:
        settings = Settings(
            time_limit=time_limit,
            generations=generations,
            target=target,
            seed=seed,
            objective=objective,
            preset=preset,
            hold_back=hold_back,
            move_cost=move_cost,
            frozen_until=frozen_until,
        )
    except ValidationError as error:
        raise InputError(*(f"{fault['loc'][0]}: {fault['msg']}." for fault in error.errors())) from None
    if threads is not None and not 1 <= threads <= MAX_THREADS:
        raise InputError(f"threads: Input should be from 1 to {MAX_THREADS}.")
    require_possible(problem)
    start_from = start_from or ()
    encoding = encode(problem, settings, start_from)
    paused = time.monotonic()
    warm_up_for(encoding.shop, settings, on_compile)
    started += time.monotonic() - paused
    callbacks = Callbacks(on_generation, on_improvement, on_checkpoint, immigrants, should_stop)
    request = Request(settings, usable_threads(threads), start_from, checkpoint, callbacks, started)
    return search(problem, encoding, request)


def replan(
    problem: Problem, schedule: Schedule, changes: dict[str, Any], **settings: Any
) -> tuple[Problem, Result]:
    """Plan again from a given time on, leaving the past alone and moving no more than pays.

    Parameters
    ----------
    problem, schedule
        The shop and its plan so far. They may come from an earlier `replan`.
    changes
        `now`, and any of `progress`, `add_jobs`, `remove_jobs`, `downtime`, `overtime`, `add_units`, `pins`,
        `unpin`, `problem`, `export_lists`, `move_cost` and `frozen_until`.
    **settings
        As for `solve`.

    Returns
    -------
    The changed problem, and its result, whose `notes` say what changed and what was assumed.

    Raises
    ------
    InputError
        If a change makes no sense or can't hold.
    """
    parsed = parse_changes(changes)
    revised, notes = revise(problem, schedule, parsed)
    start_from = carried_over(problem, schedule, revised)
    result = solve(revised, start_from=start_from, **parsed.search_settings() | settings)
    return revised, replace(result, notes=notes + result.notes)


def warm_up(on_compile: Callable[[], None] | None = None) -> None:
    """Compile the default preset's kernels, or load them from the cache, so that searches start at once."""
    warm_up_default(on_compile)
