"""A project: documents, the people who annotate them, and saved versions."""

from __future__ import annotations

import getpass
import os
import time
import uuid
from collections.abc import Callable
from dataclasses import replace as replace_fields
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from treewright.errors import FileError, TreewrightError
from treewright.formats.document import Document, Problem, ReadOptions
from treewright.formats.reading import read_document
from treewright.project.database import Database
from treewright.project.labels import count_labels
from treewright.project.state import Place, State, StateKind, copy_document, new_state, text_length
from treewright.project.working import WorkingState
from treewright.treebank.annotated import same_layers
from treewright.treebank.clearing import cleared
from treewright.treebank.edits import clean
from treewright.treebank.origins import as_preannotation
from treewright.treebank.progress import sentence_status
from treewright.treebank.sentence import Layer, Sentence

Progress = Callable[[int, int], None]
"""Told how much of how much is done. It may raise to cancel."""

_LABEL_SAMPLE = 3000


def no_progress(done: int, total: int) -> None:
    """For callers that do not show any."""


class ImportAs(StrEnum):
    FINISHED = "finished work"
    MINE = "one annotator's work"  # others start from the bare words
    PREANNOTATION = "pre-annotation"


class Annotator(NamedTuple):
    id: str
    name: str


class Project:
    """Close it, or use it in a `with` block. Each thread needs its own."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.database = Database(self.path)
        if not self.database.one("SELECT count(*) FROM states"):
            with self.database.transaction():
                new_state(self.database, StateKind.IMPORTED)
                new_state(self.database, StateKind.SAVED)
                self.database.set_setting("id", uuid.uuid4().hex)
                self.switch_to(_system_name())
        self.imported = State(self.database, 1)
        self.saved = State(self.database, 2)

    def __enter__(self) -> Project:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def source(self) -> Path:
        """The file or folder that the project was made from."""
        return Path(os.path.abspath(self.path.parent / self.database.setting("source")))

    @property
    def folder(self) -> Path:
        """What the documents' names are relative to."""
        return self.source if self.database.setting("is_folder") else self.source.parent

    @property
    def saves_in_place(self) -> bool:
        """Not with several annotators, who share the source, and not to raw text."""
        is_raw = all(self.options(document).format == "text" for document in self.documents())
        return len(self.annotators()) == 1 and not (is_raw or self.has_gold)

    def documents(self) -> dict[int, str]:
        return dict(self.database.rows("SELECT id, name FROM documents ORDER BY id"))

    def options(self, document: int) -> ReadOptions:
        stored = self.database.one("SELECT options FROM documents WHERE id = ?", document)
        return msgspec.json.decode(stored, type=ReadOptions)

    def problems(self) -> list[Problem]:
        """What reading the files had to guess, miss or skip."""
        stored = [
            text for (text,) in self.database.rows("SELECT problems FROM documents ORDER BY id")
        ]
        stored.append(self.database.setting("skipped", "[]"))
        return [p for text in stored for p in msgspec.json.decode(text, type=list[Problem])]

    def files(self, document: int, state: State) -> dict[str, bytes]:
        query = "SELECT name, content FROM files WHERE document = ? AND state = ?"
        return {
            name: self.database.get(c) for name, c in self.database.rows(query, document, state.id)
        }

    def path_of(self, document: int) -> str:
        name = self.database.one("SELECT name FROM documents WHERE id = ?", document)
        is_inside = Path(os.path.normpath(self.folder / name)).is_relative_to(self.folder)
        if not is_inside or not (self.database.setting("is_folder") or name == self.source.name):
            raise self.database.damage(f"“{name}” is no part of its treebank")
        return str(self.folder / name)

    def read(self, document: int, state: State | None = None) -> Document:
        """The document as imported or as last saved, with the project's keys on its sentences."""
        state = self.imported if state is None else state
        path = self.path_of(document)
        options = self.options(document)
        if state is self.saved and (encoding := self.database.setting(f"encoding of {document}")):
            options = replace(options, encoding=encoding)
        read = read_document(path, options, self.files(document, state))
        keys = list(state.entries(document))
        if len(keys) != len(read.sentences):  # raw text may be cut anew; then the file's keys serve
            return read
        return replace_fields(read, sentences=rekeyed(read.sentences, keys))

    def add(
        self,
        document: Document,
        mode: ImportAs = ImportAs.FINISHED,
        progress: Progress = no_progress,
    ) -> int:
        database = self.database
        name = Path(os.path.relpath(document.path, self.folder)).as_posix()
        with database.transaction():
            number = database.run("INSERT INTO documents VALUES (NULL, ?, '{}', '[]')", name)
            sentences = document.sentences
            if mode is ImportAs.PREANNOTATION:
                sentences = [as_preannotation(s, document.schemes[0]) for s in sentences]
            self.set_source(number, document, sentences, progress)
            for state in (self.saved, *self.working_states()):
                copy_document(database, number, self.imported.id, state.id)
            database.set_setting("import_as", mode)
            database.set_setting("imported by", self.annotator.id * (mode is ImportAs.MINE))
            step = len(sentences) // _LABEL_SAMPLE + 1
            count_labels(database, document.schemes, sentences[::step])
        return number

    def set_source(
        self,
        number: int,
        document: Document,
        sentences: list[Sentence],
        progress: Progress = no_progress,
    ) -> None:
        """Make these files, and `sentences` as what they hold, the base that saving starts from."""
        database = self.database
        described = (
            msgspec.json.encode(value).decode() for value in (document.options, document.problems)
        )
        database.run(
            "UPDATE documents SET options = ?, problems = ? WHERE id = ?", *described, number
        )
        self.set_files(number, self.imported, document.files)
        self.set_files(number, self.saved, document.files)
        database.run(
            "DELETE FROM entries WHERE state = ? AND document = ?", self.imported.id, number
        )
        schemes = database.put_schemes(document.schemes)
        database.run(
            "INSERT OR REPLACE INTO schemes VALUES (?, ?, ?)", self.imported.id, number, schemes
        )
        rows = []
        anchor = 0
        for position, sentence in enumerate(sentences):
            status = sentence_status(sentence, document.schemes)
            rows.append(
                (
                    self.imported.id,
                    number,
                    sentence.key,
                    position,
                    anchor,
                    database.put_sentence(sentence),
                    status,
                )
            )
            anchor += text_length(sentence)
            if position % 500 == 0:
                progress(position, len(sentences))
        database.run_many("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def set_files(self, document: int, state: State, files: dict[str, bytes]) -> None:
        self.database.run("DELETE FROM files WHERE document = ? AND state = ?", document, state.id)
        for name, data in files.items():
            self.database.run(
                "INSERT INTO files VALUES (?, ?, ?, ?)",
                document,
                state.id,
                name,
                self.database.put(data),
            )

    def annotators(self) -> list[Annotator]:
        return [
            Annotator(*row)
            for row in self.database.rows("SELECT id, name FROM annotators ORDER BY rowid")
        ]

    @property
    def annotator(self) -> Annotator:
        current = self.database.setting("annotator")
        return next(annotator for annotator in self.annotators() if annotator.id == current)

    def switch_to(self, name: str) -> Annotator:
        """Work as this annotator. A new one starts from the files as they were imported."""
        name = _named(name, "An annotator")
        with self.database.transaction():
            known = next((a for a in self.annotators() if a.name == name), None)
            annotator = known or self.add_annotator(name)
            self.database.set_setting("annotator", annotator.id)
        return annotator

    def add_annotator(self, name: str, lasting_id: str = "") -> Annotator:
        annotator = Annotator(lasting_id or str(uuid.uuid4()), _named(name, "An annotator"))
        self._need_free_name(annotator)
        with self.database.transaction():
            self.database.run("INSERT INTO annotators VALUES (?, ?)", *annotator)
            self._begin(StateKind.WORKING, annotator.id)
            if self.database.setting("import_as") == ImportAs.MINE:
                self._blank(self.working(annotator))
        return annotator

    def start_as(self, name: str) -> None:
        """For someone who joins: the imported work, if it is one person's, is not theirs."""
        self.database.run("UPDATE annotators SET name = ?", _named(name, "An annotator"))
        if self.database.setting("imported by"):
            self.database.set_setting("imported by", "")
            self._blank(self.working())

    def change_id(self, annotator: Annotator, lasting_id: str) -> None:
        for table, column in (("annotators", "id"), ("states", "annotator"), ("settings", "value")):
            self.database.run(
                f"UPDATE {table} SET {column} = ? WHERE {column} = ?", lasting_id, annotator.id
            )

    @property
    def has_gold(self) -> bool:
        return bool(self.database.one("SELECT id FROM states WHERE kind = ?", StateKind.GOLD))

    def gold(self) -> WorkingState:
        """The gold standard, which is made when it is first asked for."""
        number = self.database.one("SELECT id FROM states WHERE kind = ?", StateKind.GOLD)
        return WorkingState(self.database, number or self._begin(StateKind.GOLD, None))

    def _begin(self, kind: StateKind, annotator: str | None) -> int:
        """The sentences as imported, under the scheme as it is now."""
        with self.database.transaction():
            current = self.working().id if self.database.setting("annotator") else 1
            number = State(self.database, 1).copy(kind, annotator)
            self.database.run(
                "INSERT OR REPLACE INTO schemes SELECT ?, document, content FROM schemes "
                "WHERE state = ?",
                number,
                current,
            )
            self._update_statuses(WorkingState(self.database, number))
        return number

    def _update_statuses(self, state: WorkingState) -> None:
        """For a copy of the import, where the project has come to annotate other layers since."""
        for document in state.documents():
            schemes = state.schemes(document)
            if same_layers(schemes, self.imported.schemes(document)):
                continue
            rows = [
                (
                    sentence_status(self.database.sentence(e.revision), schemes),
                    state.id,
                    document,
                    key,
                )
                for key, e in state.entries(document).items()
            ]
            self.database.run_many(
                "UPDATE entries SET status = ? WHERE state = ? AND document = ? AND key = ?", rows
            )

    def _need_free_name(self, annotator: Annotator) -> None:
        if any(
            other.name == annotator.name and other.id != annotator.id for other in self.annotators()
        ):
            raise TreewrightError(f"There is an annotator called “{annotator.name}” already.")

    def last_place(self) -> Place | None:
        """Where the current annotator left off."""
        stored = self.database.setting(f"place of {self.annotator.id}")
        return msgspec.json.decode(stored, type=Place) if stored else None

    def remember_place(self, place: Place) -> None:
        self.database.set_setting(
            f"place of {self.annotator.id}", msgspec.json.encode(place).decode()
        )

    def rename_annotator(self, name: str) -> None:
        name = _named(name, "An annotator")
        current = self.annotator
        self._need_free_name(Annotator(current.id, name))
        self.database.set_setting(f"renamed {current.id}", str(time.time()))
        self.database.run("UPDATE annotators SET name = ? WHERE id = ?", name, current.id)

    def working(self, annotator: Annotator | None = None) -> WorkingState:
        query = "SELECT id FROM states WHERE kind = ? AND annotator = ?"
        return WorkingState(
            self.database,
            self.database.one(query, StateKind.WORKING, (annotator or self.annotator).id),
        )

    def working_states(self) -> list[WorkingState]:
        return [self.working(annotator) for annotator in self.annotators()]

    def versions(self) -> list[State]:
        rows = self.database.rows(
            "SELECT id FROM states WHERE kind = ? ORDER BY id", StateKind.VERSION
        )
        return [State(self.database, number) for (number,) in rows]

    def save_version(self, name: str, of: State | None = None) -> State:
        name = _named(name, "A version")
        if any(version.name == name for version in self.versions()):
            raise TreewrightError(
                f"There is a version called “{name}” already, and versions never change."
            )
        return State(
            self.database,
            (self.working() if of is None else of).copy(StateKind.VERSION, self.annotator.id, name),
        )

    def state_named(self, name: str) -> State:
        """A version, the gold, or else an annotator's present work."""
        states: dict[str, State] = {a.name: self.working(a) for a in self.annotators()}
        states |= {"gold": self.gold()} if self.has_gold else {}
        states.update((version.name, version) for version in self.versions())
        if name not in states:
            raise FileError(
                str(self.source),
                f"no version or annotator “{name}”; there are: {', '.join(states)}",
            )
        return states[name]

    def _blank(self, state: WorkingState) -> None:
        for document in state.documents():
            scheme = state.schemes(document)[0]
            for key, entry in state.entries(document).items():
                bare = cleared(self.database.sentence(entry.revision), scheme, Layer)
                new = state.entry_for(document, bare, entry.position, entry.anchor)
                self.database.run(
                    "INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)",
                    state.id,
                    document,
                    key,
                    *new,
                )


def rekeyed(sentences: list[Sentence], keys: list[str]) -> list[Sentence]:
    new = {sentence.key: key for sentence, key in zip(sentences, keys, strict=True)}
    if all(old == key for old, key in new.items()):
        return sentences
    return [
        replace(
            s,
            key=new[s.key],
            links=tuple(replace(k, sentence=new.get(k.sentence, "")) for k in s.links),
        )
        for s in sentences
    ]


def _named(name: str, what: str) -> str:
    if not clean(name):
        raise TreewrightError(f"{what} needs a name.")
    return clean(name)


def _system_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "annotator"
