from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("check")
@click.argument("files", nargs=-1, required=True)
@click.option(
    "--rules", default="", metavar="FILE", help="Own rules, and what is known to be right."
)
@click.option(
    "--only", default="rules,variation,ngrams,model", show_default=True, metavar="SOURCE,…"
)
@options.tree
@options.common
def command(files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """List likely errors, the likeliest first."""
    result = treewright.check(*files, **settings)
    lines = ["{file}:{line}: {word}: {reason} [{mark}]".format(**f) for f in result["findings"]]
    options.finish(result, as_json, "\n".join([*lines, f"Likely errors: {len(lines):,}"]))
    if lines:
        raise click.exceptions.Exit(1)
