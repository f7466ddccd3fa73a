"""Where a store's backups go, and what kind of folder a store is in."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from treewright.folders import data_folder, kept_for

SUFFIX = ".treewright"
STAMP = "%Y%m%d-%H%M%S-%f"
_NETWORK_SYSTEMS = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|afpfs|9p|ceph|lustre|gpfs|webdav|davfs|"
    r"fuse\.(sshfs|rclone|glusterfs|gvfsd-fuse|davfs2?|s3fs)"
)
_CLOUD_FOLDERS = re.compile(
    r"(Dropbox|OneDrive|Google ?Drive|My Drive|iCloud ?Drive|Mobile Documents|CloudStorage|"
    r"Nextcloud|ownCloud|Box Sync|pCloud ?Drive|Seafile|sciebo|MEGAsync)\b.*",
    re.IGNORECASE,
)
_CLOUD_MARKS = (
    ".dropbox",
    ".dropbox.cache",
    ".stfolder",
    ".nextcloudsync.log",
    ".owncloudsync.log",
)
_REMOTE_DRIVE = 4  # what Windows's GetDriveType returns


def backup_path(store: Path, made: datetime, note: str) -> Path:
    return kept_for(store, "backups") / f"{made.astimezone(UTC):{STAMP}} {note}{SUFFIX}"


def is_in_data_folder(store: Path) -> bool:
    return store.parent == data_folder() / "projects"


def is_on_network(path: Path) -> bool:
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(path.anchor) == _REMOTE_DRIVE)
    real = Path(os.path.realpath(path))
    around = [(len(mount.parts), kind) for mount, kind in _mounts() if real.is_relative_to(mount)]
    return bool(around and _NETWORK_SYSTEMS.fullmatch(max(around)[1]))


def _mounts() -> list[tuple[Path, str]]:
    """Each mount point with its kind of file system."""
    with suppress(OSError):
        rows = [
            line.split() for line in Path("/proc/mounts").read_text("utf-8", "replace").splitlines()
        ]
        return [(Path(row[1].replace(r"\040", " ")), row[2]) for row in rows if len(row) > 2]
    with suppress(OSError):  # macOS
        import subprocess

        listing = subprocess.run(
            ["/sbin/mount"], capture_output=True, text=True, check=False
        ).stdout
        return [(Path(point), kind) for point, kind in re.findall(r" on (.+) \((\w+)", listing)]
    return []


def is_in_cloud_folder(path: Path) -> bool:
    """Whether a program copies this folder to other machines, by the names and marks it uses."""
    for folder in Path(os.path.realpath(path)).parents:
        if _CLOUD_FOLDERS.fullmatch(folder.name):
            return True
        # Dropbox keeps its own settings in the home folder.
        if folder != Path.home() and any(os.path.exists(folder / mark) for mark in _CLOUD_MARKS):
            return True
    return False
