from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


@click.command("merge")
@options.annotators
@click.option("--output", "-o", required=True, metavar="OUT", help="Where to write the result.")
@click.option(
    "--majority/--agreed-only", default=True, help="Vote on disputes, or leave them blank."
)
@options.to
@options.match
@options.tree
@options.common
def command(annotators: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Merge annotators' files or versions into one. A majority vote always gives a tree."""
    result = treewright.merge(*annotators, **settings)
    counts = (
        f"{counted(result['sentences'], 'sentence')} with {counted(result['disputes'], 'dispute')}"
    )
    options.finish(result, as_json, f"Wrote {counts} to {settings['output']}")
