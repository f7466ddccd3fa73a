"""Where the files that ship with Treewright are."""

from importlib import resources
from pathlib import Path


def resource(name: str) -> Path:
    checkout = Path(__file__).resolve().parents[2] / "resources"
    if (checkout / "schemes").is_dir() and (checkout.parent / "pyproject.toml").is_file():
        return checkout / name  # an editable install's copy may be stale
    return Path(str(resources.files("treewright_resources") / name))
