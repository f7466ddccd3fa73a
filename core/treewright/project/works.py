"""Files, folders and saved versions as works to compare or to learn from."""

from __future__ import annotations

import os

from treewright.comparison.matching import Item, Work
from treewright.errors import FileError
from treewright.formats.document import Problem, ReadOptions
from treewright.formats.reading import read_treebank
from treewright.project.opening import store_for
from treewright.project.project import Project
from treewright.project.state import State
from treewright.treebank.progress import without_proposals
from treewright.treebank.scheme import Scheme, word_scheme
from treewright.treebank.view import TreeView


def scheme_named(schemes: tuple[Scheme, ...], tree: str, file: str) -> Scheme:
    """The scheme of the named tree; without a name, of the one that has the words."""
    if not tree:
        return word_scheme(schemes)
    for scheme in schemes:
        if scheme.tree == tree:
            return scheme
    raise FileError(file, f"has no tree “{tree}”, only {', '.join(s.tree for s in schemes)}")


def work_of_state(project: Project, state: State, name: str, tree: str = "") -> Work:
    items = []
    names = project.documents()
    for document in state.documents():
        schemes = state.schemes(document)
        scheme = next((s for s in schemes if s.tree == tree), word_scheme(schemes))
        items += [
            Item(names[document], TreeView(without_proposals(s), scheme))
            for s in state.sentences(document)
        ]
    return Work(name, items)


def load_work(
    address: str,
    options: ReadOptions,
    tree: str = "",
    problems: list[Problem] | None = None,
    *,
    strict: bool = True,
) -> Work:
    """`address` is a file, a folder or a project, and `PATH@NAME` a version or annotator of it."""
    path, name = _split(address)
    if name or str(store_for(path)) == os.path.realpath(path):
        if not store_for(path).exists():
            raise FileError(
                path,
                "has no saved versions; they are made in the editor"
                if os.path.exists(path)
                else "cannot be read: No such file or directory",
            )
        with Project(store_for(path)) as project:
            state = project.state_named(name) if name else project.working()
            return work_of_state(project, state, address, tree)
    treebank = read_treebank(path, options)
    if problems is not None:
        problems += treebank.problems
    items = []
    for document in treebank.documents:
        known = strict or any(scheme.tree == tree for scheme in document.schemes)
        scheme = scheme_named(document.schemes, tree if known else "", document.path)
        name = os.path.relpath(document.path, path) if os.path.isdir(path) else document.name
        items += [Item(name.replace(os.sep, "/"), TreeView(s, scheme)) for s in document.sentences]
    return Work(address, items)


def _split(address: str) -> tuple[str, str]:
    """Both a path and a name may hold `@`, so the longest path that exists decides."""
    path = address
    while not os.path.exists(path) and "@" in path:
        path = path.rpartition("@")[0]
    return (path, address[len(path) + 1 :]) if os.path.exists(path) else (address, "")
