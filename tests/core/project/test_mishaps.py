"""Kills, full disks, read-only folders and damage: a clear message each, and nothing lost."""

import os
import shutil
import signal
import sqlite3
import sys
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pytest

from support.killing import JOBS, Victim
from support.projects import labels, relabel, three_sentences
from treewright.errors import DamagedProject, FileError, ForeignProject, TreewrightError
from treewright.project import saving
from treewright.project.consent import give_consent
from treewright.project.database import store_for
from treewright.project.disk import changed_on_disk
from treewright.project.exporting import export
from treewright.project.opening import open_project, save_project_as
from treewright.project.session import Session
from treewright.project.team import exchange
from treewright.project.team.receiving import receive
from treewright.store import backups

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and permissions")


@pytest.fixture
def path(tmp_path):
    return three_sentences(tmp_path)


def test_a_kill_loses_nothing_that_was_shown(tmp_path):
    victim, random = Victim(tmp_path), Random(1)
    for job in JOBS * 2:
        victim.kill(job, random)


@contextmanager
def room_for(size):
    """No file can grow past this, as on a full disk."""
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@posix
def test_a_full_disk(path, tmp_path):
    before = path.read_bytes()
    with open_project(path) as project:
        relabel(project, "1", "a")
        for attempt in (
            lambda: relabel(project, "2", "lost"),
            lambda: saving.save(project),
            lambda: export(project, project.working(), str(tmp_path / "out.conllu")),
            lambda: project.save_version("v"),
            lambda: backups.back_up(project.database),
        ):
            with pytest.raises(FileError, match=r"othing was changed"), room_for(50):
                attempt()
        assert path.read_bytes() == before and not list(tmp_path.glob(".*"))
        assert not (project.versions() or backups.backups_of(project.path))
        relabel(project, "3", "c")
        saving.save(project)
        assert labels(project.working()) == labels(project.saved) == ["a", "x", "c"]


@posix
def test_a_read_only_folder():
    is_root = os.geteuid() == 0  # who may write anywhere, so somebody else has to try
    with (
        TemporaryDirectory() as folder,
        open_project(path := three_sentences(Path(folder))) as project,
    ):
        before = path.read_bytes()
        relabel(project, "1", "a")
        path.parent.chmod(0o555)
        try:
            if is_root:
                os.seteuid(65534)
            with pytest.raises(FileError, match=r"a\.conllu: .*Permission denied"):
                saving.save(project)
        finally:
            if is_root:
                os.seteuid(0)
            path.parent.chmod(0o755)
        assert path.read_bytes() == before
        saving.save(project)
        assert "\ta\t" in path.read_text()


def test_backups_thin_out_with_age(path):
    start = datetime(2030, 1, 1, 12, tzinfo=UTC)
    with open_project(path) as project:
        backups.back_up(project.database)
        assert backups.backups_of(project.path) == []
        moments = [start + timedelta(days=d, minutes=m) for d in range(0, 40, 2) for m in range(4)]
        for number, now in enumerate(moments):
            relabel(project, "1", f"l{number}")
            backups.back_up(project.database, now)
        kept = backups.backups_of(project.path)
        backups.back_up(project.database, now + timedelta(days=1))
        assert backups.backups_of(project.path) == kept
    assert [backup.made for backup in kept[:3]] == moments[:-4:-1]
    assert len(kept) <= 11 and kept[0].made - kept[-1].made > timedelta(days=14)
    assert backups.last_step(kept[0]) == "Set l79"


def test_restoring_can_be_taken_back(path):
    with open_project(path) as project:
        relabel(project, "1", "a")
        backups.back_up(project.database)
        relabel(project, "2", "b")
    for expected in (["a", "x", "x"], ["a", "b", "x"]):
        backups.restore(project.path, backups.backups_of(project.path)[0])
        with open_project(path) as project:
            assert labels(project.working()) == expected


def test_random_damage_to_a_store_is_named_and_displaces_no_backup(path):
    with open_project(path) as project:
        relabel(project, "1", "a")
        backups.back_up(project.database)
    store, kept, refused = project.path, backups.backups_of(project.path), 0
    whole = store.read_bytes()
    used = [place for place, byte in enumerate(whole) if byte]
    for seed in range(80):
        random, data = Random(seed), bytearray(whole)
        place, size = random.choice(used), random.choice([1, 8, 4096])
        data[place : place + size] = random.randbytes(size)
        store.write_bytes(data[: place if seed % 10 == 0 else None])
        try:
            with open_project(path) as project:
                project.database.verify()
                Session(project)
                assert labels(project.working())[1:] == ["x", "x"]
        except TreewrightError as error:
            assert str(store) in str(error)
            refused += 1
    assert refused > 40
    store.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(DamagedProject):
        open_project(path)
    assert backups.backups_of(store) == kept
    backups.restore(store, kept[0])
    with open_project(path) as project:
        assert labels(project.working()) == ["a", "x", "x"]
    assert (
        next(kept[0].path.parent.glob("damaged */*.treewright")).stat().st_size == len(whole) // 2
    )


def test_a_newer_store_is_left_alone(path):
    open_project(path).close()
    with closing(sqlite3.connect(store_for(path))) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = store_for(path).read_bytes()
    with pytest.raises(FileError, match="newer Treewright"):
        open_project(path)
    assert store_for(path).read_bytes() == before


def test_a_project_from_elsewhere_writes_only_with_consent(path, tmp_path):
    with open_project(path) as project:
        relabel(project, "1", "a")
        save_project_as(project, tmp_path / "work.treewright")
    moved = tmp_path / "moved"
    moved.mkdir()
    for name in ("work.treewright", "a.conllu"):
        (tmp_path / name).rename(moved / name)
    with open_project(moved / "work.treewright") as project:
        with pytest.raises(ForeignProject):
            saving.save(project)
        give_consent(project, str(project.source))
        saving.save(project)
        assert "\ta\t" in (moved / "a.conllu").read_text()
        project.database.run("UPDATE documents SET name = '../planted.conllu'")
        with pytest.raises(DamagedProject, match="no part of its treebank"):
            saving.save(project)
    assert not (tmp_path / "planted.conllu").exists()


def test_a_moved_store_still_sends_its_earlier_work(path, tmp_path):
    bundle = tmp_path / "mine.treework"
    with open_project(path) as project:
        project.rename_annotator("one")
        relabel(project, "1", "a")
        exchange.write_bundle(project, bundle)
        save_project_as(project, tmp_path / "work.treewright")
    with open_project(tmp_path / "work.treewright") as project:
        exchange.write_bundle(project, bundle)
    with open_project(shutil.copy(path, tmp_path / "b.conllu")) as other:
        receive(other, exchange.read_bundle(str(bundle)), "bundle")
        assert labels(other.state_named("one")) == ["a", "x", "x"]


@pytest.mark.parametrize("undo", [False, True])
def test_a_save_cut_short_after_writing_is_not_taken_for_another_program(path, monkeypatch, undo):
    with open_project(path) as project:
        before = path.read_bytes()
        relabel(project, "1", "new")
        with monkeypatch.context() as patch:
            patch.setattr(project.document_table, "set_files", lambda *_: sys.exit())
            with pytest.raises(SystemExit):
                saving.save(project)
        assert path.read_bytes() != before
        assert changed_on_disk(project) == []
        if undo:
            project.working().undo()
        saving.save(project)
        assert (path.read_bytes() == before) == undo
        assert saving.unsaved_documents(project) == []
