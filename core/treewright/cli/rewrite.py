from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("rewrite")
@click.argument("query")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--commands", default="", help="What to do, unless the query has commands { … }.")
@options.to
@options.tree
@options.common
def command(query: str, source: str, target: str, as_json: bool, **settings: Any) -> None:
    """Change every match of a query."""
    result = treewright.rewrite(query, source, target, **settings)
    lines = ["{file} #{sentence}: skipped: {cause}".format(**each) for each in result["skipped"]]
    lines.append(f"Changed {result['changed']:,} of {result['sentences']:,} sentences.")
    options.finish(result, as_json, "\n".join(lines))
