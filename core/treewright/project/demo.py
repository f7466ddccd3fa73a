"""The demo treebanks, copied to the user's data folder so that they can be edited."""

from __future__ import annotations

import shutil
import tomllib
from pathlib import Path
from typing import Any

from treewright.errors import FileError
from treewright.folders import data_folder
from treewright.project.opening import open_project
from treewright.project.project import Project
from treewright.project.versions import restore
from treewright.resources import resource
from treewright.store.state import Place
from treewright.treebank import edits
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Status
from treewright.treebank.view import TreeView

VERSIONS = ("model-labelled, first pass", "model-labelled, second pass")


def demos() -> dict[str, dict[str, Any]]:
    return tomllib.loads((resource("demo") / "demo.toml").read_text("utf-8"))


def prepare_demo(name: str) -> Path:
    """The demo's file, with a project that has two versions. Earlier work on it is kept."""
    demo = demos()[name]
    folder = data_folder() / "demo" / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for file in (resource("demo") / name).iterdir():
            if not (folder / file.name).exists():
                shutil.copyfile(file, folder / file.name)
    except OSError as error:
        raise FileError(str(folder), f"the demo cannot be copied here: {error.strerror}") from None
    path: Path = folder / demo["file"]
    with open_project(path) as project, project.transaction():
        if not project.versions():
            _make_versions(project, demo["changes"])
            listing = project.working().listing()
            document, key, _ = next(row for row in listing if row[2] == Status.NEW)
            project.remember_place(Place(document, key))
    return path


def _make_versions(project: Project, changes: list[list[Any]]) -> None:
    first = project.save_version(VERSIONS[0])
    working = project.working()
    listing = working.listing()
    for number, word, what, value in changes:
        place = Place(*listing[number - 1][:2])
        sentence = working.sentence(place)
        scheme = working.schemes(place.document)[0]
        words = TreeView(sentence, scheme).terminals
        node = words[word - 1]
        if what == "head":
            sentence = edits.attach(sentence, scheme, node.id, words[value - 1].id)
        elif what.endswith("beside"):
            moved = node.id if what == "beside" else node.parent
            sentence = edits.attach(sentence, scheme, moved, words[value - 1].parent)
        else:
            sentence = edits.set_value(sentence, scheme, node.id, scheme.roles[Role(what)], value)
        working.commit("Make the second version", {place: [sentence]})
    project.save_version(VERSIONS[1])
    restore(project, working, first, "Go back to the first version")
    working.forget_undo()
