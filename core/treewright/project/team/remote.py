"""A team's git remote, reached through a bare clone that the user's git settings do not affect."""

from __future__ import annotations

import os
import re
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from treewright.errors import TreewrightError
from treewright.project.git import CommitFiles, GitError, environment, git

BRANCH = "treewright"
"""A branch of its own, so that the treebank's repository can be the remote."""

_REFERENCE = f"refs/heads/{BRANCH}"
_FOR_TRANSPORT = re.compile(
    r"(credential|http|url|ssh|protocol)\..*|core\.(sshcommand|askpass|gitproxy)|safe\.directory"
)


def absolute(remote: str) -> str:
    """A remote on this machine by its whole path, since git runs in another folder."""
    return os.path.abspath(remote) if os.path.exists(remote) else remote


@contextmanager
def reaching(address: str, clone: Path | None = None) -> Iterator[Remote]:
    """The remote at this address. Without a `clone` to keep, a passing one is made."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        yield Remote(address, clone or Path(scratch, "clone"), Path(scratch, "settings"))


class Remote:
    """A remote with its clone, which is only a cache: it has no work tree, and merges nothing."""

    def __init__(self, address: str, clone: Path, settings_file: Path) -> None:
        self.address = address
        self._clone = clone
        settings = _users_settings(settings_file.parent)
        self._identity = {name: value for name, value in settings if name.startswith("user.")}
        kept = (
            _as_section(name, value) for name, value in settings if _FOR_TRANSPORT.fullmatch(name)
        )
        settings_file.write_bytes(os.fsencode("".join(kept)))
        self._variables = environment(with_settings=False) | {
            "GIT_CONFIG_GLOBAL": str(settings_file),
            "GIT_CONFIG_NOSYSTEM": "1",
            "GIT_DIR": str(clone),
        }

    def _git(self, *arguments: str, given: bytes = b"") -> bytes:
        return git(self._clone, *arguments, variables=self._variables, given=given)

    def fetch(self) -> CommitFiles:
        """The files of the team's branch; none before the first sync."""
        try:
            try:
                return self._fetch()
            except GitError:
                if not self._is_damaged():
                    raise
                shutil.rmtree(self._clone, ignore_errors=True)
                return self._fetch()
        except GitError as error:
            raise TreewrightError(
                f"{self.address} cannot be reached: {error}. "
                "Your work stays here for the next sync."
            ) from None

    def _fetch(self) -> CommitFiles:
        if any(self._clone.glob("**/*.lock")) or (self._clone / ".git").exists():
            shutil.rmtree(self._clone, ignore_errors=True)  # of a killed git, or of an old release
        if not (self._clone / "HEAD").exists():
            self._clone.mkdir(parents=True, exist_ok=True)
            self._git("init", "--quiet", "--bare", "--template=")
        commit = ""
        if self._git("ls-remote", "--heads", "--", self.address, _REFERENCE).strip():
            self._git(
                "fetch", "--quiet", "--no-tags", "--", self.address, f"+{_REFERENCE}:{_REFERENCE}"
            )
            commit = self._git("rev-parse", _REFERENCE).decode().strip()
        return CommitFiles(self._clone, commit, self._variables)

    def _is_damaged(self) -> bool:
        with suppress(GitError):
            self._git("fsck", "--connectivity-only")
            return False
        return True

    def publish(self, parent: str, files: Mapping[str, bytes], author: str) -> None:
        """Push a commit that lays these files over `parent`. It fails if the branch has moved."""
        name = _plain(self._identity.get("user.name", author)) or "Treewright"
        email = _plain(self._identity.get("user.email", "treewright@invalid"))
        header = (
            f"commit refs/heads/outgoing\ncommitter {name} <{email}> {int(time.time())} +0000\n"
        )
        stream = [
            header.encode(errors="replace"),
            _data(f"Work of {author}".encode(errors="replace")),
        ]
        if parent:
            stream.append(f"from {parent}\n".encode())
        for file, data in files.items():
            stream += [f"M 100644 inline {file}\n".encode(), _data(data)]
        self._git("fast-import", "--quiet", "--force", given=b"".join(stream))
        self._git("push", "--quiet", "--", self.address, f"refs/heads/outgoing:{_REFERENCE}")


def _users_settings(neutral_folder: Path) -> list[tuple[str, str]]:
    variables = environment() | {"GIT_CEILING_DIRECTORIES": str(neutral_folder.parent)}
    with suppress(GitError):  # without git, the first real command says so
        listing = os.fsdecode(git(neutral_folder, "config", "--list", "-z", variables=variables))
        pairs = (entry.partition("\n") for entry in listing.split("\0")[:-1])
        return [(name, value if has_value else "true") for name, has_value, value in pairs]
    return []


def _as_section(name: str, value: str) -> str:
    """One setting as a file of git's settings has it."""
    section, _, rest = name.partition(".")
    subsection, _, key = rest.rpartition(".")
    heading = f"{section} {_quoted(subsection)}" if subsection else section
    return f"[{heading}]\n{key} = {_quoted(value)}\n"


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _plain(text: str) -> str:
    return " ".join(re.sub("[<>]", "", text).split())


def _data(data: bytes) -> bytes:
    return b"data %d\n%b\n" % (len(data), data)
