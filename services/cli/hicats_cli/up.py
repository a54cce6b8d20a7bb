"""`hicats up`."""

import os
import sys
from pathlib import Path

import click
from platformdirs import user_data_path

from hicats_cli.service_options import host_option, listen, option, port_option, prepare_service
from jsp.cores import available_cores


@click.command()
@port_option
@host_option
@option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    default=user_data_path("hicats"),
    help="Where runs are kept.",
)
@option("--workers", type=click.IntRange(min=0), default=1, help="Runs at a time. They share the cores.")
def up(port: int, host: str, data_dir: Path, workers: int) -> None:
    """Start the database, the pages and workers on this machine."""
    prepare_service()
    from hicats_cli.embedded_valkey import embedded_valkey
    from hicats_cli.supervisor import Service, Supervisor

    # Settled now, so that a taken port is reported before anything starts, and a restart keeps the address.
    with listen(host, port) as listener:
        port = listener.getsockname()[1]
    hicats = [sys.executable, "-P", "-m", "hicats_cli"]
    with embedded_valkey(data_dir) as (database, redis_url), Supervisor() as supervisor:
        environment = {"HICATS_REDIS_URL": redis_url}
        if workers > 1 and "HICATS_THREADS" not in os.environ:
            environment["HICATS_THREADS"] = str(max(1, available_cores() // workers))
        supervisor.start([database])
        click.echo(f"Runs are kept in {data_dir}. Press Ctrl-C to stop.")
        api = Service("API", [*hicats, "api", "--host", host, "--port", str(port)], environment)
        supervisor.start([api, *[Service("worker", [*hicats, "worker"], environment)] * workers])
        supervisor.watch()
