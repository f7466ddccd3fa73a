import shutil

import pytest

from support.data import DEMO


@pytest.fixture(autouse=True)
def in_the_demo(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DEMO, tmp_path / "demo"))
