"""Taking in the team's documents: new ones, changed sources, new names and removals."""

from __future__ import annotations

import os
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from treewright.carrying.documents import Leftover
from treewright.carrying.sentences import share_in_common
from treewright.errors import FileError
from treewright.formats.reading import read_document
from treewright.project import documents, editions
from treewright.project.carrying_over import move_to_edition
from treewright.project.project import Project
from treewright.project.set_aside import Item, set_aside
from treewright.project.team import records
from treewright.project.team.merged_editions import merged_edition
from treewright.project.team.records import About, Files
from treewright.store.values import DocumentRecord, Edition

_SAME_DOCUMENT = 0.5  # the share of sentences that two imports of one name have in common


@dataclass
class DocumentNews:
    """What the team did to documents, by their names here. `to_rename` has names by number."""

    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    to_rename: dict[int, str] = field(default_factory=dict)
    set_aside: list[Item] = field(default_factory=list)


class SharedDocuments:
    """Brings the project's documents in line with those that other copies tell of.

    `numbers` has the documents here by all ids that they have anywhere.
    """

    def __init__(self, project: Project, files: Files, where: str) -> None:
        self._project = project
        self._table = project.document_table
        self._files = files
        self._where = where
        self._removals: dict[int, DocumentRecord] = {}
        self.news = DocumentNews()
        self.numbers = {
            name: number
            for number, record in self._table.records().items()
            for name in (record.id, *record.aliases)
        }

    def recognise(self, about: About) -> bool:
        """Find our documents among another copy's, and say whether there are any."""
        for record in about.documents:
            self._check(record)
            self._load(record.edition)
            known = [
                self.numbers[name] for name in (record.id, *record.aliases) if name in self.numbers
            ]
            if known:
                self._note_ids(known[0], record)
        strangers = [record for record in about.documents if record.id not in self.numbers]
        free = set(self._table.records()) - {
            self.numbers.get(record.id) for record in about.documents
        }
        for is_alike in (self._shares_edition, self._shares_opening, self._shares_name):
            for record in (each for each in strangers if each.id not in self.numbers):
                alike = [number for number in sorted(free) if is_alike(number, record)]
                named = [
                    number
                    for number in alike
                    if self._table.name(number) == about.names.get(record.id)
                ]
                if named or len(alike) == 1:
                    free.remove((named or alike)[0])
                    self._note_ids((named or alike)[0], record)
        return any(record.id in self.numbers for record in about.documents)

    def take(self, abouts: Sequence[About]) -> None:
        """Take in all but removals, so that the last work on a removed document can follow."""
        newer: dict[int, list[str]] = defaultdict(list)
        is_smaller: dict[str, bool] = {}
        for about in abouts:
            self.recognise(about)
            # Known ones first, since they may give up the names that new ones have.
            for record in sorted(about.documents, key=lambda each: each.id not in self.numbers):
                if record.id not in self.numbers:
                    self._add(record)
                self._merge_record(self.numbers[record.id], record)
                newer[self.numbers[record.id]].append(record.edition)
                is_smaller[record.edition] = len(self._project.annotators()) <= len(about.team)
        for document in self._project.documents():
            for edition in dict.fromkeys(self._latest(newer[document])):
                self._take_edition(document, edition, gives_way=is_smaller[edition])

    def take_removals(self) -> None:
        for document, record in self._removals.items():
            if document not in self._project.documents() or not record.is_removed:
                continue
            is_last = len(self._project.documents()) == 1
            documents.set_removed(self._project, document, True, record.removed_at)
            if is_last:
                documents.restore_document(self._project, document)
            elif (name := self._table.name(document)) in self.news.added:
                self.news.added.remove(name)
            else:
                self.news.removed.append(name)

    def _check(self, record: DocumentRecord) -> None:
        records.inside(self._project.folder, record.name, self._where)
        has_ids = all(map(records.NAME.fullmatch, (record.id, record.edition, *record.aliases)))
        if not (has_ids and record.name.strip("./") and 0 < record.number < 2**62):
            raise records.damaged(self._where, f"the record of {record.name}", "it has no id")

    def _load(self, last: str) -> None:
        """Store an edition with all that it came of, and those of their files that were sent."""
        table = self._project.editions
        waiting = [last]
        while waiting:
            name = waiting.pop()
            if name in table:
                continue
            edition = records.from_text(self._files, f"editions/{name}.json", Edition, self._where)
            if edition.id != name or not all(map(records.NAME.fullmatch, edition.parents)):
                raise records.damaged(self._where, f"editions/{name}.json", "it has another id")
            for key, text in edition.sentences.items():
                records.sentence_from(text, key, self._where)
            table.add(edition, self._sources(edition))
            waiting += edition.parents

    def _sources(self, edition: Edition) -> dict[str, bytes]:
        found = {}
        for file, digest in edition.files.items():
            if not re.fullmatch("[0-9a-f]{40}", digest):
                raise records.damaged(self._where, file, "it has no digest")
            if f"sources/{digest}" in self._files and not self._project.database.number_of(digest):
                found[file] = self._files[f"sources/{digest}"]
                if self._project.database.digest(found[file]).hex() != digest:
                    raise records.damaged(self._where, file, "its bytes have changed")
        return found

    def readable(self, name: str) -> Edition:
        """An edition with its files, which may have come later than itself."""
        table = self._project.editions
        self._load(name)
        edition = table[name]
        table.add(edition, self._sources(edition))
        if not (table.has_files(edition) and edition.name in edition.files):
            raise records.damaged(self._where, edition.name, "it was not sent")
        return edition

    def _shares_edition(self, document: int, record: DocumentRecord) -> bool:
        history = self._project.editions.history
        return not history(record.edition).isdisjoint(history(self._project.edition_of(document)))

    def _shares_opening(self, document: int, record: DocumentRecord) -> bool:
        ours, theirs = (
            openings_of(self._project, e)
            for e in (self._project.edition_of(document), record.edition)
        )
        return not ours.isdisjoint(theirs)

    def _shares_name(self, document: int, record: DocumentRecord) -> bool:
        if posixpath.basename(record.name) != posixpath.basename(self._table.name(document)):
            return False
        ours = editions.present_edition(self._project, document)
        starts = [
            editions.start_of(self._project, each) for each in (ours, self.readable(record.edition))
        ]
        return share_in_common(*starts) >= _SAME_DOCUMENT

    def _note_ids(self, document: int, record: DocumentRecord) -> None:
        if new := {record.id, *record.aliases} - self.numbers.keys():
            own = self._table.record(document)
            self._table.set_record(
                document, replace(own, aliases=tuple(sorted({*own.aliases, *new})))
            )
            self.numbers |= dict.fromkeys(new, document)

    def _add(self, record: DocumentRecord) -> None:
        project = self._project
        edition = self.readable(record.edition)
        name = documents.free_name(project, record.name, on_disk_too=False)
        is_clash = False
        if name != record.name:
            others = (each for each in self._table.records().values() if not each.is_removed)
            is_clash = any(each.name.casefold() == record.name.casefold() for each in others)
        if not self._could_be(project.folder / name, edition):
            name = documents.free_name(project, name)
        read = editions.read_edition(project, edition, str(project.folder / name))
        if not read.sentences:
            raise records.damaged(self._where, record.name, "it has no sentences")
        number = documents.begin_document(project, record, name, edition, read)
        if is_clash and not record.is_removed:
            documents.note_renamed(project, number, name)
        elif name != record.name:
            self.news.to_rename[number] = record.name
        self.numbers |= dict.fromkeys((record.id, *record.aliases), number)
        self.news.added.append(name)
        if record.is_removed:
            self._removals[number] = record

    def _could_be(self, path: Path, edition: Edition) -> bool:
        """Whether nothing is at this path, or the same text, as after a `git pull`."""
        if not os.path.lexists(path):
            return True
        with suppress(FileError):
            there = read_document(str(path), edition.options).sentences
            return (
                share_in_common(there, editions.start_of(self._project, edition)) >= _SAME_DOCUMENT
            )
        return False

    def _merge_record(self, document: int, record: DocumentRecord) -> None:
        own = self._table.record(document)
        if record.named_at > own.named_at:
            self._table.set_record(
                document, replace(own, name=record.name, named_at=record.named_at)
            )
            self.news.to_rename[document] = record.name
        latest = self._removals.get(document, own)
        if record.removed_at > latest.removed_at:
            self._removals[document] = record
            if own.is_removed and not record.is_removed:
                self.news.added.append(self._table.name(document))
            if own.is_removed or not record.is_removed:
                documents.set_removed(self._project, document, record.is_removed, record.removed_at)

    def _latest(self, names: Iterable[str]) -> list[str]:
        """Those of the editions that none of the others came of."""
        history = self._project.editions.history
        names = sorted(set(names))
        earlier = {each for name in names for each in history(name) - {name}}
        return [name for name in names if name not in earlier]

    def _take_edition(self, document: int, name: str, *, gives_way: bool) -> None:
        project = self._project
        present = project.edition_of(document)
        if name in project.editions.history(present):
            return
        edition = self.readable(name)
        cause = f"{edition.by or 'a colleague'} took in a change to {self._table.name(document)}"
        leftovers: list[Leftover] = []
        if present not in project.editions.history(name):
            edition, leftovers = merged_edition(project, document, edition, gives_way=gives_way)
        read = editions.read_edition(project, edition, project.path_of(document))
        before = project.imported.revisions(document)
        self.news.set_aside += move_to_edition(project, document, edition, read, cause)
        self.news.set_aside += set_aside(project.working(), document, leftovers, cause)
        if before != project.imported.revisions(document):
            self.news.changed.append(self._table.name(document))


def openings_of(project: Project, edition: str) -> set[str]:
    """How a document has begun, as it was imported and as it is in this edition."""
    return {project.editions[each].opening for each in (edition, *project.editions.roots(edition))}
