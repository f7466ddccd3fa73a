"""Killing a process at work, and checking what it leaves. Run as a script, this is the process."""

import itertools
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_document
from treewright.project import saving
from treewright.project.opening import open_project
from treewright.project.state import Place
from treewright.project.team import exchange
from treewright.resources import resource
from treewright.store import backups
from treewright.treebank.edits import set_value

JOBS = ("edit", "save", "import", "sync")
_LONGEST = {"edit": 0.05, "save": 0.2, "import": 0.5, "sync": 0.6}  # seconds before the kill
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
        team = exchange.fetch_team(self.remote)
        self.colleague = exchange.join(team, folder / "other", self.name, self.remote)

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
            assert saving.changed_on_disk(project) == []
            if job == "sync":
                exchange.sync(project, self.remote)
                with open_project(self.colleague) as other:
                    exchange.sync(other, self.remote)
                    assert _number(_first(other.working())) == number
        for path in self.folder.glob("[0-9]*.conllu"):
            if path.stat().st_size == (self.folder / "large.conllu").stat().st_size:
                with open_project(path) as project:
                    assert len(project.working()) == _IMPORTED
            path.unlink()


if __name__ == "__main__":
    _work(Path(sys.argv[1]), sys.argv[2])
