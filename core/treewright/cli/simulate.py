from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

import treewright
from treewright.cli import options

_MODES = {"none": "No proposals", "fixed": "Fixed proposals", "reproposing": "Re-proposing"}


@click.command("simulate")
@click.argument("gold")
@click.option("--words", type=click.IntRange(1), default=4000, help="How many to annotate (4,000).")
@click.option(
    "--order",
    type=click.Choice(["corpus", "doubt", "both"]),
    default="both",
    help="Of the sentences.",
)
@options.common
def command(gold: str, as_json: bool, **settings: Any) -> None:
    """Count the corrections that an annotator would make, starting from no model."""
    from treewright.comparison.exports import aligned
    from treewright.comparison.report_tables import Sheet, percent

    result: Mapping[str, Any] = treewright.simulate(gold, **settings)
    lines = []
    for order, run in result["orders"].items():
        rows = [
            [f"{s['words']:,}", *(f"{s[mode]:.1f}" for mode in _MODES)] for s in run["stretches"]
        ]
        rows.append(["all", *(f"{run[mode]:.1f}" for mode in _MODES)])
        lines += [
            f"In {order} order, corrections per 100 words:",
            *aligned(Sheet("", ["Words", *_MODES.values()], rows)),
        ]
        lines.append(f"Re-proposing saves {percent(run['saved'])}% of the corrections.")
        if run["held_out"] is not None:
            lines += [
                f"The final model makes {run['held_out']:.1f} mistakes per 100 held-out words.",
                "",
            ]
    options.finish(result, as_json, "\n".join(lines).rstrip())
