"""Other packages' methods and formats, as the manual shows them, and the log."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import treewright
from support.data import DEMO
from support.plugins import install, install_examples


@pytest.fixture(autouse=True)
def in_the_demo(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DEMO, tmp_path / "demo"))
    install_examples(Path())


def run(command, status=0):
    done = subprocess.run(
        [sys.executable, "-m", "treewright", *command.split()],
        env=os.environ | {"PYTHONPATH": ".", "TREEWRIGHT_DATA": "data"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == status, done.stderr
    return done


def test_the_tagger_is_found_trained_saved_and_used():
    Path("new.txt").write_text("The river glitters.")
    run("train english/river.conllu --model m --method last-tag")
    run("propose new.txt new.conllu --model m")
    words = treewright.read("new.conllu").sentences[0].words
    assert [word.tag for word in words] == ["DET", "NOUN", "", "PUNCT"]


def test_the_phrase_parser_proposes_phrases():
    run("train german/garten.export --model m --method tag-pairs")
    run("propose german/garten.export new.export --model m --redo syntax")
    phrases = [node for node in treewright.read("new.export").nodes if node.is_phrase]
    assert {len(phrase.children) for phrase in phrases} == {2}
    assert {p.category for p in phrases if [c.tag for c in p.children] == ["ART", "NN"]} == {"NP"}


def test_the_format_is_detected_edited_and_converted():
    Path("a.dat").write_text("The/DET river/NOUN runs/VERB  ./PUNCT\nno slash\nIt/PRON runs/NOUN\n")
    assert "a.dat:2: " in run("validate a.dat", status=1).stdout
    run("rewrite X[form=runs,tag=NOUN] a.dat b.dat --commands X.tag=VERB", status=1)
    assert Path("b.dat").read_text() == Path("a.dat").read_text().replace("runs/NOUN", "runs/VERB")
    run("convert english/river.conllu river.slashes")
    assert Path("river.slashes").read_text().startswith("The/DET bank/NOUN approved/VERB ")
    run("convert river.slashes back.conllu")
    assert treewright.read("back.conllu").sentences[0].words[1].tag == "NOUN"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import absent", "ModuleNotFoundError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("class Thing: ...", "not a subclass"),
    ],
)
def test_a_broken_plugin_is_reported_and_the_others_work(code, cause):
    Path("bad.py").write_text(code)
    points = {"treewright.formats": {"bad-format": "bad:Thing"}}
    install(Path(), points | {"treewright.proposers": {"bad-method": "bad:Thing"}}, "bad")
    run("convert english/river.conllu river.slashes")
    said = run("train river.slashes --model m --method last-tag").stderr
    assert said.count("“bad-format” is left out") == said.count("“bad-method” is left out") == 1
    assert cause in said and "Traceback" not in said
    assert "Traceback" in Path("data/treewright.log").read_text("utf-8")


def test_verbose_prints_what_is_otherwise_quiet():
    quiet = run("stats english/river.conllu")
    verbose = run("stats english/river.conllu --verbose")
    assert quiet.stderr == "" and "river.conllu" in verbose.stderr
    assert verbose.stdout == quiet.stdout
