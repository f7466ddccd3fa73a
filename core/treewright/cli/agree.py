from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("agree")
@options.annotators
@options.punctuation
@click.option("--subtypes/--no-subtypes", default=True, help="By default nsubj:pass is not nsubj.")
@click.option("--unfinished", is_flag=True, help="Also compare layers that are not finished.")
@click.option("--seed", type=click.IntRange(0), default=0, help="For intervals and sampling.")
@options.report
@options.match
@options.tree
@options.common
def command(annotators: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Measure agreement between files, folders, models, PATH@VERSION or PATH@git:REVISION."""
    from treewright.comparison.exports import as_text

    result = treewright.agree(*annotators, **settings)
    options.finish(result, as_json, as_text(dict(result)))
