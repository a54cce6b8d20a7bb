"""`hicats backup`."""

import os
import tempfile
from pathlib import Path

import click

from hicats_cli.database import database, database_options
from jsp.model.errors import InputError
from runlog.backups import back_up


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@database_options
def backup(file: Path, redis_url: str | None, data_dir: Path) -> None:
    """Save all shops and runs to FILE, even while they are going."""
    try:
        # An earlier backup of that name is replaced only by a whole one.
        with database(redis_url, data_dir) as reader, tempfile.TemporaryDirectory(dir=file.parent) as folder:
            draft = Path(folder) / "backup"
            draft.touch(0o600)
            with draft.open("wb") as output:
                count = back_up(reader, output)
                output.flush()
                os.fsync(output.fileno())
            draft.replace(file)
    except OSError as error:
        raise InputError(f"{file} can't be written: {error.strerror}.") from error
    click.echo(f"Runs saved to {file}: {count}.")
