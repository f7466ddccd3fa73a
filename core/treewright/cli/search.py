from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("search")
@click.argument("query")
@click.argument("files", nargs=-1, required=True)
@click.option("--count-by", default="", metavar="X.NAME,…", help="Count the matches by these.")
@click.option("--limit", type=click.IntRange(0), default=100, help="List so many matches.")
@click.option("--export", default="", metavar="FILE", help="Write all matches as .csv or .tsv.")
@options.tree
@options.common
def command(query: str, files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Find words, or a pattern in Grew's syntax."""
    result = treewright.search(query, *files, **settings)
    counts = ["\t".join([str(each["count"]), *each["values"]]) for each in result["counts"]]
    hits = ["{file} #{sentence}: {before} [{hit}] {after}".format(**h) for h in result["hits"]]
    options.finish(result, as_json, "\n".join([*(counts or hits), f"Matches: {result['matches']}"]))
