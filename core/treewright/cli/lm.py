from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("lm")
@click.argument("files", nargs=-1, required=True)
@click.option("--order", type=click.IntRange(1, 5), default=3, help="The n of the n-grams.")
@options.tree
@options.common
def command(files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Compare the smoothings of n-gram models by perplexity."""
    result: Mapping[str, Any] = treewright.lm(*files, **settings)
    units = [unit for unit in ("words", "tags") if result[unit]]
    lines = [" " * 20 + "".join(f"{unit:>12}" for unit in units)]
    for method in result["words"]["perplexity"]:
        lines.append(
            f"{method:20}" + "".join(f"{result[u]['perplexity'][method]:12.1f}" for u in units)
        )
    lines += [f"Best for {unit}: {result[unit]['best']}" for unit in units]
    options.finish(result, as_json, "\n".join(lines))
