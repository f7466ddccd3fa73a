"""Getting exchange files to the others: as one file to send, or through a git remote."""

from __future__ import annotations

import hashlib
import io
import os
import random
import shutil
import time
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.folders import data_folder
from treewright.formats import limits
from treewright.formats.atomic import write_files
from treewright.formats.source import read_bytes
from treewright.progress import Progress, no_progress
from treewright.project.consent import give_consent, has_consent
from treewright.project.database import BUNDLE
from treewright.project.git import GitError, git
from treewright.project.opening import open_project
from treewright.project.project import Project
from treewright.project.team import records
from treewright.project.team.receiving import Received, receive
from treewright.project.team.records import Files, TreebankOrigin
from treewright.project.team.sending import own_files, source_files

BRANCH = "treewright"
"""A branch of its own, so that the treebank's repository can be the remote."""
_TRIES = 20


def write_bundle(project: Project, path: Path) -> None:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in (source_files(project) | _introduced(project)).items():
            archive.writestr(name, data)
    write_files({path: buffer.getvalue()}, path)


def read_bundle(path: str) -> Files:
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
    records.from_text(files, "project.json", TreebankOrigin, path)
    return files


def receive_bundles(project: Project, paths: Sequence[str]) -> Received:
    """Take in the work that colleagues exported, from all these files or from none."""
    files = {name: data for path in paths for name, data in read_bundle(path).items()}
    return receive(project, files, ", ".join(paths))


def trusted_remote(project: Project) -> str:
    """The remote of the last sync, unless a project file from elsewhere brought it along."""
    remote = project.settings.remote
    return remote if has_consent(project, remote) else ""


def sync(project: Project, remote: str, progress: Progress = no_progress) -> Received:
    """Take in the others' work and publish ours.

    The store is the truth and the clone only a cache: our files are laid over the remote's
    latest commit, so nothing is ever merged, and a rejected push is simply tried again.
    """
    remote = _absolute(remote)
    give_consent(project, remote)
    clone = (
        data_folder()
        / "clones"
        / hashlib.sha256(f"{project.path}\n{remote}".encode()).hexdigest()[:20]
    )
    received = Received()
    refusal = None
    theirs: Files | None = None
    for attempt in range(_TRIES):
        time.sleep(random.uniform(0, 0.1 * attempt))  # so that two who collided do not again
        before = theirs
        theirs = _fetched(clone, remote)
        if theirs == before and attempt > 2:
            break  # nobody else pushed, so the remote itself refuses
        if refusal is None:
            progress(0, 0)  # the last chance to cancel, since nothing has changed yet
        taken = receive(project, theirs, remote)
        received.sentences.update(taken.sentences)
        received.kept += taken.kept
        received.unknown |= taken.unknown
        project.settings.remote = remote
        ours = _introduced(project, theirs) | (
            {} if "project.json" in theirs else source_files(project)
        )
        changed = {name: data for name, data in ours.items() if theirs.get(name) != data}
        try:
            if changed:
                _publish(clone, remote, changed, project.annotator.name)
        except GitError as error:
            refusal = error
        else:
            return received
    raise TreewrightError(
        f"{remote} did not take your work: {refusal}. It stays here for the next sync."
    )


def fetch_team(remote: str) -> Files:
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        files = _fetched(Path(scratch), remote)
    if "project.json" not in files:
        raise FileError(remote, "nobody has synced a project to this remote yet")
    return files


def join_team(address: str, folder: Path, name: str) -> Path:
    """Join through a git remote or a file of annotations, and return the treebank to open."""
    if address.lower().endswith(BUNDLE):
        return join(read_bundle(address), folder, name, address)
    remote = _absolute(address)
    return join(fetch_team(remote), folder, name, remote, remote)


def _absolute(remote: str) -> str:
    """A remote on this machine by its whole path, since git runs in another folder."""
    return os.path.abspath(remote) if os.path.exists(remote) else remote


def join(files: Files, folder: Path, name: str, where: str, remote: str = "") -> Path:
    """Unpack the team's treebank into `folder`, take in their work, and return what to open."""
    origin = records.from_text(files, "project.json", TreebankOrigin, where)
    sources = {
        _inside(folder, n.removeprefix("source/"), where): data
        for n, data in files.items()
        if n.startswith("source/") and n[-1] != "/"
    }
    for path, data in sources.items():
        if path.exists() and read_bytes(str(path)) != data:
            raise FileError(str(path), "exists already with other content; choose an empty folder")
    treebank = _inside(folder, origin.path, where)
    write_files({path: data for path, data in sources.items() if not path.exists()}, treebank)
    options = replace(
        origin.options,
        schema_path=tuple(str(_inside(folder, f, where)) for f in origin.options.schema_path),
    )
    with open_project(treebank, options, origin.mode) as project, project.transaction():
        if len(project.annotators()) == 1 and not project.working().changed_since(0):
            project.start_as(name)
        receive(project, files, where)
        project.switch_to(name)
        project.settings.remote = remote or project.settings.remote
    return treebank


def _introduced(project: Project, published: Files | None = None) -> Files:
    """This copy's files. The annotator's id is now known to others, and must not change."""
    project.settings.introduced = sorted({*project.settings.introduced, project.annotator.id})
    return own_files(project, published)


def _inside(folder: Path, name: str, where: str) -> Path:
    parts = PurePosixPath(name).parts
    if name.startswith("/") or any(
        part.lower().rstrip(". ") in ("", ".git", "git~1") or "\\" in part or ":" in part
        for part in parts
    ):
        raise FileError(where, f"names a file outside the treebank's folder: {name}")
    return folder.joinpath(*parts)


def _fetched(clone: Path, remote: str) -> Files:
    """The files of the remote's branch, with the clone reset to them."""
    if any(clone.glob(".git/**/*.lock")):  # left by a git that was killed
        shutil.rmtree(clone, ignore_errors=True)
    clone.mkdir(parents=True, exist_ok=True)
    try:
        git(clone, "init", "--quiet")
        for name, value in (("autocrlf", "false"), ("symlinks", "false"), ("longpaths", "true")):
            git(clone, "config", f"core.{name}", value)
        if git(clone, "ls-remote", "--heads", "--", remote, f"refs/heads/{BRANCH}").strip():
            git(clone, "fetch", "--quiet", "--", remote, f"refs/heads/{BRANCH}")
            git(clone, "reset", "--quiet", "--hard", "FETCH_HEAD")
        else:
            git(clone, "update-ref", "-d", "HEAD")
            git(clone, "read-tree", "--empty")
        git(clone, "clean", "--quiet", "-fdx")
    except GitError as error:
        raise TreewrightError(
            f"{remote} cannot be reached: {error}. Your work stays here for the next sync."
        ) from None
    names = git(clone, "ls-files", "-z").decode().split("\0")[:-1]
    return {name: (clone / name).read_bytes() for name in names if (clone / name).is_file()}


def _publish(clone: Path, remote: str, files: Files, author: str) -> None:
    for name, data in files.items():
        (clone / name).parent.mkdir(parents=True, exist_ok=True)
        (clone / name).write_bytes(data)
    git(clone, "add", "--all", "--force")
    try:
        git(clone, "config", "user.email")
        identity: tuple[str, ...] = ()
    except GitError:  # git refuses to commit without one
        identity = ("-c", f"user.name={author}", "-c", "user.email=treewright@invalid")
    git(clone, *identity, "commit", "--quiet", "--message", f"Work of {author}")
    git(clone, "push", "--quiet", "--", remote, f"HEAD:refs/heads/{BRANCH}")
