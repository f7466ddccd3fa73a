from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


def _layers(context: click.Context, _: click.Parameter, values: tuple[str, ...]) -> list[str]:
    from treewright.treebank.sentence import Layer

    choice = click.Choice([str(layer) for layer in Layer])
    return [
        choice(name.strip(), ctx=context) or "" for value in values for name in value.split(",")
    ]


@click.command("propose")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--model", required=True, metavar="FILE", help="A model that `train` wrote.")
@click.option(
    "--redo",
    multiple=True,
    metavar="LAYER,…",
    callback=_layers,
    help="Replace tags, syntax or senses.",
)
@options.to
@click.option("--encoder", is_flag=True, help="Download the model's encoder, if it is not here.")
@options.inventory
@options.tree
@options.common
def command(source: str, target: str, as_json: bool, **settings: Any) -> None:
    """Fill what is blank with a model's proposals."""
    result = treewright.propose(source, target, **settings)
    options.finish(result, as_json, f"Wrote {counted(result['sentences'], 'sentence')} to {target}")
