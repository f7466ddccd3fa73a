"""Installing the manual's plug-ins, and broken ones, into a folder."""

import re
import tomllib
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "extending.md"


def install(folder, points, name="examples"):
    """Register entry points, by group and name, for a Python with `folder` on its path."""
    installed = folder / f"{name}-1.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
    lines = []
    for group, named in points.items():
        lines += [f"[{group}]", *(f"{key} = {value}" for key, value in named.items())]
    (installed / "entry_points.txt").write_text("\n".join(lines))


def install_examples(folder):
    text = PAGE.read_text("utf-8")
    for code, name in re.findall(r"(?s)```python\n(# (\w+\.py).*?)```", text):
        (folder / name).write_text(code, "utf-8")
    install(
        folder, tomllib.loads(re.search(r"(?s)```toml(.*?)```", text)[1])["project"]["entry-points"]
    )
