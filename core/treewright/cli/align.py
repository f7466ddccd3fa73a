from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


@click.command("align")
@click.argument("source")
@click.argument("target")
@click.argument("output", metavar="OUT")
@click.option("--possible", is_flag=True, help="Also write the doubtful links, as i?j.")
@options.common
def command(source: str, target: str, output: str, as_json: bool, **settings: Any) -> None:
    """Link the words of a text and its translation."""
    result = treewright.align(source, target, output, **settings)
    options.finish(
        result,
        as_json,
        f"Wrote {counted(result['links'], 'link')} of {counted(result['pairs'], 'pair')}",
    )
