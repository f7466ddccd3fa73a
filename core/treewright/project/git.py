"""Running the installed git, and reading a treebank as it was in a commit."""

from __future__ import annotations

import logging
import os
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from treewright.errors import FileError, TreewrightError
from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_document

_log = logging.getLogger(__name__)
_PATIENCE = 180  # seconds
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_TRANSPORT = (
    "GIT_SSH", "GIT_ASKPASS", "GIT_SSL_", "GIT_PROXY_", "GIT_HTTP_", "GIT_CURL_",
    "GIT_ALLOW_PROTOCOL", "GIT_EXEC_PATH",
)  # fmt: skip
_REGULAR_FILES = ("100644", "100755")


class GitError(TreewrightError):
    """Carries what git said."""


def environment(*, with_settings: bool = True) -> dict[str, str]:
    """The user's environment without what points git at a repository or changes its work."""
    kept = (*_TRANSPORT, "GIT_CONFIG_") if with_settings else _TRANSPORT
    variables = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("GIT_") or name.startswith(kept)
    }
    return variables | {"GIT_TERMINAL_PROMPT": "0"}


def git(
    folder: Path, *arguments: str, variables: Mapping[str, str] | None = None, given: bytes = b""
) -> bytes:
    """Run git and return its output. It never asks: credentials come from a helper or agent."""
    _log.debug("git %s in %s", arguments[0], folder)
    try:
        done = subprocess.run(
            ["git", "-C", str(folder), *arguments],
            input=given,
            capture_output=True,
            env=variables or environment(),
            timeout=_PATIENCE,
            check=False,
            creationflags=_NO_WINDOW,
        )
    except FileNotFoundError:
        raise GitError("git is not installed") from None
    except subprocess.TimeoutExpired:
        raise GitError(f"git did not answer within {_PATIENCE} seconds") from None
    if done.returncode:
        raise GitError(" ".join(done.stderr.decode(errors="replace").split()) or "git failed")
    return done.stdout


class CommitFiles(Mapping[str, bytes]):
    """The files of a commit below a folder, each read when it is asked for. Close it."""

    def __init__(
        self, folder: Path, commit: str, variables: Mapping[str, str] | None = None
    ) -> None:
        self.commit = commit
        self._objects = {}
        listing = git(folder, "ls-tree", "-r", "-z", commit, variables=variables) if commit else b""
        for line in os.fsdecode(listing).split("\0")[:-1]:
            entry, _, name = line.partition("\t")
            mode, _, self._objects[name] = entry.split()
            if mode not in _REGULAR_FILES:
                del self._objects[name]
        self._reader = subprocess.Popen(
            ["git", "-C", str(folder), "cat-file", "--batch"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=variables or environment(),
            creationflags=_NO_WINDOW,
        )

    def __getitem__(self, name: str) -> bytes:
        questions, answers = self._reader.stdin, self._reader.stdout
        assert questions and answers
        wanted = self._objects[name]
        with suppress(OSError, ValueError, IndexError):
            questions.write(f"{wanted}\n".encode())
            questions.flush()
            size = int(answers.readline().split()[2])
            data = answers.read(size + 1)
            if len(data) > size:
                return data[:size]
        raise GitError(f"git cannot read {name}")

    def __contains__(self, name: object) -> bool:
        return name in self._objects

    def __iter__(self) -> Iterator[str]:
        return iter(self._objects)

    def __len__(self) -> int:
        return len(self._objects)

    def close(self) -> None:
        self._reader.kill()
        self._reader.communicate()


def is_in_work_tree(folder: Path) -> bool:
    return any((each / ".git").exists() for each in (folder, *folder.parents))


@contextmanager
def checked_out(path: str, revision: str, options: ReadOptions) -> Iterator[str]:
    """A passing copy of a file with its companions, or of a folder, from that revision."""
    source = Path(path).absolute()
    folder = source if source.is_dir() else source.parent
    with TemporaryDirectory() as scratch:
        home = Path(scratch, *folder.parts[1:])  # as deep, so that `../resources` stays inside
        home.mkdir(parents=True, exist_ok=True)
        try:
            named = git(
                folder, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}"
            )
            commit = named.decode().strip()
            if source.is_dir():
                with closing(CommitFiles(folder, commit)) as files:
                    for name in (name for name in files if ".." not in Path(name).parts):
                        _put(home / name, files[name])
            else:
                _put(
                    home / source.name, git(folder, "cat-file", "blob", f"{commit}:./{source.name}")
                )
                for name, data in _companions(source, options).items():
                    with suppress(GitError):  # one that git does not know is taken as it is now
                        data = git(folder, "cat-file", "blob", f"{commit}:./{name}")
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
