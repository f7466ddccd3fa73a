"""What the editor remembers between runs, apart from the projects."""

from __future__ import annotations

import os
from contextlib import suppress

import msgspec

from treewright.errors import FileError
from treewright.folders import data_folder
from treewright.formats.atomic import write_files

_RECENT = 8


class Preferences(msgspec.Struct):
    """What the editor remembers between runs, apart from the projects."""

    theme: str = "system"
    shape: str = "tree"
    proposals: bool = True
    stepwise: bool = False  # phrases are proposed one at a time
    suggestions: float = 0.05  # how likely an alternative must be, beside the best
    recent: list[str] = []
    schema_path: list[str] = []
    keys: dict[str, list[str]] = {}  # by action, where they differ from the table
    geometry: bytes = b""
    docks: bytes = b""

    @classmethod
    def load(cls) -> Preferences:
        try:
            return msgspec.json.decode((data_folder() / "preferences.json").read_bytes(), type=cls)
        except (OSError, msgspec.MsgspecError):
            return cls()

    def change(self, **values: object) -> None:
        """Set and store these values alone, so that two windows do not undo each other's."""
        stored = msgspec.structs.replace(Preferences.load(), **values)
        for name, value in values.items():
            setattr(self, name, value)
        path = data_folder() / "preferences.json"
        with suppress(FileError):  # never worth interrupting anyone for
            write_files({path: msgspec.json.format(msgspec.json.encode(stored))}, path)

    @property
    def start_folder(self) -> str:
        """Where file dialogs open: beside what was opened last."""
        return os.path.dirname(next(iter(self.recent), ""))

    def add_recent(self, path: str) -> None:
        self.change(recent=list(dict.fromkeys([path, *Preferences.load().recent]))[:_RECENT])
