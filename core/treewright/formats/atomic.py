"""Replacing several files so that a crash leaves them all old or all new."""

from __future__ import annotations

import json
import os
import shutil
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from treewright.errors import FileError


def write_files(files: Mapping[Path, bytes | Iterable[bytes]], main: Path) -> None:
    """Replace several files so that a crash leaves them all old or all new.

    All new contents reach the disk first. Then a journal beside `main` commits to them.
    """
    finish_interrupted_save(main)  # its journal must not commit to our half-written files
    staged = []
    journal = _beside(main, "saving")
    target = main
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))  # a link stays a link
            if target.exists() and not target.is_file():
                raise FileError(str(path), "cannot be written: not a regular file")
            if target.exists() and not os.access(target, os.W_OK):
                raise FileError(str(path), "cannot be written: it is read-only")
            target.parent.mkdir(parents=True, exist_ok=True)
            staged.append(target)
            _write_through(_beside(target, "new"), data)
            if target.exists():
                shutil.copymode(target, _beside(target, "new"))
                _copy_owners(target, _beside(target, "new"))
        if len(staged) > 1 or any(map(_must_stay, staged)):
            names = [os.path.relpath(path, os.path.realpath(main.parent)) for path in staged]
            _write_through(journal, json.dumps(names).encode())
    except BaseException as error:
        for path in (journal, *(_beside(path, "new") for path in staged)):
            with suppress(OSError):
                path.unlink()
        if not isinstance(error, OSError):
            raise
        raise FileError(
            str(target), f"cannot be written: {error.strerror}; nothing was changed"
        ) from None
    _swap_in(staged, journal)


def finish_interrupted_save(main: Path) -> None:
    journal = _beside(main, "saving")
    try:
        names = json.loads(journal.read_bytes())
        targets = [Path(os.path.realpath(main.parent), name) for name in names]
    except (OSError, ValueError, TypeError):
        return  # none, or cut short before any file was replaced
    _swap_in([path for path in targets if _beside(path, "new").is_file()], journal)


def _swap_in(targets: list[Path], journal: Path) -> None:
    for target in targets:
        try:
            if _must_stay(target):
                _write_into(target, _beside(target, "new").read_bytes())
                _beside(target, "new").unlink()
            else:
                os.replace(_beside(target, "new"), target)
        except OSError as error:
            cause = (
                f"cannot be replaced: {error.strerror}; close programs that use it, and save again"
            )
            raise FileError(str(target), cause) from None
    for folder in {target.parent for target in targets}:
        _flush_folder(folder)
    with suppress(OSError):
        journal.unlink()


def _copy_owners(old: Path, new: Path) -> None:
    found = old.stat()
    for owner, group in ((-1, found.st_gid), (found.st_uid, -1)):
        with suppress(OSError, AttributeError):  # Windows has no such owners
            os.chown(new, owner, group)


def _must_stay(target: Path) -> bool:
    """Whether a new file in its place would lose its hard links or its group."""
    if not target.exists():
        return False
    old = target.stat()
    return old.st_nlink > 1 or old.st_gid != _beside(target, "new").stat().st_gid


def _write_into(path: Path, data: bytes) -> None:
    """Overwrite a file where it is. After a crash, the journal has it done again."""
    with path.open("r+b") as stream:
        stream.write(data)
        stream.truncate()
        _flush(stream)


def _flush(stream: BinaryIO) -> None:
    stream.flush()
    if sys.platform == "darwin":  # where a plain flush stops at the drive's cache
        import fcntl

        with suppress(OSError):  # not every file system can
            fcntl.fcntl(stream, fcntl.F_FULLFSYNC)
            return
    os.fsync(stream.fileno())


def _flush_folder(folder: Path) -> None:
    """Flush a folder to the disk, so that the new names outlast a power cut.

    Windows has no way to, and no need.
    """
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _beside(path: Path, purpose: str) -> Path:
    return path.parent / f".{path.name}.treewright-{purpose}"


def _write_through(path: Path, data: bytes | Iterable[bytes]) -> None:
    path.unlink(missing_ok=True)  # never write through a link that someone left here
    with path.open("xb") as stream:
        stream.writelines([data] if isinstance(data, bytes) else data)
        _flush(stream)


def journal_of_folder(folder: Path) -> Path:
    """The `main` for writing several documents of a folder together."""
    return folder / "documents"
