import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the user's projects or settings."""
    monkeypatch.setenv("TREEWRIGHT_DATA", str(tmp_path / "user-data"))
    monkeypatch.delenv("TREEWRIGHT_SCHEMA_PATH", raising=False)
