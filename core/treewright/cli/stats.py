from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("stats")
@click.argument("files", nargs=-1, required=True)
@options.common
def command(files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Count sentences and words."""
    result = treewright.stats(*files, **settings)
    counts = {name: count for name, count in result.items() if isinstance(count, int)}
    shown = [name for name, count in counts.items() if count or name in ("sentences", "tokens")]
    options.finish(
        result, as_json, "\n".join(f"{n.replace('_', ' '):<18}{counts[n]:>10,}" for n in shown)
    )
