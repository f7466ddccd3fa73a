from __future__ import annotations

import json
from typing import Any

import click

import treewright
from treewright.cli import options


@click.command("validate")
@click.argument("files", nargs=-1, required=True)
@options.common
def command(files: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """Report what the files' formats forbid, as file:line: message."""
    result = treewright.validate(*files, **settings)
    if as_json:
        click.echo(json.dumps(result, indent=2))
    else:
        for problem in result["problems"]:
            click.echo(options.problem_line(problem), err=problem["severity"] == "note")
    raise click.exceptions.Exit(0 if result["valid"] else 1)
