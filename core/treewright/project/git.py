"""Running the installed git, and reading a treebank as it was in a commit."""

from __future__ import annotations

import io
import logging
import os
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from treewright.errors import FileError, TreewrightError
from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_document

_log = logging.getLogger(__name__)
_PATIENCE = 180  # seconds


class GitError(TreewrightError):
    """Carries what git said."""


def git(folder: Path, *arguments: str) -> bytes:
    """Run git and return its output. It never asks: credentials come from a helper or agent."""
    _log.debug("git %s in %s", arguments[0], folder)
    try:
        done = subprocess.run(
            ["git", "-C", str(folder), *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=os.environ | {"GIT_TERMINAL_PROMPT": "0"},
            timeout=_PATIENCE,
            check=False,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except FileNotFoundError:
        raise GitError("git is not installed") from None
    except subprocess.TimeoutExpired:
        raise GitError(f"git did not answer within {_PATIENCE} seconds") from None
    if done.returncode:
        raise GitError(" ".join(done.stderr.decode(errors="replace").split()) or "git failed")
    return done.stdout


@contextmanager
def checked_out(path: str, revision: str, options: ReadOptions) -> Iterator[str]:
    """A passing copy of a file with its companions, or of a folder, from that revision."""
    source = Path(path).absolute()
    folder = source if source.is_dir() else source.parent
    with TemporaryDirectory() as scratch:
        home = Path(scratch, *folder.parts[1:])  # as deep, so that `../resources` stays inside
        home.mkdir(parents=True, exist_ok=True)
        try:
            commit = (
                git(folder, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
                .decode()
                .strip()
            )
            if source.is_dir():
                with tarfile.open(
                    fileobj=io.BytesIO(git(folder, "archive", commit, "."))
                ) as archive:
                    for member in (
                        m for m in archive if m.isfile() and ".." not in Path(m.name).parts
                    ):
                        _put(home / member.name, archive.extractfile(member).read())  # type: ignore[union-attr]
            else:
                _put(home / source.name, git(folder, "show", f"{commit}:./{source.name}"))
                for name, data in _companions(source, options).items():
                    with suppress(GitError):  # one that git does not know is taken as it is now
                        data = git(folder, "show", f"{commit}:./{name}")
                    _put(home / name, data)
        except GitError as error:
            raise FileError(
                path, f"cannot be read at the git revision “{revision}”: {error}"
            ) from None
        yield str(home if source.is_dir() else home / source.name)


def _companions(source: Path, options: ReadOptions) -> dict[str, bytes]:
    with suppress(FileError):
        files = read_document(str(source), options).files
        return {
            name: data
            for name, data in files.items()
            if name != source.name and not os.path.isabs(name)
        }
    return {}


def _put(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
