from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("train")
@click.argument("files", nargs=-1, required=True)
@click.option("--model", required=True, metavar="FILE", help="Where to write the model.")
@click.option("--sentences", type=click.IntRange(1), help="Learn from so many, spread evenly.")
@click.option(
    "--method", multiple=True, metavar="NAME", help="Use this for its layer; may be repeated."
)
@click.option(
    "--seed", type=click.IntRange(0), default=0, help="The same seed gives the same model."
)
@options.inventory
@options.tree
@options.common
def command(files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Learn every layer that the files hold."""
    result = treewright.train(*files, **settings)
    layers = (
        f"{name} from {layer['sentences']:,} sentences" for name, layer in result["layers"].items()
    )
    options.finish(result, as_json, f"Learned {', '.join(layers)}")
