from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("draw")
@click.argument("file")
@click.argument("target", metavar="OUT")
@click.option("--sentence", type=click.IntRange(1), default=1, help="Which one, counted from 1.")
@click.option("--arcs/--no-arcs", default=None, help="Dependencies as arcs; the default for LaTeX.")
@click.option("--to", type=click.Choice(["svg", "png", "pdf", "tex"]), help="If OUT does not say.")
@options.tree
@options.common
def command(file: str, target: str, as_json: bool, **settings: Any) -> None:
    """Draw one tree as SVG, PNG, PDF or LaTeX."""
    result = treewright.draw(file, target, **settings)
    options.finish(result, as_json, f"Drew sentence {result['sentence']:,} in {target}")
