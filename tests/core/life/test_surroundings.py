"""The user's git settings, and damaged caches and downloads, do no harm."""

import os
import subprocess
import sys

import pytest

import treewright
from support.life import annotate, block, blocks, done, git
from support.samples import written

SETTINGS = {
    "signing": "[commit]\ngpgsign=true\n[push]\ngpgsign=true\n[gpg]\nprogram=false\n",
    "hooks": "[core]\nhooksPath={0}/hooks\n",
    "template": "[init]\ntemplateDir={0}\ndefaultBranch=trunk\n",
    "line ends": "[core]\nautocrlf=true\nattributesFile={0}/attributes\n",
    "excludes": "[core]\nexcludesFile={0}/excludes\n",
    "bare repositories": "[safe]\nbareRepository=explicit\n",
}


@pytest.mark.parametrize("name", SETTINGS)
def test_the_users_git_settings_do_not_reach_our_clone(name, team, tmp_path, monkeypatch):
    home = tmp_path / "home"
    for hook in ("commit-msg", "pre-push", "reference-transaction"):
        written(home, f"hooks/{hook}", "#!/bin/sh\nexit 1\n").chmod(0o755)
    written(home, "attributes", "* text=auto")
    written(home, "excludes", "*.json")
    settings = written(home, "config", SETTINGS[name].format(home.as_posix()))
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(settings))
    text = blocks(3).replace("\n", "\r\n")
    lead = team.start(text)
    annotate(lead, 0)
    team.sync(lead)
    assert done(team.join("second", "Second"), "Lead") == 1
    assert (tmp_path / "second" / "t.conllu").read_bytes() == text.encode()


def test_the_users_ways_to_a_remote_hold(team, tmp_path, monkeypatch):
    settings = f'[url "{tmp_path.as_posix()}/"]\ninsteadOf = "team:"\n[user]\nname = A "B"\n'
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(written(tmp_path, "config", settings)))
    remote = team.remote
    team.remote = "team:remote.git"
    team.start(blocks(3))
    assert git(remote, "log", "--format=%an", "treewright") == "A B\n"


@pytest.mark.parametrize("variable", ["GIT_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"])
def test_the_users_own_repository_is_left_alone(variable, team, tmp_path, monkeypatch):
    path = written(tmp_path, "lead/t.conllu", blocks(3))
    for command in ("init", "add .", "commit -m work"):
        git(path.parent, *command.split())
    own = path.parent / ".git"
    before = {file: file.read_bytes() for file in own.rglob("*") if file.is_file()}
    inside = {"GIT_DIR": "", "GIT_INDEX_FILE": "index", "GIT_OBJECT_DIRECTORY": "objects"}
    monkeypatch.setenv(variable, str(own / inside[variable]))
    team.start(blocks(3))
    assert len(team.join("second", "Second").treebank().sentences) == 3
    assert {file: file.read_bytes() for file in own.rglob("*") if file.is_file()} == before


def test_a_remote_by_a_relative_path(team, opened, tmp_path, monkeypatch):
    project = opened(written(tmp_path, "tb/t.conllu", blocks(3)))
    monkeypatch.chdir(tmp_path / "tb")
    project.sync("../remote.git")
    assert project.status()["remote"] == team.remote


def test_a_damaged_clone_is_made_again(team, tmp_path):
    lead = team.start(blocks(3))
    team.sync(lead)
    for file in (tmp_path / "data-lead" / "clones").glob("*/objects/*/*"):
        file.chmod(0o644)
        file.write_bytes(b"")
    annotate(lead, 0)
    team.sync(lead)
    assert done(team.join("second", "Second"), "Lead") == 1


def test_a_revision_has_the_files_that_an_archive_would_leave_out(tmp_path):
    written(tmp_path, "r/train.conllu", blocks(3))
    written(tmp_path, "r/test.conllu", block("x", "moles"))
    written(tmp_path, "r/.gitattributes", "test.conllu export-ignore\n")
    for command in ("init", "add .", "commit -m 1"):
        git(tmp_path / "r", *command.split())
    treewright.convert(f"{tmp_path / 'r'}@git:HEAD", tmp_path / "all.conllu")
    assert len(treewright.read(tmp_path / "all.conllu").sentences) == 4


def test_a_damaged_cache_of_compiled_code_is_made_again(tmp_path):
    kernel = "from treewright.compiled import compiled\nprint(compiled(lambda n: n + 1)(1))"
    script = written(tmp_path, "kernel.py", kernel)

    def run():
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.run(
            [sys.executable, script], env=variables, capture_output=True, check=True
        )

    run()
    for pattern in ("*.nbi", "*.nbc"):
        [file] = (tmp_path / "cache").rglob(pattern)
        file.write_bytes(b"")
        assert run().stdout.strip() == b"2" and file.stat().st_size


def test_an_encoder_without_its_tokenizer_is_refused(tmp_path):
    transformers = pytest.importorskip("transformers")
    sizes = {"hidden_size": 16, "num_attention_heads": 2, "intermediate_size": 16}
    config = transformers.XLMRobertaConfig(vocab_size=99, num_hidden_layers=3, **sizes)
    transformers.XLMRobertaModel(config).save_pretrained(tmp_path / "encoder")
    treebank = written(tmp_path, "t.conllu", blocks(is_done=True))
    result = treewright.train(treebank, model=tmp_path / "m", encoder=str(tmp_path / "encoder"))
    assert "tokenizer's files are missing" in str(result["notes"])
