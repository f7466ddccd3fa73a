from __future__ import annotations

import sys
from contextlib import suppress
from typing import Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted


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
@click.option("--encoder", is_flag=True, help="Use the encoder tier.")
@click.option(
    "--encoder-name",
    default="",
    metavar="NAME",
    help="Another encoder: a Hugging Face name, or a folder.",
)
@options.inventory
@options.tree
@options.common
def command(files: tuple[str, ...], as_json: bool, encoder_name: str, **settings: Any) -> None:
    """Learn every layer that the files hold."""
    if encoder_name or settings["encoder"]:
        settings["encoder"] = _consented(encoder_name)
    result = treewright.train(*files, **settings)
    layers = (
        f"{name} from {counted(layer['sentences'], 'sentence')}"
        for name, layer in result["layers"].items()
    )
    options.finish(result, as_json, f"Learned {', '.join(layers)}")


def _consented(name: str) -> str:
    """At a terminal, a download is asked for first."""
    from treewright.proposals.encoder import source

    name = name or source.DEFAULT
    if not source.local_folder(name) and sys.stdin.isatty():
        with suppress(source.NoEncoder):  # training meets it again, and tells
            click.confirm(
                source.download_question(name, source.missing_files(name)), True, True, err=True
            )
    return name
