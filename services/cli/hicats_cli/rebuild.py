"""`hicats rebuild`."""

from pathlib import Path

import click

from hicats_cli.database import database, database_options
from runlog import rebuilding


@click.command()
@database_options
def rebuild(redis_url: str | None, data_dir: Path) -> None:
    """Make the lists, the queue and every state anew from events."""
    with database(redis_url, data_dir) as reader:
        click.echo(f"Runs rebuilt: {rebuilding.rebuild(reader)}.")
