"""Options and output that the commands share."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import click

from treewright.logs import start_logging

Decorated = TypeVar("Decorated", bound=Callable[..., Any])


class _Formats(click.Choice[str]):
    """Loads the formats only when one is named, so that `--help` answers at once."""

    def __init__(self) -> None:
        self.case_sensitive = False

    @cached_property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        from treewright.formats.registry import formats

        return tuple(formats())


FORMAT = _Formats()

to = click.option("--to", type=FORMAT, help="The output's format, if its suffix does not say.")
tree = click.option(
    "--tree", default="", metavar="NAME", help="Which tree, where a sentence has several."
)
inventory = click.option(
    "--inventory", default="", metavar="NAME", help="Senses: wordnet, supersenses, none, or a path."
)
punctuation = click.option(
    "--punctuation/--no-punctuation", default=None, help="By default it counts, except in brackets."
)
match = click.option(
    "--match",
    type=click.Choice(["auto", "id", "text", "position"]),
    default="auto",
    help="How sentences are paired.",
)
report = click.option("--report", metavar="FILE", help="Also write .html, .csv, .json or .tex.")


def at_least_two(
    context: click.Context, _: click.Parameter, works: tuple[str, ...]
) -> tuple[str, ...]:
    if len(works) < 2:
        raise click.UsageError("Give the work of at least two annotators.", context)
    return works


annotators = click.argument(
    "annotators", metavar="A B [C]...", nargs=-1, required=True, callback=at_least_two
)


def _be_verbose(_: click.Context, __: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        start_logging(verbose=True)


json_flag = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
verbose = click.option(
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=_be_verbose,
    help="Say on standard error what is being done.",
)


def common(command: Decorated) -> Decorated:
    for option in (
        verbose,
        json_flag,
        click.option(
            "--schema-path", multiple=True, metavar="FOLDER", help="Where PML schemas are."
        ),
        click.option("--encoding", default="", help="The input's encoding, if the guess is wrong."),
        click.option(
            "--from", "format", type=FORMAT, help="The input's format, if it is not detected."
        ),
    ):
        command = option(command)
    return command


def problem_line(problem: Mapping[str, Any]) -> str:
    return f"{problem['file']}:{problem['line']}: {problem['message']}"


def finish(result: Mapping[str, Any], as_json: bool, text: str) -> None:
    """Print the result and the warnings. Sentences that could not be read make the status 1."""
    for problem in result["problems"]:
        click.echo(problem_line(problem), err=True)
    for note in result.get("notes", ()):
        click.echo(f"note: {note}", err=True)
    for loss, count in result.get("losses", {}).items():
        click.echo(f"note: {loss} ({count:,}×)", err=True)
    click.echo(json.dumps(result, indent=2) if as_json else text)
    if any(problem["severity"] == "unreadable" for problem in result["problems"]):
        raise click.exceptions.Exit(1)
