"""`hicats convert`: any readable shop as the problem JSON."""

from pathlib import Path
from typing import Any

import click

from hicats_cli.reading_options import mapping_from, read_files, reading_options, tell_reading


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@reading_options
def convert(files: tuple[Path, ...], **options: Any) -> None:
    """Print the shop in FILES as JSON. How it was read goes to standard error."""
    reading = read_files(files, mapping_from(**options))
    tell_reading(reading.account)
    click.echo(reading.require().model_dump_json(indent=2, exclude_defaults=True).encode())
