import gc
import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Tests run side by side, where threads that wait for each other only take the other tests' time.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# The cached corpora are millions of objects, which the collector would scan again and again.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the user's projects or settings."""
    monkeypatch.setenv("TREEWRIGHT_DATA", str(tmp_path / "user-data"))
    monkeypatch.delenv("TREEWRIGHT_SCHEMA_PATH", raising=False)
