"""What the tests of a project's life share. All goes through the public interface."""

import os
import subprocess

import treewright
from support.samples import written

NOUNS = [
    "dogs",
    "cats",
    "birds",
    "cows",
    "foxes",
    "bees",
    "ants",
    "owls",
    "hens",
    "pigs",
    "rats",
    "bats",
    "eels",
    "elks",
    "yaks",
    "apes",
]


def block(name, noun, *, is_done=False):
    """A CoNLL-U sentence of two words."""
    first, second = (
        ("NOUN\t_\t_\t2\tnsubj", "VERB\t_\t_\t0\troot") if is_done else ("_\t_\t_\t_\t_",) * 2
    )
    words = f"1\t{noun}\t_\t{first}\t_\t_\n2\tsleep\t_\t{second}\t_\t_\n"
    return f"# sent_id = {name}\n# text = {noun} sleep\n{words}\n"


def blocks(count=10, *, is_done=False):
    return "".join(block(f"s{n}", noun, is_done=is_done) for n, noun in enumerate(NOUNS[:count], 1))


def annotate(project, number, tag="NOUN"):
    """Tag every word, hang all from the second one, and accept."""
    sentence = project.treebank().sentences[number]
    head = sentence.words[1]
    head.parent = sentence.root
    for word in sentence.words:
        word.tag = tag
        word.lemma = word.form
        word.relation = "root" if word == head else "dep"
        if word != head:
            word.parent = head
    sentence.accept()


def done(project, source=""):
    return sum(sentence.status == "done" for sentence in project.treebank(source).sentences)


def texts(treebank):
    return [" ".join(word.form for word in sentence.words) for sentence in treebank.sentences]


def first_tags(project, source=""):
    return [sentence.words[0].tag for sentence in project.treebank(source).sentences]


def change(path, old, new):
    """Change a file as another program would."""
    text = path.read_text("utf-8")
    assert old in text
    path.write_bytes(text.replace(old, new).encode())


def git(folder, *arguments):
    identity = ["-c", "user.name=T", "-c", "user.email=t@example.invalid"]
    command = ["git", "-C", folder, *identity, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


class Team:
    """A git remote in `folder`, and copies of one project, each on a machine of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.remote = str(folder / "remote.git")
        self.machines = {}
        git(folder, "init", "--quiet", "--bare", "remote.git")

    def go_to(self, machine):
        os.environ["TREEWRIGHT_DATA"] = str(self.folder / f"data-{machine}")

    def open(self, machine, path):
        self.go_to(machine)
        project = treewright.open_project(path)
        self.machines[project] = machine
        return project

    def start(self, text, name="t.conllu"):
        lead = self.open("lead", written(self.folder, f"lead/{name}", text))
        lead.annotator = "Lead"
        self.sync(lead)
        return lead

    def join(self, machine, name, through=None):
        self.go_to(machine)
        project = treewright.join_project(through or self.remote, self.folder / machine, name)
        self.machines[project] = machine
        return project

    def sync(self, *projects):
        """Sync these in turn, and return the last one's result."""
        for project in projects:
            self.go_to(self.machines[project])
            result = project.sync(self.remote)
        return result

    def close(self):
        for project in self.machines:
            project.close()
