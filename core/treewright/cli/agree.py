from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.comparison.text import as_text


@click.command("agree")
@click.argument("annotators", metavar="A B [C]...", nargs=-1, required=True)
@options.punctuation
@click.option("--subtypes/--no-subtypes", default=True, help="By default nsubj:pass is not nsubj.")
@click.option("--unfinished", is_flag=True, help="Also compare layers that are not finished.")
@options.match
@options.tree
@options.common
def command(annotators: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Measure agreement between files, folders or saved versions (PATH@NAME)."""
    if len(annotators) < 2:
        raise click.UsageError("Give the work of at least two annotators.")
    result = treewright.agree(*annotators, **settings)
    options.finish(result, as_json, as_text(result))
