import doctest
import shutil
from pathlib import Path

import pytest

from support.data import DEMO

PAGE = Path(__file__).parents[3] / "docs" / "python.md"


@pytest.fixture(autouse=True)
def in_the_demo(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DEMO, tmp_path / "demo"))


def test_the_examples_print_what_they_say():
    failed, tried = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert tried > 10 and not failed
