"""`hicats api`."""

from ipaddress import ip_address
from typing import Any

import click

from hicats_cli.service_options import (
    api_options,
    api_policy,
    host_option,
    listen,
    port_option,
    prepare_service,
    redis_option,
)


@click.command()
@redis_option
@port_option
@host_option
@api_options
def api(redis_url: str, port: int, host: str, **options: Any) -> None:
    """Serve the pages and the HTTP API."""
    prepare_service()
    from hicats_api.server import Server

    policy = api_policy(host, options)
    listener = listen(host, port)
    bound, port = listener.getsockname()[:2]
    address = ip_address(bound)
    shown = "localhost" if address.is_unspecified else f"[{address}]" if address.version == 6 else address
    Server(listener, redis_url, policy, lambda: click.echo(f"HICATS is ready at http://{shown}:{port}")).run()
