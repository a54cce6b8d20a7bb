"""The `hicats` command."""

from importlib import import_module
from typing import Any

import click

from jsp.model.errors import InputError

COMMANDS = ("up", "solve", "convert", "check", "api", "worker", "backup", "restore", "rebuild")


class BadInput(click.ClickException):
    """Input that can't be used: a message and no traceback."""

    exit_code = 2


class Commands(click.Group):
    """Each command is in the module of its name, imported on use so that none loads another's libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"hicats_cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise BadInput(str(error)) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hicats", prog_name="hicats")
def main() -> None:
    """Plan a job shop, in a browser or from the command line."""
