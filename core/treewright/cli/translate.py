from __future__ import annotations

from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


@click.command("translate")
@click.argument("text", metavar="IN")
@click.argument("output", metavar="OUT")
@click.option("--source", required=True, metavar="FILE", help="The examples.")
@click.option("--target", required=True, metavar="FILE", help="Their translations.")
@click.option(
    "--source-model", default="", metavar="FILE", help="A model to tag IN and the examples."
)
@click.option(
    "--target-model", default="", metavar="FILE", help="A model to tag their translations."
)
@click.option("--dictionary", default="", metavar="FILE", help="Lines of: word -- translation.")
@click.option("--weights", default="", metavar="FILE", help="Another table of weights.")
@options.common
def command(text: str, output: str, as_json: bool, **settings: Any) -> None:
    """Draft translations from your own examples."""
    result = treewright.translate(text, output, **settings)
    options.finish(
        result,
        as_json,
        f"Drafted {counted(result['sentences'], 'sentence')} "
        f"from {counted(result['examples'], 'example')}",
    )
