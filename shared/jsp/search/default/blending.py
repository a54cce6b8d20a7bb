"""Assimilation, literally: a plan between a colony and the country that it moves towards."""

import numpy as np

from jsp.search.construction.ordering import load_leaders, order_by
from jsp.search.country import Country, decode
from jsp.search.shop.tables import UNPINNED, Shop
from jsp.search.timing.timetable import CHOICES


def blend(
    shop: Shop,
    colony: Country,
    guide: Country,
    pull: float,
    scatter: float,
    job_scatter: float,
    rng: np.random.Generator,
) -> Country:
    """Order operations by a weighted mean of their times in both plans; `pull` is the guide's weight.

    Each is shifted at random, by up to `scatter` of how far the two plans disagree on it, so that the
    same parents have different children. The pull differs from job to job by up to `job_scatter`, so that
    a job can keep the place that it has in one plan.

    An operation takes its choices from one of them. Loads are the guide's.
    """
    # A resource serves operations in the order of their starts, whatever their lengths.
    ends_too = not len(shop.resources)
    own, guides = (each.nodes["start"] + ends_too * each.nodes["end"] for each in (colony, guide))
    pulls = np.full(len(own), pull)
    if job_scatter:
        job = shop.operations["job"]
        pulls = np.clip(pull + job_scatter * rng.uniform(-1, 1, job[-1] + 1), 0, 1)[job]
    keys = own + (pulls + scatter * rng.uniform(-1, 1, len(own))) * (guides - own)
    in_oven = shop.units["load"][guide.unit] + shop.units["load"][colony.unit] > 0
    # Pins that share a machine must get their units from one plan, or they might collide.
    from_guide = (rng.random(len(keys)) < pulls) | (shop.operations["pin"] != UNPINNED) | in_oven
    nodes = {field: np.where(from_guide, guide.nodes[field], colony.nodes[field]) for field in CHOICES}
    holds = {"wants": np.where(from_guide[:, None], guide.holds["wants"], colony.holds["wants"])}
    if in_oven.any():
        leaders = load_leaders(guide.order, guide.nodes)
        keys = np.bincount(leaders, keys)[leaders] / np.bincount(leaders)[leaders]
        keys = np.lexsort((np.argsort(guide.order), keys)).argsort()
    return decode(shop, order_by(shop, keys), nodes, holds)
