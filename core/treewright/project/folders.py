"""Where things are kept in the user's data folder."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

import platformdirs

from treewright.project.database import SUFFIX, is_project_file

DATA_FOLDER = "TREEWRIGHT_DATA"


def data_folder() -> Path:
    given = os.environ.get(DATA_FOLDER) or platformdirs.user_data_dir("Treewright", appauthor=False)
    return Path(os.path.abspath(given))


def kept_for(path: Path, purpose: str, suffix: str = "") -> Path:
    """A place in the data folder that belongs to this path alone."""
    real = Path(os.path.realpath(path))
    digest = hashlib.sha256(os.fsencode(os.path.normcase(real))).hexdigest()[:16]
    return data_folder() / purpose / f"{real.name[:40]}-{digest}{suffix}"


def store_for(path: str | os.PathLike[str]) -> Path:
    """A project file is its own store; a treebank's is kept in the user's data folder."""
    real = Path(os.path.realpath(path))
    is_own = real.suffix == SUFFIX or is_project_file(real)
    return real if is_own else kept_for(real, "projects", SUFFIX)
