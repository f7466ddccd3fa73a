"""Getting exchange files to the others: as one file to send, or through a git remote."""

from __future__ import annotations

import hashlib
import io
import random
import time
import zipfile
import zlib
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from treewright.errors import FileError, TreewrightError
from treewright.folders import data_folder
from treewright.formats import limits
from treewright.formats.atomic import write_files
from treewright.formats.source import read_bytes
from treewright.progress import Progress, no_progress
from treewright.project.consent import give_consent, has_consent
from treewright.project.git import GitError
from treewright.project.project import Project
from treewright.project.team import records, version_1
from treewright.project.team.receiving import Received, receive, take_files, update_disk
from treewright.project.team.records import TreebankOrigin
from treewright.project.team.remote import absolute, reaching
from treewright.project.team.sending import own_files

_TRIES = 20


def write_bundle(project: Project, path: Path) -> None:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in own_files(project).items():
            archive.writestr(name, data)
    write_files({path: buffer.getvalue()}, path)


def read_bundle(path: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_BYTES:
                raise FileError(
                    path, f"unpacks to more than the limit of {limits.MAX_BYTES >> 20} MB"
                )
            files = {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise FileError(
            path, f"not a file of work from Treewright, or a damaged one ({error})"
        ) from None
    records.from_text(files, records.ORIGIN, TreebankOrigin, path)
    return files


def receive_bundles(project: Project, paths: Sequence[str]) -> Received:
    """Take in the work that colleagues exported, from all these files or from none."""
    received = Received()
    with project.transaction():
        for path in paths:
            take_files(project, read_bundle(path), path, received)
    update_disk(project, received)
    return received


def trusted_remote(project: Project) -> str:
    """The remote of the last sync, unless a project file from elsewhere brought it along."""
    remote = project.settings.remote
    return remote if has_consent(project, remote) else ""


def sync(project: Project, address: str, progress: Progress = no_progress) -> Received:
    """Take in the others' work and publish ours. A rejected push is simply tried again."""
    address = absolute(address)
    give_consent(project, address)
    name = hashlib.sha256(f"{project.path}\n{address}".encode(errors="replace")).hexdigest()[:20]
    received = Received()
    refusal = None
    last_commit = None
    with reaching(address, data_folder() / "clones" / name) as remote:
        for attempt in range(_TRIES):
            time.sleep(random.uniform(0, 0.1 * attempt))  # so that two who collided do not again
            with closing(remote.fetch()) as theirs:
                if theirs.commit == last_commit and attempt > 2:
                    break  # nobody else pushed, so the remote itself refuses
                last_commit = theirs.commit
                if refusal is None:
                    progress(0, 0)  # the last chance to cancel, since nothing has changed yet
                receive(project, theirs, address, received)
                project.settings.remote = address
                changed = own_files(project, theirs) | version_1.notices(theirs)
            try:
                if changed:
                    remote.publish(theirs.commit, changed, project.annotator.name)
            except GitError as error:
                refusal = error
            else:
                return received
    raise TreewrightError(
        f"{address} did not take your work: {refusal}. It stays here for the next sync."
    )
