"""Killing a process at work, and checking what it leaves. Run as a script, this is the process."""

import itertools
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import treewright
from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_document
from treewright.project import saving
from treewright.project.disk import changed_on_disk
from treewright.project.opening import open_project
from treewright.project.project import Project
from treewright.project.source_changes import refresh
from treewright.project.state import Place
from treewright.project.team import exchange
from treewright.project.team.joining import join_team
from treewright.resources import resource
from treewright.store import backups
from treewright.treebank.edits import set_value

JOBS = ("edit", "save", "import", "sync", "migration", "source change")
_LONGEST = dict(zip(JOBS, (0.05, 0.2, 0.5, 0.6, 0.1, 0.5), strict=True))  # seconds until the kill
_RELEASED = Path(__file__).parents[1] / "promises" / "format-1" / "team.treewright"
_CARRIED = 200
_IMPORTED = 2000
_NODE, _RELATIONS = "a-s1w1", ("Sb", "Obj", "Adv")


def _number(sentence):
    """Of the edit that the sentence shows, in both of its layers."""
    number = int(sentence.tokens[0].attributes["m/lemma"][1:])
    assert sentence.trees[0].nodes[0].attributes["afun"] == _RELATIONS[number % 3]
    return number


def _first(state):
    return next(state.sentences(1))


def _edit(project, number):
    working = project.working()
    sentence = _first(working)
    for change in (("m/lemma", f"§{number}"), ("afun", _RELATIONS[number % 3])):
        sentence = set_value(sentence, working.schemes(1)[0], _NODE, *change)
    working.commit("Edit", {Place(1, sentence.key): [sentence]})


def _write_changing(folder, number):
    """A file whose first sentence and one of whose other words differ with each number."""
    forms = [
        f"new{number}",
        *(f"word{n}" + "s" * (n == number % _CARRIED) for n in range(_CARRIED)),
    ]
    (folder / "next").write_text("".join(f"1\t{w}\t_\t_\t_\t_\t0\troot\t_\t_\n\n" for w in forms))
    os.replace(folder / "next", folder / "changing.conllu")


def _all_work(store):
    with Project(store) as project:
        project.database.verify()
        states = [*project.editable_states(), *project.versions()]
        sentences = [list(state.sentences(d)) for state in states for d in state.documents()]
        return sentences, project.working().titles()


def _work(folder, job):
    project = open_project(folder / "own" / "vesnice.a")
    for number in itertools.count(_number(_first(project.working())) + 1):
        _edit(project, number)
        print(number, flush=True)
        if job == "save":
            saving.save(project)
        elif job == "sync":
            exchange.sync(project, str(folder / "remote.git"))
        elif job == "import":
            shutil.copyfile(folder / "large.conllu", folder / f"{number}.conllu")
            open_project(folder / f"{number}.conllu").close()
        elif job == "migration":
            os.replace(shutil.copy(_RELEASED, folder / "old"), folder / f"{number}.treewright")
            Project(folder / f"{number}.treewright").close()
        elif job == "source change":
            _write_changing(folder, number)
            with open_project(folder / "changing.conllu") as changing:
                refresh(changing)
        elif number % 5 == 0:
            backups.back_up(project.database)


class Victim:
    """A PML treebank in `folder`, a git remote, and a colleague who syncs with it."""

    def __init__(self, folder):
        self.folder, self.remote = folder, str(folder / "remote.git")
        self.path = shutil.copytree(resource("demo/czech"), folder / "own") / "vesnice.a"
        (folder / "large.conllu").write_text(
            "".join(f"1\tw{n}\t_\t_\t_\t_\t0\troot\t_\t_\n\n" for n in range(_IMPORTED))
        )
        subprocess.run(["git", "init", "--quiet", "--bare", self.remote], check=True)
        with open_project(self.path) as project:
            self.files = []
            for number in range(3):
                _edit(project, number)
                saving.save(project)
                self.files.append(self._read().files)
            exchange.sync(project, self.remote)
            self.name = project.annotator.name
        self.colleague = join_team(self.remote, folder / "other", self.name)
        _write_changing(folder, 0)
        with treewright.open_project(folder / "changing.conllu") as changing:
            for number, sentence in enumerate(changing.treebank().sentences[1:]):
                sentence.words[0].lemma = str(number)
        self.released = _all_work(shutil.copy(_RELEASED, folder / "unharmed"))

    def _read(self):
        return read_document(str(self.path), ReadOptions())

    def kill(self, job, random):
        command = [sys.executable, __file__, os.fspath(self.folder), job]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            shown = process.stdout.readline()
            time.sleep(random.uniform(0, _LONGEST[job]))
            assert process.poll() is None, "it ended by itself"
            process.kill()
            self._check(job, int((shown + process.stdout.read()).split()[-1]))

    def _check(self, job, shown):
        with open_project(self.path) as project:
            project.database.verify()
            number = _number(_first(project.working()))
            assert number - shown in (0, 1)
            on_disk = {name: (self.path.parent / name).read_bytes() for name in self.files[0]}
            saved = _number(self._read().sentences[0])
            assert on_disk == {
                name: data.replace(f"§{saved % 3}".encode(), f"§{saved}".encode())
                for name, data in self.files[saved % 3].items()
            }
            assert changed_on_disk(project) == []
            if job == "sync":
                exchange.sync(project, self.remote)
                with open_project(self.colleague) as other:
                    exchange.sync(other, self.remote)
                    assert _number(_first(other.working())) == number
        for store in self.folder.glob("[0-9]*.treewright"):
            assert _all_work(store) == self.released
            assert backups.backups_of(store), "it was migrated without a backup"
            store.unlink()
        if job == "source change":
            self._check_carried(self.folder / "changing.conllu")
        for path in self.folder.glob("[0-9]*.conllu"):
            if path.stat().st_size == (self.folder / "large.conllu").stat().st_size:
                with open_project(path) as project:
                    assert len(project.working()) == _IMPORTED
            path.unlink()

    def _check_carried(self, path):
        with treewright.open_project(path) as project:
            assert project.refresh() == []
            words = list(project.treebank().nodes)
            assert [word.form for word in words] == [
                word.form for word in treewright.read(path).nodes
            ]
            assert [word.lemma for word in words[1:]] == [str(n) for n in range(_CARRIED)]


if __name__ == "__main__":
    _work(Path(sys.argv[1]), sys.argv[2])
