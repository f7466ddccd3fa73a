"""Where things are kept in the user's data folder."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

import platformdirs

DATA_FOLDER = "TREEWRIGHT_DATA"


def data_folder() -> Path:
    given = os.environ.get(DATA_FOLDER) or platformdirs.user_data_dir("Treewright", appauthor=False)
    return Path(os.path.abspath(given))


def kept_for(path: Path, purpose: str, suffix: str = "") -> Path:
    """A place in the data folder that belongs to this path alone."""
    real = Path(os.path.realpath(path))
    digest = hashlib.sha256(os.fsencode(os.path.normcase(real))).hexdigest()[:16]
    return data_folder() / purpose / f"{real.name[:40]}-{digest}{suffix}"
