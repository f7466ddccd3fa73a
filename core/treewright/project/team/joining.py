"""Becoming a member of a team: a new copy of its project, with the treebank's files."""

from __future__ import annotations

import os
import uuid
from contextlib import closing, suppress
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.reading import files_below
from treewright.project.database import BUNDLE, existing_store, store_for, unused_store
from treewright.project.disk import ignore_files
from treewright.project.opening import Opened, note_opened, open_project
from treewright.project.project import Project
from treewright.project.team import mirroring, records, version_1
from treewright.project.team.exchange import read_bundle
from treewright.project.team.receiving import Received, take_files
from treewright.project.team.records import Files, TreebankOrigin
from treewright.project.team.remote import absolute, reaching


def join_team(address: str, folder: Path, name: str) -> Path:
    """Join through a git remote or a file of annotations, and return the treebank to open."""
    if address.lower().endswith(BUNDLE):
        return join(read_bundle(address), folder, name, address)
    address = absolute(address)
    with reaching(address) as remote, closing(remote.fetch()) as files:
        if records.ORIGIN not in files:
            raise FileError(address, "nobody has synced a project to this remote yet")
        return join(files, folder, name, address, address)


def join(files: Files, folder: Path, name: str, where: str, remote: str = "") -> Path:
    """Unpack the team's treebank into `folder`, take in their work, and return what to open."""
    folder = Path(os.path.realpath(folder))
    origin = records.from_text(files, records.ORIGIN, TreebankOrigin, where)
    treebank = records.inside(folder, origin.path, where)
    options = None
    if not any(map(records.OF_A_COPY.fullmatch, files)):
        treebank, options = version_1.unpack_treebank(files, folder, where)
    elif not (treebank.exists() and existing_store(treebank)):
        is_folder = origin.is_folder or any(n.startswith(f"source/{origin.path}/") for n in files)
        origin = replace(origin, is_folder=is_folder)
        return _new_copy(files, origin, folder, name, where, remote)
    with open_project(
        treebank, options, origin.mode, resolved=Opened(store_for(treebank))
    ) as project:
        with project.transaction():
            if len(project.annotators()) == 1 and not project.working().was_edited_here:
                project.start_as(name)
            _take_as(project, files, name, where, remote)
        mirroring.mirror(project)
    return treebank


def _take_as(project: Project, files: Files, name: str, where: str, remote: str) -> Received:
    received = Received()
    own = project.annotator
    is_new = own.name == name.strip() and not project.settings.introduced
    if is_new:
        project.settings.project_id = ""
    take_files(project, files, where, received)
    project.settings.project_id = project.settings.project_id or uuid.uuid4().hex
    if is_new and project.annotator == own and not project.working().was_edited_here:
        project.take_team_id()
    project.switch_to(name)
    project.settings.remote = remote or project.settings.remote
    return received


def _new_copy(
    files: Files, origin: TreebankOrigin, folder: Path, name: str, where: str, remote: str
) -> Path:
    treebank = records.inside(folder, origin.path, where)
    store = unused_store(treebank)
    try:
        with Project(store, may_be_new=True) as project:
            with project.transaction():
                project.settings.source = str(treebank)
                project.settings.is_folder = origin.is_folder
                project.settings.import_as = origin.mode
                project.start_as(name)
                received = _take_as(project, files, name, where, remote)
                if not project.documents():
                    raise records.damaged(where, "the treebank", "it has no documents")
                mirroring.follow_names(project, received.to_rename)
                _unpack(project, folder)
            note_opened(project)
            return project.source
    except BaseException:
        with suppress(OSError):
            store.unlink()
        raise


def _unpack(project: Project, folder: Path) -> None:
    names = list(project.documents().values())
    if not project.settings.is_folder and project.source.name not in names:
        project.settings.source = str(project.folder / names[0])
    for document in project.documents():
        mirroring.write_document(project, document, folder)
    project.settings.ignored_files = []
    if project.settings.is_folder:
        ignore_files(project, files_below(str(project.folder)))
