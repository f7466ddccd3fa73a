"""The commands for a project."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

import treewright
from treewright.cli import options
from treewright.counting import counted

if TYPE_CHECKING:
    from treewright.results import ProjectStatus

_SHARE = click.FloatRange(0, 1)
_source = click.option(
    "--source", default="", metavar="NAME", help="Another annotator, a version, or gold."
)


def _on_project(command: Callable[..., None]) -> Callable[..., None]:
    """Add the argument and the options of every command that opens a project."""
    command = click.option("--annotator", default="", metavar="NAME", help="Who you are.")(
        options.common(command)
    )
    return click.argument("path")(command)


@contextmanager
def _opened(path: str, annotator: str, **reading: Any) -> Iterator[treewright.Project]:
    with treewright.open_project(path, **reading) as project:
        if annotator:
            project.annotator = annotator
        yield project


def _show(result: object, as_json: bool, text: str) -> None:
    click.echo(json.dumps(result, indent=2) if as_json else text)


@click.group("project")
def command() -> None:
    """Work on a project: its annotators, versions, team and gold.

    PATH is a treebank, a folder or a .treewright file.
    """


@command.command()
@_on_project
def status(as_json: bool, **opening: Any) -> None:
    """Show everybody's progress, the versions, and how the files stand."""
    with _opened(**opening) as project:
        result = project.status()
    _show(result, as_json, "\n".join(_status_lines(result)))


def _status_lines(status: ProjectStatus) -> Iterator[str]:
    sizes = counted(status["sentences"], "sentence"), counted(len(status["documents"]), "document")
    yield f"{status['source']}: {' in '.join(sizes)}"
    for each in status["annotators"]:
        mark = "*" if each["name"] == status["annotator"] else " "
        yield (
            f"{mark} {each['name']}: {each['done']:,} of {each['assigned']:,} done, "
            f"{each['in_doubt']:,} in doubt, {each['returned']:,} returned"
        )
    lists = {
        "Gold": [f"{count:,} {name}" for name, count in (status["gold"] or {}).items()],
        "Versions": status["versions"],
        "Owners": [f"{owner} ({what})" for what, owner in status["owners"].items()],
        "Remote": [status["remote"]] if status["remote"] else [],
        "Not in the files yet": status["unsaved"],
        "Changed by another program": status["changed_on_disk"],
    }
    for title, entries in lists.items():
        if entries:
            yield f"{title}: {', '.join(entries)}"


@command.command()
@_on_project
def refresh(as_json: bool, **opening: Any) -> None:
    """Take in changes to the files. Conflicts keep your side, and make the status 1."""
    with _opened(**opening) as project:
        changed = project.status()["changed_on_disk"]
        conflicts = project.refresh()
    lines = [f"Took in {', '.join(changed)}" if changed else "No file has changed."]
    for each in conflicts:
        changes = "; ".join(each["changes"])
        lines.append(f"{each['document']}: kept your {each['sentence']}; the file has {changes}")
    _show({"documents": changed, "conflicts": conflicts}, as_json, "\n".join(lines))
    raise click.exceptions.Exit(1 if conflicts else 0)


@command.command()
@_on_project
@click.argument("name", default="")
@_source
def version(name: str, source: str, as_json: bool, **opening: Any) -> None:
    """Save your work as a version called NAME."""
    with _opened(**opening) as project:
        saved = project.save_version(name, source=source)
    _show({"version": saved}, as_json, f"Saved the version “{saved}”")


@command.command()
@_on_project
@click.argument("annotators", nargs=-1, required=True)
@click.option("--overlap", type=_SHARE, default=0.0, help="The share that several annotate.")
@click.option("--raters", type=click.IntRange(2), default=2, help="How many annotate that share.")
@click.option("--blind", type=_SHARE, help="The share that is annotated without proposals.")
@click.option("--whole-documents", is_flag=True, help="Keep each document with one annotator.")
def assign(
    annotators: tuple[str, ...],
    overlap: float,
    raters: int,
    blind: float | None,
    whole_documents: bool,
    as_json: bool,
    **opening: Any,
) -> None:
    """Deal the sentences out to ANNOTATORS."""
    with _opened(**opening) as project:
        project.assign(
            annotators, overlap=overlap, raters=raters, blind=blind, whole_documents=whole_documents
        )
        assigned = {each["name"]: each["assigned"] for each in project.status()["annotators"]}
    lines = (f"{name}: {counted(count, 'sentence')}" for name, count in assigned.items())
    _show({"assigned": assigned}, as_json, "\n".join(lines))


@command.command()
@_on_project
@click.argument("remote", default="")
def sync(remote: str, as_json: bool, **opening: Any) -> None:
    """Exchange work with the team through the git REMOTE; by default that of last time."""
    with _opened(**opening) as project:
        result = project.sync(remote)
    _show(result, as_json, result["summary"])


@command.command()
@click.argument("remote")
@click.argument("folder")
@click.argument("name")
@options.json_flag
@options.verbose
def join(remote: str, folder: str, name: str, as_json: bool) -> None:
    """Join a team as NAME, with its treebank in FOLDER. REMOTE may be a .treework file."""
    with treewright.join_project(remote, folder, name) as project:
        result = project.status()
    _show(result, as_json, "\n".join(_status_lines(result)))


@command.command()
@_on_project
@click.argument("sources", nargs=-1)
@click.option("--majority", is_flag=True, help="Let the majority decide the differences.")
@options.tree
def adjudicate(
    sources: tuple[str, ...], majority: bool, tree: str, as_json: bool, **opening: Any
) -> None:
    """Merge the annotators, or these versions and files, into the gold."""
    with _opened(**opening) as project:
        result = project.adjudicate(*sources, majority=majority, tree=tree)
    text = (
        f"The gold of {', '.join(result['sources'])}: {result['done']:,} done, "
        f"{result['disputed']:,} with differences, {result['in_doubt']:,} to look at again"
    )
    _show(result, as_json, text)


@command.command()
@_on_project
@click.argument("target", metavar="OUT")
@_source
@click.option("--finished-only", is_flag=True, help="Leave out the sentences that are not done.")
@options.to
@click.option("--output-encoding", default="", help="By default the input's.")
def export(
    target: str,
    source: str,
    finished_only: bool,
    to: str | None,
    output_encoding: str,
    as_json: bool,
    **opening: Any,
) -> None:
    """Write your work, or another source, to a file or into a folder."""
    with _opened(**opening) as project:
        result = project.export(
            target,
            source=source,
            finished_only=finished_only,
            to=to or "",
            encoding=output_encoding,
        )
    _show(result, as_json, f"Wrote {target}")
