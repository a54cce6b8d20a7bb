"""The templates, which escape everything that they are given."""

import hashlib
from contextvars import ContextVar
from functools import cache
from typing import Any

import jinja2

from hicats_dashboards.assets import asset_path, modules_of
from hicats_dashboards.public_holidays import country_choices
from hicats_dashboards.shop_setup import shift_patterns
from hicats_dashboards.wording import ago, number, percent, span
from jsp.model.wording import count

# The server sets this for each request, so markup with links must not be kept for another.
URL_PREFIX = ContextVar("url_prefix", default="")

_SEARCH_TIMES = [(seconds, span(seconds)) for seconds in (10, 30, 120, 600, 3_600, 28_800)]


def render(template: str, **values: Any) -> str:
    """The markup of a file in `templates/`."""
    return _environment().get_template(template).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hicats_dashboards"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(prefix=URL_PREFIX.get, asset=lambda name: URL_PREFIX.get() + asset_path(name))
    environment.globals.update(modules_of=modules_of, search_times=_SEARCH_TIMES, zip=zip)
    environment.globals.update(country_choices=country_choices, shift_patterns=shift_patterns())
    environment.filters.update(ago=ago, number=number, percent=percent, counted=count, control_id=_control_id)
    return environment


def _control_id(path: list[str]) -> str:
    """An id for any text that stays the same between renderings, so that the focus can be kept."""
    return "c" + hashlib.sha256(repr(path).encode()).hexdigest()[:16]
