"""Opening what an address names: files, a project, `PATH@NAME` or `PATH@git:REVISION`.

What projects and git need is imported only for them, so that a script starts quickly.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.formats.reading import Corpus, read_corpus
from treewright.project.database import is_project_file, store_for
from treewright.treebank.scheme import Scheme, word_scheme

if TYPE_CHECKING:
    from treewright.project.project import Project
    from treewright.store.state import State

GIT = "git:"

Input = str | Corpus
"""An address, or a treebank that is in memory already."""


def scheme_named(schemes: tuple[Scheme, ...], tree: str, file: str) -> Scheme:
    """The scheme of the named tree; without a name, of the one that has the words."""
    if not tree:
        return word_scheme(schemes)
    for scheme in schemes:
        if scheme.tree == tree:
            return scheme
    raise FileError(file, f"has no tree “{tree}”, only {', '.join(s.tree for s in schemes)}")


def address_of(given: Input) -> str:
    """What results and messages call an input."""
    if isinstance(given, str):
        return given
    return given.address or given.path


def load_corpus(given: Input, options: ReadOptions) -> Corpus:
    """The files behind an address, with its sentences, for writing them out."""
    with opened(given, options) as found:
        if isinstance(found, Corpus):
            return found
        from treewright.project.saving import corpus_of

        return corpus_of(*found)


@contextmanager
def opened(given: Input, options: ReadOptions) -> Iterator[Corpus | tuple[Project, State]]:
    """What an address names: files, or a state of a project."""
    if isinstance(given, Corpus):
        yield given
        return
    path, name = _split(given)
    if name.startswith(GIT):
        from treewright.project.git import checked_out

        with checked_out(path, name.removeprefix(GIT), options) as copy:
            yield read_corpus(copy, options)
    elif not name and not is_project_file(Path(os.path.realpath(path))):
        yield read_corpus(path, options)
    elif not (store := store_for(path)).exists():
        has_none = f"has no saved versions. For git, write @{GIT}{name}"
        raise FileError(path, has_none if name else "cannot be read: No such file or directory")
    else:
        from treewright.project.project import Project

        with Project(store, only_reads=True) as project:
            yield project, project.state_named(name) if name else project.working()


def _split(address: str) -> tuple[str, str]:
    """An address's path and name. Both may hold `@`, so the longest path that exists decides."""
    path = address
    while not os.path.exists(path) and "@" in path:
        path = path.rpartition("@")[0]
    if not os.path.exists(path):  # git may still have it
        path = address.partition(f"@{GIT}")[0]
    return path, address[len(path) + 1 :]
