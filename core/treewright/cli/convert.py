from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@options.to
@options.tree
@click.option(
    "--output-encoding", default="", help="By default the input's, or UTF-8 in a new format."
)
@options.common
def command(source: str, target: str, as_json: bool, **settings: Any) -> None:
    """Convert a file or folder, and say what the new format cannot hold."""
    result = treewright.convert(source, target, **settings)
    options.finish(result, as_json, f"Wrote {counted(result['sentences'], 'sentence')} to {target}")
