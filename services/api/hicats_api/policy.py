"""Who may use a server, and how much. The command line imports this before gevent patches the process."""

import re
from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from typing import Literal

from jsp.model.errors import InputError

Role = Literal["planner", "floor", "viewer"]
Network = IPv4Network | IPv6Network

LEAST_TOKEN_CHARACTERS = 16
HOW_TO_MAKE_A_TOKEN = "Make one with: python3 -c 'import secrets; print(secrets.token_urlsafe())'"

_HOLDERS = {"planner": "planners", "floor": "the floor", "viewer": "viewers"}


@dataclass(frozen=True)
class Limits:
    """Runs that may wait, seconds that one request may ask for, and event streams open in one process."""

    queued_runs: int = 1000
    time_limit: int = 24 * 3600
    streams: int = 1000


@dataclass(frozen=True)
class Policy:
    """Each token's role, and the limits. Without tokens, this machine alone is served, as a planner.

    Only `trusted_proxies` are believed about the address of a client. Runs are kept for ever, unless
    `delete_after_days` says how long after their end.
    """

    tokens: dict[str, Role] = field(default_factory=dict, repr=False)
    limits: Limits = field(default_factory=Limits)
    trusted_proxies: tuple[Network, ...] = ()
    delete_after_days: int | None = None


def parse_tokens(planners: str, viewers: str, floor: str = "") -> dict[str, Role]:
    """The roles of these lists of tokens, each separated by commas. An error never shows a token."""
    lists: dict[Role, str] = {"planner": planners, "viewer": viewers, "floor": floor}
    tokens: dict[str, Role] = {}
    for role, listed in lists.items():
        for token in listed.replace(",", " ").split():
            if len(token) < LEAST_TOKEN_CHARACTERS or not re.fullmatch("[!-~]+", token):
                raise InputError(
                    f"Each {role} token needs at least {LEAST_TOKEN_CHARACTERS} characters, all of them "
                    f"ASCII. {HOW_TO_MAKE_A_TOKEN}"
                )
            if tokens.setdefault(token, role) != role:
                both = f"{_HOLDERS[tokens[token]]} and {_HOLDERS[role]}"
                raise InputError(f"A token is listed for both {both}. Give each role its own.")
    return tokens


def parse_proxies(listed: str) -> tuple[Network, ...]:
    """The addresses and networks in a list separated by commas."""
    try:
        return tuple(ip_network(entry, strict=False) for entry in listed.replace(",", " ").split())
    except ValueError as error:
        raise InputError(f"Give trusted proxies as in 127.0.0.1,10.0.0.0/8: {error}.") from None


def is_loopback(host: str) -> bool:
    """Whether this name or address can only mean this machine."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
