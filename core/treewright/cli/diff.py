from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("diff")
@options.annotators
@options.match
@options.tree
@options.common
def command(annotators: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """List where annotators or versions differ. The status is 1 if they do."""
    result = treewright.diff(*annotators, **settings)
    lines = [
        f"{d['sentence']}: {d['layer']} of “{d['words']}”: "
        + " | ".join(v or "–" for v in d["values"])
        for d in result["differences"]
    ]
    lines += [f"{count:,} sentences {reason}" for reason, count in result["left_out"].items()]
    options.finish(result, as_json, "\n".join(lines) or "No differences.")
    raise click.exceptions.Exit(int(bool(lines)))
