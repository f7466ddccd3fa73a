"""Random histories of two or three copies of a project, held against a plain model.

Every word has a form of its own, and every value that is entered is new. So the model is a
table of who entered what on which word, and needs to know nothing of sentences.
"""

import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import treewright
from support.life import Team
from support.samples import written
from treewright import TreewrightError
from treewright.project.database import store_for
from treewright.project.project import Project
from treewright.store.set_aside import set_aside_in

KINDS = ("conllu", "export", "pml", "pml without ids", "text")
_SUFFIXES = dict(zip(KINDS, (".conllu", ".export", ".pml", ".pml", ".txt"), strict=True))
_SCHEMA = """<pml_schema version="1.1" xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/">
<root name="annotation"><structure><member name="trees" role="#TREES">
<list type="{}" ordered="1"/></member></structure></root>
<type name="top"><structure role="#NODE">{id}
<member name="children" role="#CHILDNODES"><list type="node" ordered="0"/></member>
</structure></type>
<type name="node"><structure role="#NODE">{id}
<member name="ord" as_attribute="1" role="#ORDER"><cdata format="nonNegativeInteger"/></member>
<member name="form"><cdata format="any"/></member><member name="lemma"><cdata format="any"/>
</member><member name="tag"><cdata format="any"/></member>
<member name="children" role="#CHILDNODES"><list type="node" ordered="0"/></member>
</structure></type></pml_schema>"""
_ID = '<member name="id" as_attribute="1" role="#ID"><cdata format="ID"/></member>'
_LETTERS = str.maketrans("0123456789", "ghiklmnopr")
_LENGTH = 10
numbers = st.integers(0, 59)


def name_of(form):
    """What a word is known by, whatever typos were mended in its end."""
    return form[:_LENGTH].lower()


@dataclass
class Word:
    form: str
    lemma: str = ""
    tag: str = ""
    head: "Word | None" = None


@dataclass
class Row:
    """A sentence as another program sees it."""

    id: str
    words: list[Word]


def rows_of(path):
    rows = []
    for sentence in treewright.read(path).sentences:
        words = {node: Word(node.form, node.lemma, node.tag) for node in sentence.words}
        for node, word in words.items():
            word.head = words.get(node.parent)
        rows.append(Row(sentence.id, list(words.values())))
    return rows


def _conllu(row):
    places = {id(word): place for place, word in enumerate(row.words, 1)}
    lines = [f"# sent_id = {row.id}", f"# text = {' '.join(word.form for word in row.words)}"]
    for place, word in enumerate(row.words, 1):
        head = places.get(id(word.head), "_")
        cells = place, word.form, word.lemma or "_", word.tag or "_", "_", "_", head, "_", "_", "_"
        lines.append("\t".join(map(str, cells)))
    return "\n".join(lines) + "\n\n"


def _export(row):
    lines = (f"{w.form}\t{w.lemma or '--'}\t{w.tag or '--'}\t--\t--\t0\n" for w in row.words)
    return f"#BOS {row.id} 0 0 0\n{''.join(lines)}#EOS {row.id}\n"


def _pml(row, has_ids):
    def node(word):
        place = next(n for n, each in enumerate(row.words, 1) if each is word)
        name = f' id="{row.id}w{place}"' if has_ids else ""
        values = "".join(f"<{k}>{v}</{k}>" for k, v in vars(word).items() if v and k != "head")
        return f'<LM{name} ord="{place}">{values}{children(word)}</LM>\n'

    def children(head):
        below = [node(word) for word in row.words if word.head is head]
        return f"<children>\n{''.join(below)}</children>" if below else ""

    if has_ids:
        return f'<LM id="{row.id}">{children(None)}</LM>\n'
    top, *others = (word for word in row.words if word.head is None)
    for word in others:
        word.head = top
    return node(top)


def text_of(kind, rows, gap=0):
    """The file that another program would write. `gap` chooses among ways of spacing it."""
    between = ("", "\n", "\n\n")[gap % 3]
    if kind == "text":
        lines = (" ".join(word.form for word in row.words) for row in rows)
        text = (" ", "\n", "\n\n")[gap % 3].join(lines) + "\n"
    elif kind == "conllu":
        text = "".join(map(_conllu, rows))
    elif kind == "export":
        text = "#FORMAT 4\n" + between.join(map(_export, rows))
    else:
        trees = between.join(_pml(row, kind == "pml") for row in rows)
        root = '<annotation xmlns="http://ufal.mff.cuni.cz/pdt/pml/">'
        text = f'{root}<head><schema href="s.xml"/></head><trees>\n{trees}</trees></annotation>\n'
    return text.replace("\n", "\r\n") if gap % 2 else text


def shown(treebank):
    return [[(w.form, w.lemma, w.tag) for w in sentence.words] for sentence in treebank.sentences]


def tags_of(treebank):
    return {
        name_of(word.form): word.tag for s in treebank.sentences for word in s.words if word.tag
    }


@dataclass
class Copy:
    """One machine. `owed` has the values that its annotator must be able to find there."""

    machine: str
    name: str
    project: treewright.Project
    owed: set[str] = field(default_factory=set)


class History(RuleBasedStateMachine):
    kinds = KINDS

    def __init__(self):
        super().__init__()
        self._data_before = os.environ.get("TREEWRIGHT_DATA", "")
        self.folder = Path(tempfile.mkdtemp()).resolve()
        self.team = Team(self.folder)
        self.copies = []
        self.count = 0
        self.word_of = {}  # by value
        self.author = {}
        self.withdrawn = set()  # the values that their author has changed or taken back
        self.published = defaultdict(set)  # by annotator

    def teardown(self):
        try:
            if self.copies and sys.exc_info()[0] is None:
                self.all_agree()
        finally:
            self.team.close()
            os.environ["TREEWRIGHT_DATA"] = self._data_before
            shutil.rmtree(self.folder)

    def new_number(self):
        self.count += 1
        return self.count

    def new_row(self):
        hashes = (hashlib.sha256(b"%d" % self.new_number()).hexdigest() for _ in range(3))
        first, *others = (each[:_LENGTH].translate(_LETTERS) for each in hashes)
        words = [Word(form) for form in (first.capitalize(), *others)]
        if self.kind == "text":
            words.append(Word("."))
        return Row(self.id_for(1000 + self.count), words)

    def id_for(self, number):
        return str(number) if self.kind == "export" else f"s{number}"

    def at(self, number):
        copy = self.copies[number % len(self.copies)]
        self.team.go_to(copy.machine)
        return copy

    def sentence_at(self, copy, number):
        sentences = copy.project.treebank().sentences
        return sentences[number % len(sentences)]

    @initialize(
        data=st.data(),
        others=st.sampled_from(["A", "B", "AB", "BB", "BC"]),
        is_folder=st.booleans(),
    )
    def begin(self, data, others, is_folder):
        self.kind = data.draw(st.sampled_from(self.kinds))
        self.suffix = _SUFFIXES[self.kind]
        if self.kind.startswith("pml"):
            has_ids = self.kind == "pml"
            schema = _SCHEMA.format("top" if has_ids else "node", id=_ID if has_ids else "")
            written(self.folder, "m0/tb/s.xml", schema)
        text = text_of(self.kind, [self.new_row() for _ in range(4)])
        path = written(self.folder, f"m0/tb/t{self.suffix}", text)
        first = self.team.open("m0", path.parent if is_folder else path)
        first.annotator = "A"
        self.team.sync(first)
        self.copies.append(Copy("m0", "A", first))
        for number, name in enumerate(others, 1):
            self.copies.append(Copy(f"m{number}", name, self.team.join(f"m{number}", name)))

    # What annotators do

    def changing(self, copy, work):
        """Do work by which the annotator may take back values that they see."""
        before = set(tags_of(copy.project.treebank()).values())
        result = work()
        after = set(tags_of(copy.project.treebank()).values())
        self.withdrawn |= before - after
        return result

    @rule(where=numbers, sentence=numbers, word=numbers)
    def enter(self, where, sentence, word):
        copy = self.at(where)
        words = [each for each in self.sentence_at(copy, sentence).words if each.form != "."]
        if not words:
            return
        node = words[word % len(words)]
        value = f"T{self.new_number()}"
        time.sleep(0.002)  # edits are ordered by their milliseconds
        self.changing(copy, lambda: setattr(node, "tag", value))
        self.word_of[value] = name_of(node.form)
        self.author[value] = copy.name
        copy.owed.add(value)

    @rule(where=numbers, sentence=numbers, word=numbers)
    def enter_more(self, where, sentence, word):
        self.enter(where, sentence, word)
        self.enter(where, sentence + 1, word)

    @rule(where=numbers, sentence=numbers, word=numbers)
    def split(self, where, sentence, word):
        chosen = self.sentence_at(self.at(where), sentence)
        if len(chosen.words) > 1:
            chosen.split_before(chosen.words[1 + word % (len(chosen.words) - 1)])

    @rule(where=numbers, sentence=numbers)
    def join(self, where, sentence):
        try:
            self.sentence_at(self.at(where), sentence).join_with_next()
        except TreewrightError as error:
            assert "last sentence" in str(error)

    @rule(where=numbers)
    def undo(self, where):
        copy = self.at(where)
        before = tags_of(copy.project.treebank())
        title = self.changing(copy, copy.project.undo)
        if title and title.startswith(("Split", "Join", "Set")):
            gone = set(before.values()) - set(tags_of(copy.project.treebank()).values())
            assert len(gone) <= title.startswith("Set"), f"undoing “{title}” took {gone}"

    @rule(where=numbers)
    def name_version(self, where):
        self.at(where).project.save_version(f"version {self.new_number()}")

    @rule(where=numbers, which=numbers)
    def restore(self, where, which):
        copy = self.at(where)
        if versions := copy.project.versions:
            self.changing(copy, lambda: copy.project.restore(versions[which % len(versions)]))

    @rule(where=numbers, which=numbers)
    def bring_back(self, where, which):
        copy = self.at(where)
        if items := copy.project.set_aside():
            try:
                self.changing(
                    copy, lambda: copy.project.bring_back(items[which % len(items)]["id"])
                )
            except TreewrightError as error:
                assert "at least one sentence" in str(error)

    @rule(where=numbers)
    def save(self, where):
        project = self.at(where).project
        if self.kind == "text" or project.save()["version"]:
            target = self.folder / f"export{self.new_number()}"
            project.export(f"{target}/", to="export" if self.kind == "text" else "")
            suffix = ".export" if self.kind == "text" else self.suffix
            paths = [(target / name).with_suffix(suffix) for name in project.documents]
        else:
            paths = [self.folder_of(project) / name for name in project.documents]
        assert [row for path in paths for row in shown(treewright.read(path))] == shown(
            project.treebank()
        )

    # What happens to the files

    def folder_of(self, project):
        path = Path(project.path)
        return path if path.is_dir() else path.parent

    @rule(
        where=numbers,
        how=st.sampled_from(
            ["insert", "delete", "reorder", "renumber", "respace", "typo", "lemma"]
        ),
        one=numbers,
        other=numbers,
    )
    def change_outside(self, where, how, one, other):
        project = self.at(where).project
        path = self.folder_of(project) / project.documents[other % len(project.documents)]
        rows = rows_of(path)
        row = rows[one % len(rows)]
        word = row.words[other % len(row.words)]
        if how == "insert":
            rows.insert(one % (len(rows) + 1), self.new_row())
        elif how == "delete" and len(rows) > 1:
            rows.remove(row)
        elif how == "reorder":
            rows.remove(row)
            rows.insert(other % (len(rows) + 1), row)
        elif how == "typo" and word.form != ".":
            word.form += "x"
        elif how == "lemma":
            word.lemma = f"L{self.new_number()}"
        if how == "renumber" or (how in ("insert", "delete") and other % 2):
            for number, each in enumerate(rows, 1):
                each.id = self.id_for(number)
        path.write_bytes(text_of(self.kind, rows, one if how == "respace" else 0).encode())
        project.refresh()
        assert project.status()["changed_on_disk"] == []
        words = {name_of(form) for row in shown(project.treebank()) for form, *_ in row}
        if how == "insert":
            assert {name_of(word.form) for word in rows[one % len(rows)].words} <= words

    @rule(where=numbers, is_dropped=st.booleans())
    def add_file(self, where, is_dropped):
        project = self.at(where).project
        forms = [word.form for word in self.new_row().words if word.form != "."]
        name = f"more{self.new_number()}.txt"
        text = " ".join(forms) + (" ." if self.kind == "text" else "")
        if is_dropped and Path(project.path).is_dir():
            written(Path(project.path), name, text)
            project.refresh()
        else:
            project.add(written(self.folder, name, text))
        assert [form for form, *_ in shown(project.treebank())[-1]][:3] == forms

    @rule(where=numbers)
    def move(self, where):
        copy = self.at(where)
        before = shown(copy.project.treebank())
        path, old = Path(copy.project.path), self.folder_of(copy.project)
        copy.project.close()
        new = old.rename(self.folder / f"moved{self.new_number()}")
        copy.project = self.team.open(copy.machine, new / path.relative_to(old))
        assert shown(copy.project.treebank()) == before

    @rule(where=numbers)
    def sync(self, where):
        copy = self.at(where)
        self.team.sync(copy.project)
        copy.owed |= self.published[copy.name]
        self.published[copy.name] |= copy.owed

    @rule(where=numbers)
    def sync_two(self, where):
        self.sync(where)
        self.sync(where + 1)

    # What must hold

    def kept(self, copy):
        """The values that are set aside in a copy, as far as a message points to them."""
        self.team.go_to(copy.machine)
        listed = {item["id"] for item in copy.project.set_aside()}
        with Project(store_for(copy.project.path), only_reads=True) as project:
            items = [item for _, item in set_aside_in(project.working(), settled_too=True)]
        assert listed == {item.id for item in items if not item.is_settled}
        return set(re.findall(r"'(T\d+)'", repr([item.kept for item in items])))

    @precondition(lambda self: self.copies)
    @invariant()
    def no_work_vanishes(self):
        for copy in self.copies:
            bank = copy.project.treebank()
            names = [name_of(w.form) for s in bank.sentences for w in s.words if w.form != "."]
            assert len(set(names)) == len(names), f"{copy.machine} has a word twice"
            standing = tags_of(bank)
            assert all(self.word_of[value] == word for word, value in standing.items())
            if missing := copy.owed - self.withdrawn - set(standing.values()):
                assert missing <= self.kept(copy), f"{copy.machine} has lost {missing}"

    def all_agree(self):
        for _ in range(3):
            for where in range(len(self.copies)):
                self.sync(where)
        self.no_work_vanishes()
        first, *others = (copy.project for copy in self.copies)
        for other in others:
            assert other.documents == first.documents
            assert {v for v in other.versions if "," not in v} == {
                v for v in first.versions if "," not in v
            }
            for name in {copy.name for copy in self.copies}:
                assert shown(other.treebank(name)) == shown(first.treebank(name)), name
