"""`hicats api`."""

from ipaddress import ip_address

import click

from hicats_cli.service_options import host_option, listen, port_option, prepare_service, redis_option


@click.command()
@redis_option
@port_option
@host_option
def api(redis_url: str, port: int, host: str) -> None:
    """Serve the pages and the HTTP API."""
    prepare_service()
    from hicats_api.server import Server

    listener = listen(host, port)
    bound, port = listener.getsockname()[:2]
    address = ip_address(bound)
    if not address.is_loopback:
        click.echo(
            f"Listening on {host}. There is no login: anyone who can reach it sees every run.", err=True
        )
    shown = "localhost" if address.is_unspecified else f"[{address}]" if address.version == 6 else address
    Server(listener, redis_url, lambda: click.echo(f"HICATS is ready at http://{shown}:{port}")).run()
