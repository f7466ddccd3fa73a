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
    from treewright.results import Conflict, ProjectStatus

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
        "Gone from the disk": status["missing_on_disk"],
        "New in the folder": status["new_files"],
        "Removed": status["removed_documents"],
        "Set aside": [counted(status["set_aside"], "place")] if status["set_aside"] else [],
    }
    for title, entries in lists.items():
        if entries:
            yield f"{title}: {', '.join(entries)}"


@command.command()
@click.argument("folder")
@click.argument("texts", nargs=-1, required=True)
@click.option("--labels", default="ud", help="ud, pdt, tiger or penn.")
@click.option("--follow", default="", metavar="TREEBANK", help="Take its scheme and its format.")
@click.option("--layers", default="tags,morphology,lemmas,trees", help="Also: senses.")
@options.common
def new(
    folder: str,
    texts: tuple[str, ...],
    labels: str,
    follow: str,
    layers: str,
    as_json: bool,
    **reading: Any,
) -> None:
    """Make a project in a new FOLDER, with TEXTS as its first documents."""
    with treewright.create_project(
        folder, *texts, labels=labels, follow=follow, layers=layers.split(","), **reading
    ) as project:
        result = project.status()
    _show(result, as_json, "\n".join(_status_lines(result)))


@command.command()
@_on_project
@click.argument("files", nargs=-1, required=True)
def add(files: tuple[str, ...], as_json: bool, **opening: Any) -> None:
    """Add FILES as documents. Raw text is written in the treebank's format."""
    with _opened(**opening) as project:
        names = project.add(*files)
    _show({"documents": names}, as_json, f"Added {', '.join(names)}")


@command.command()
@_on_project
@click.argument("document")
@click.argument("name")
def rename(document: str, name: str, as_json: bool, **opening: Any) -> None:
    """Give DOCUMENT and its file another NAME."""
    with _opened(**opening) as project:
        name = project.rename(document, name)
    _show({"document": name}, as_json, f"{document} is now {name}")


@command.command()
@_on_project
@click.argument("document")
@click.option("--undo", is_flag=True, help="Bring a removed document back.")
def remove(document: str, undo: bool, as_json: bool, **opening: Any) -> None:
    """Take DOCUMENT out of the project. Its file and its work are kept."""
    with _opened(**opening) as project:
        if undo:
            project.restore_document(document)
        else:
            project.remove(document)
        names = project.documents
    _show({"documents": names}, as_json, f"{'Brought back' if undo else 'Removed'} {document}")


@command.command()
@_on_project
def refresh(as_json: bool, **opening: Any) -> None:
    """Take in changes to the files. Conflicts keep your side, and make the status 1."""
    with _opened(**opening) as project:
        before = project.status()
        conflicts = project.refresh()
        after = project.documents
    changed = [*before["changed_on_disk"], *(n for n in after if n not in before["documents"])]
    removed = [name for name in before["documents"] if name not in after]
    lines = [f"Took in {', '.join(changed)}"] if changed else []
    lines += [f"{name} is gone or renamed; its work is kept" for name in removed]
    text = "\n".join([*lines, *map(_conflict_line, conflicts)]) or "No file has changed."
    _show({"documents": changed, "removed": removed, "conflicts": conflicts}, as_json, text)
    raise click.exceptions.Exit(1 if conflicts else 0)


def _conflict_line(conflict: Conflict) -> str:
    where = f"{conflict['id']} {conflict['document']}"
    if conflict["side"] == "theirs":
        changes = "; ".join(conflict["changes"])
        return f"{where}: kept your {conflict['sentence']}; the file has {changes}"
    return f"{where}: set aside from {conflict['sentence']}: {'; '.join(conflict['reasons'])}"


@command.command("set-aside")
@_on_project
@click.option("--bring-back", multiple=True, metavar="ID", help="Let it replace what stands.")
@click.option("--dismiss", multiple=True, metavar="ID", help="Stop listing it.")
def set_aside(
    bring_back: tuple[str, ...], dismiss: tuple[str, ...], as_json: bool, **opening: Any
) -> None:
    """List the conflicts, and the work that could not be carried over."""
    with _opened(**opening) as project:
        if bring_back or dismiss:
            project.bring_back(*bring_back)
            project.dismiss(*dismiss)
        conflicts = project.set_aside()
    text = "\n".join(map(_conflict_line, conflicts)) or "Nothing is set aside."
    _show({"conflicts": conflicts}, as_json, text)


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
@click.option("--overwrite", is_flag=True, help="Replace files that are there.")
@options.to
@click.option("--output-encoding", default="", help="By default the input's.")
def export(
    target: str,
    source: str,
    finished_only: bool,
    overwrite: bool,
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
            overwrite=overwrite,
            to=to or "",
            encoding=output_encoding,
        )
    _show(result, as_json, f"Wrote {target}")
