from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("evaluate")
@click.argument("gold")
@click.argument("system")
@options.punctuation
@click.option(
    "--subtypes/--no-subtypes", default=False, help="By default nsubj:pass counts as nsubj."
)
@options.report
@options.match
@options.tree
@options.common
def command(gold: str, system: str, as_json: bool, **settings: Any) -> None:
    """Score a system's output against the gold."""
    from treewright.comparison.exports import as_text

    result = treewright.evaluate(gold, system, **settings)
    options.finish(result, as_json, as_text(dict(result)))
