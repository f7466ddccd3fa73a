import doctest
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from support.data import DEMO, read

PAGE = Path(__file__).parents[3] / "docs" / "python.md"


@pytest.fixture(autouse=True)
def in_the_demo(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DEMO, tmp_path / "demo"))


def test_the_examples_print_what_they_say():
    failed, tried = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert tried > 10 and not failed


def test_the_method_on_the_page_is_found_trained_saved_and_used():
    text = PAGE.read_text("utf-8")
    Path("last_tag.py").write_text(re.search(r"(?s)(# last_tag\.py.*?)```", text)[1])
    points = tomllib.loads(re.search(r"(?s)```toml(.*?)```", text)[1])["project"]["entry-points"]
    [(group, named)] = points.items()
    (installed := Path("last_tag-1.dist-info")).mkdir()
    (installed / "METADATA").write_text("Name: last-tag\nVersion: 1\n")
    (installed / "entry_points.txt").write_text(f"[{group}]\nlast-tag = {named['last-tag']}\n")
    Path("new.txt").write_text("The river glitters.")
    for command in (
        "train english/river.conllu --model m --method last-tag",
        "propose new.txt new.conllu --model m",
    ):
        subprocess.run(
            [sys.executable, "-m", "treewright", *command.split()],
            check=True,
            env=os.environ | {"PYTHONPATH": "."},
        )
    words = read("new.conllu").sentences[0].words
    assert [word.attributes.get("upos") for word in words] == ["DET", "NOUN", None, "PUNCT"]
