import json
import os
import re
import subprocess
import sys

import pytest

import treewright
from support.commands import run
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written
from treewright.cli import COMMANDS
from treewright.project.demo import VERSIONS, demos, prepare_demo


def test_stats():
    counts = json.loads(run("stats", GERMAN, CZECH, "--json").stdout)
    assert (counts["sentences"], counts["files"][1]["format"]) == (64, "pml")
    assert run("stats", ENGLISH).stdout.split()[:4] == [
        "sentences",
        "32",
        "tokens",
        str(treewright.stats(ENGLISH)["tokens"]),
    ]


def test_validate(tmp_path):
    assert run("validate", GERMAN, CZECH).exit_code == 0
    bad = written(tmp_path, "bad.conllu", conllu("a/2/dep/X b/1/dep/X"))
    result = run("validate", bad)
    assert result.exit_code == 1
    assert any(line.startswith(f"{bad}:3: cycle") for line in result.stdout.splitlines())


def test_train_propose_evaluate(tmp_path):
    model, out = tmp_path / "model", tmp_path / "out.export"
    assert (
        json.loads(run("train", GERMAN, "--model", model, "--sentences", 20, "--json").stdout)[
            "sentences"
        ]
        == 20
    )
    assert run("propose", GERMAN, out, "--model", model, "--redo", "tags,syntax").exit_code == 0
    assert treewright.stats(out)["finished_trees"] == 32
    assert 0.8 < json.loads(run("evaluate", GERMAN, out, "--json").stdout)["bracket_f1"] <= 1
    refused = run("propose", ENGLISH, tmp_path / "out.conllu", "--model", model, "--redo", "syntax")
    assert (refused.exit_code, "has not learned dependency trees" in refused.stderr) == (1, True)


@pytest.mark.parametrize("name", demos())
def test_the_demos_versions_differ(name):
    path = prepare_demo(name)
    versions = [f"{path}@{version}" for version in VERSIONS]
    scores = json.loads(run("agree", *versions, "--json").stdout)
    assert 0.8 < (scores["las"] or scores["bracket_f1"]) < 1
    assert "Kappa" in run("agree", *versions).stdout


def test_losses_go_to_standard_error(tmp_path):
    result = run("convert", GERMAN, tmp_path / "out.mrg")
    assert (result.exit_code, "crossing" in result.stderr, "crossing" in result.stdout) == (
        0,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["stats", "absent.conllu"], 1, "absent.conllu: cannot be read"),
        (["convert", GERMAN, "out.unknown"], 1, "give --to"),
        (["stats", GERMAN, "--encoding", "klingon"], 1, "klingon"),
        (["propose", GERMAN, "out.export", "--model", GERMAN], 1, "not a Treewright model"),
        (["train", GERMAN, "--model", "m", "--method", "magic"], 1, "unknown method"),
        (["agree", GERMAN, f"{GERMAN}@none"], 1, "no saved versions"),
        (["draw", GERMAN, "out.svg", "--sentence", 99], 1, "has no sentence 99"),
        (
            ["propose", GERMAN, "out.export", "--model", "m", "--redo", "words"],
            2,
            "'words' is not one of",
        ),
        (["agree", GERMAN], 2, "at least two"),
    ],
)
def test_bad_input_and_wrong_usage(arguments, status, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_each_command_is_also_a_function():
    functions = {name for name in treewright.__all__ if name.islower()}
    handles = {"read", "open_project", "create_project", "join_project"}
    assert set(COMMANDS) - {"project"} == functions - handles


def test_the_library_loads_no_qt_and_survives_an_ascii_console(tmp_path):
    bad = written(tmp_path, "bad.conllu", conllu("ž/1/x"))
    code = (
        "import sys; from treewright.cli import main\ntry: main()\nfinally: "
        "print({'PySide6', 'numba'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, "validate", bad],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        check=False,
    )
    assert (done.returncode, done.stderr, done.stdout.split()[-1]) == (1, b"", b"set()")


def test_help_loads_nothing_but_the_command_line():
    shown = subprocess.run(
        [sys.executable, "-v", "-m", "treewright", "--help"], capture_output=True, text=True
    )
    loaded = set(re.findall(r"^import 'treewright\.(\w+)", shown.stderr, re.MULTILINE))
    assert "translate" in shown.stdout and loaded == {
        "cli",
        "counting",
        "errors",
        "folders",
        "logs",
    }
