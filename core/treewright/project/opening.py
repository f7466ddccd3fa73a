"""Finding or making the project for a file, so that nobody has to set one up."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

import msgspec
import platformdirs

from treewright.errors import FileError
from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_treebank
from treewright.project.database import SUFFIX, is_project_file
from treewright.project.project import ImportAs, Progress, Project, no_progress

DATA_FOLDER = "TREEWRIGHT_DATA"


def data_folder() -> Path:
    return Path(
        os.environ.get(DATA_FOLDER) or platformdirs.user_data_dir("Treewright", appauthor=False)
    )


def store_for(path: str | os.PathLike[str]) -> Path:
    """A project file is its own store; a treebank's is kept in the user's data folder."""
    real = Path(os.path.realpath(path))
    if real.suffix == SUFFIX or is_project_file(real):
        return real
    digest = hashlib.sha256(os.fsencode(os.path.normcase(real))).hexdigest()[:16]
    return data_folder() / "projects" / f"{real.name[:40]}-{digest}{SUFFIX}"


def open_project(
    path: str | os.PathLike[str],
    options: ReadOptions | None = None,
    mode: ImportAs = ImportAs.FINISHED,
    progress: Progress = no_progress,
) -> Project:
    """Open a project file, or the project of a treebank, which is imported the first time."""
    store = store_for(path)
    is_own = store == Path(os.path.realpath(path))
    if store.exists():
        project = Project(store)
        if project.documents() or is_own:
            return project
        project.close()  # an import was cut short
    elif is_own:
        raise FileError(str(path), "cannot be read: No such file or directory")
    treebank = read_treebank(os.path.realpath(path), options or ReadOptions())
    if not treebank.sentences:
        raise FileError(str(path), "holds no sentences", 1)
    project = Project(store)
    try:
        with project.database.transaction():
            project.database.set_setting("source", treebank.path)
            project.database.set_setting("is_folder", "yes" if os.path.isdir(path) else "")
            project.database.set_setting("skipped", msgspec.json.encode(treebank.skipped).decode())
            total, passed = len(treebank.sentences), 0

            def report(done: int, _: int) -> None:
                progress(passed + done, total)

            for document in treebank.documents:
                project.add(document, mode, report)
                passed += len(document.sentences)
    except BaseException:
        project.close()
        raise
    return project


def save_project_as(project: Project, path: Path) -> None:
    """Copy the whole store to a file of the user's choice, which finds its source relatively."""
    if path.exists() and path.samefile(project.path):
        return
    if path.exists():
        raise FileError(str(path), "exists already; a project is never written over")
    project.database.copy_to(path)
    with Project(path) as copy:
        try:
            source = os.path.relpath(project.source, os.path.realpath(path.parent))
        except ValueError:  # on another drive
            source = str(project.source)
        copy.database.set_setting("source", source)
