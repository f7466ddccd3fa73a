"""A project is found again wherever its files go, and its own file is whole and safe."""

import os
import shutil
import subprocess
import sys
import traceback
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import treewright
from support.life import NOUNS, annotate, block, blocks, change, done
from support.samples import written
from treewright.project import backups

TEXT = " ".join(f"The {noun} sleep here." for noun in NOUNS)


def with_work(path):
    with treewright.open_project(path) as project:
        annotate(project, 0)
    return path


def kept_in_a_file(path, store):
    with treewright.open_project(path) as project:
        project.save_as(store)
    return store


@pytest.mark.parametrize("what", ["file", "folder"])
@pytest.mark.parametrize("is_edited", [False, True])
def test_a_moved_treebank_has_its_project(what, is_edited, opened, tmp_path):
    path = written(tmp_path, "thesis/t.txt", TEXT)
    with_work(path if what == "file" else path.parent)
    with_work(path)  # which makes a backup
    moved = path.parent.rename(tmp_path / "thesis-2026")
    if is_edited:
        change(moved / "t.txt", "apes", "Apes")
    project = opened(moved / "t.txt" if what == "file" else moved)
    assert done(project) == 1 and "thesis" in project.notices[0]
    assert backups.backups_of(project.path)


def test_a_renamed_file_has_its_project(opened, tmp_path):
    path = with_work(written(tmp_path, "t.conllu", blocks()))
    project = opened(path.rename(tmp_path / "final.conllu"))
    project.save()
    assert project.documents == ["final.conllu"] and not path.exists()
    assert "NOUN" in (tmp_path / "final.conllu").read_text()


def test_a_copy_starts_anew_and_leaves_the_original_its_project(opened, tmp_path):
    path = with_work(written(tmp_path, "t.txt", TEXT))
    assert done(opened(shutil.copy(path, tmp_path / "copy.txt"))) == 0
    assert done(opened(path)) == 1


def test_a_file_and_its_folder_are_one_project(opened, tmp_path):
    first = with_work(written(tmp_path, "tb/a.conllu", blocks(3)))
    with_work(written(tmp_path, "tb/b.conllu", block("b1", "moles")))
    written(tmp_path, "tb/c.conllu", block("c1", "voles"))
    with treewright.open_project(first.parent) as project:
        assert done(project) == 2 and len(project.documents) == 3 and project.notices
        annotate(project, 4)
    assert done(opened(first)) == 3


def test_a_project_file_is_found_from_its_treebank(opened, tmp_path):
    path = with_work(written(tmp_path, "t.txt", TEXT))
    with treewright.open_project(
        kept_in_a_file(path, tmp_path / "else" / "t.treewright")
    ) as project:
        annotate(project, 1)
    assert done(opened(path)) == 2


def test_a_moved_project_file_has_its_backups(opened, tmp_path):
    store = with_work(
        kept_in_a_file(written(tmp_path, "tb/t.txt", TEXT), tmp_path / "tb/t.treewright")
    )
    with_work(store)
    moved = store.parent.rename(tmp_path / "moved") / store.name
    assert done(opened(moved)) == 1 and backups.backups_of(str(moved))


def test_a_copy_of_an_open_project_file_has_every_edit(opened, tmp_path):
    path = written(tmp_path, "tb/t.txt", TEXT)
    project = opened(store := kept_in_a_file(path, tmp_path / "tb/t.treewright"))
    for number in range(16):
        annotate(project, number)
    (tmp_path / "stick").mkdir()
    copy = "import shutil, sys; [shutil.copy(each, sys.argv[1]) for each in sys.argv[2:]]"
    subprocess.run([sys.executable, "-c", copy, tmp_path / "stick", path, store], check=True)
    assert done(opened(tmp_path / "stick" / store.name)) == 16


def test_reading_the_folder_of_an_open_project_file_leaves_it_locked(opened, tmp_path):
    path = written(tmp_path, "tb/t.conllu", blocks())
    project = opened(store := kept_in_a_file(path, tmp_path / "tb/t.treewright"))
    annotate(project, 0)
    treewright.stats(path.parent)
    subprocess.run([sys.executable, "-m", "treewright", "search", "dogs", store], check=True)
    assert Path(f"{store}-wal").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_read_only_project_file_can_be_read_and_exported():
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        path = with_work(written(folder, "archive/t.conllu", blocks(3)))
        store = kept_in_a_file(path, folder / "archive/t.treewright")
        treewright.convert(store, folder / "warm.conllu")  # loads what another user cannot
        for each, mode in ((folder, 0o777), (store, 0o444), (store.parent, 0o555)):
            each.chmod(mode)
        if not (child := os.fork()):
            try:
                if os.getuid() == 0:  # who may write anywhere
                    os.setuid(65534)
                treewright.convert(store, folder / "out.conllu")
                with treewright.open_project(store) as project:
                    project.export(folder / "export.conllu")
                    written(folder, "notice", project.notices[0])
            except Exception:
                traceback.print_exc()
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        store.parent.chmod(0o755)
        assert "NOUN" in (folder / "out.conllu").read_text()
        assert "NOUN" in (folder / "export.conllu").read_text()
        assert "read-only" in (folder / "notice").read_text()


def test_a_cloud_folder_brings_a_warning(opened, tmp_path):
    path = written(tmp_path, "Dropbox/t.txt", TEXT)
    assert opened(path).notices == []
    assert (
        "cloud folder" in opened(kept_in_a_file(path, path.with_suffix(".treewright"))).notices[0]
    )


def test_a_project_file_on_a_network_has_no_write_ahead_log(opened, tmp_path, monkeypatch):
    path = written(tmp_path, "share/t.txt", TEXT)
    mounts = [(Path("/"), "ext4"), (path.parent.resolve(), "nfs4")]
    monkeypatch.setattr("treewright.store.places._mounts", lambda: mounts)
    project = opened(store := kept_in_a_file(path, path.with_suffix(".treewright")))
    annotate(project, 0)
    assert "network drive" in project.notices[0] and not Path(f"{store}-wal").exists()
