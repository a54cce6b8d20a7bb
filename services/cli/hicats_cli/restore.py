"""`hicats restore`."""

from pathlib import Path

import click

from hicats_cli.database import database, database_options
from runlog import backups


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@database_options
def restore(file: Path, redis_url: str | None, data_dir: Path) -> None:
    """Add the shops and runs of a backup. Those already there stay as they are."""
    with database(redis_url, data_dir, create=True) as reader:
        added, present = backups.restore(reader, file)
    click.echo(f"Runs restored: {added}. Already there: {present}.")
