"""The `treewright` command."""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from treewright import __version__
from treewright.cli import options
from treewright.errors import TreewrightError
from treewright.logs import start_logging

COMMANDS = (
    "stats",
    "validate",
    "convert",
    "train",
    "propose",
    "evaluate",
    "agree",
    "diff",
    "merge",
    "draw",
    "simulate",
    "transform",
    "search",
    "rewrite",
    "check",
    "lm",
    "align",
    "translate",
    "project",
)


class _Commands(click.Group):
    """Each command lives in the module of its name, which is loaded only when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TreewrightError as error:
            click.echo(str(error), err=True)
            ctx.exit(1)


@click.group("treewright", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="Treewright")
@options.verbose
def commands() -> None:
    """Work on treebanks without a display. The editor is `treewright-gui`."""


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may lack a word's letters
            stream.reconfigure(errors="backslashreplace")
    start_logging()
    commands.main(arguments, prog_name="treewright")
