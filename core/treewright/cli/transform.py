from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


@click.command("transform")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--before", required=True, metavar="FILE", help="Examples in the old scheme.")
@click.option("--after", required=True, metavar="FILE", help="The same ones in the new scheme.")
@click.option("--sentences", type=click.IntRange(1), help="Learn from so many, spread evenly.")
@options.to
@options.tree
@options.common
def command(source: str, target: str, as_json: bool, **settings: Any) -> None:
    """Convert phrase trees as the examples were converted."""
    result = treewright.transform(source, target, **settings)
    text = (
        f"Learned from {counted(result['pairs'], 'pair')}, and changed {result['changed']:,} of "
        f"{counted(result['sentences'], 'sentence')}.\n{result['held_out']['summary']}"
    )
    options.finish(result, as_json, text)
