"""Taking in exchange files. Doing it twice changes nothing."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from treewright.counting import counted, some_of
from treewright.errors import FileError
from treewright.project.marks import mark_own_edits, states_by_owner
from treewright.project.project import GOLD, Project
from treewright.project.set_aside import Item, own_items
from treewright.project.team import mirroring, records, version_1
from treewright.project.team.abouts import take_about
from treewright.project.team.merging import IncomingWork, Merged, merge_work
from treewright.project.team.records import About, Files, Record, WorkIndex
from treewright.project.team.sending import index_signature
from treewright.project.team.shared_documents import SharedDocuments
from treewright.project.team.shared_versions import take_versions
from treewright.store.set_aside import put_set_aside, set_aside_in
from treewright.store.values import SetAside, short_digest
from treewright.store.working import WorkingState


@dataclass
class Received:
    """What an exchange brought. `set_aside` is of the current annotator's work, or of the gold."""

    sentences: Counter[str] = field(default_factory=Counter)
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    renamed: dict[str, str] = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    behind: list[str] = field(default_factory=list)  # whose files on this disk did not follow
    versions: list[str] = field(default_factory=list)
    set_aside: list[Item] = field(default_factory=list)
    unknown: set[str] = field(default_factory=set)
    to_rename: dict[int, str] = field(default_factory=dict)

    def describe(self) -> str:
        parts = [f"{count:,} from {name}" for name, count in self.sentences.items() if count]
        lines = [f"Sentences taken in: {', '.join(parts)}." if parts else "No new sentences."]
        lists = {
            "New documents": self.added,
            "Changed sources": self.changed,
            "In the project, but not in your files": self.behind,
            "Renamed": [f"{old} is now {new}" for old, new in self.renamed.items()],
            "Removed, with the work kept": self.removed,
            "New versions": self.versions,
            "Work on documents that are not in this project was passed over": sorted(self.unknown),
        }
        lines += [f"{title}: {some_of(names)}." for title, names in lists.items() if names]
        if self.set_aside:
            lines.append(
                f"What could not stand is set aside in {counted(len(self.set_aside), 'place')}."
            )
        return " ".join(lines)


class _Copy(NamedTuple):
    owner: str
    copy: str
    about: About


def receive(
    project: Project, files: Files, where: str, received: Received | None = None
) -> Received:
    """Take in all of these files or none. `where` names them in messages."""
    received = received or Received()
    take_files(project, files, where, received)
    update_disk(project, received)
    return received


def take_files(project: Project, files: Files, where: str, received: Received) -> None:
    """Like `receive`, but only in the store, so that it can be part of a larger transaction."""
    with project.transaction():
        mark_own_edits(project)
        _Intake(project, files, where, received).run()


def update_disk(project: Project, received: Received) -> None:
    renamed = mirroring.follow_names(project, received.to_rename)
    received.to_rename.clear()
    received.renamed |= {old: new for old, new in renamed.items() if old not in received.added}
    received.added = [renamed.get(name, name) for name in received.added]
    received.changed = [renamed.get(name, name) for name in dict.fromkeys(received.changed)]
    mirroring.mirror(project)
    received.behind = [
        name
        for document, name in project.documents().items()
        if name in (*received.added, *received.changed)
        and project.settings.edition_on_disk[document] != project.edition_of(document)
    ]


class _Intake:
    """One set of exchange files on its way into a project."""

    def __init__(self, project: Project, files: Files, where: str, received: Received) -> None:
        self._project = project
        self._files = files
        self._where = where
        self._received = received
        self._taken = project.settings.files_taken
        self._documents = SharedDocuments(project, files, where)
        self._items: list[Item] = []

    def run(self) -> None:
        project = self._project
        copies = list(self._copies(records.OF_A_COPY))
        old_copies = list(self._copies(version_1.OF_A_COPY))
        self._need_same_treebank(copies, old_copies)
        self._documents.take([each.about for each in copies])
        finder = version_1.DocumentFinder(project)
        for owner, copy, about in old_copies:
            take_about(project, owner, copy, about, finder.numbers(about, trusts_names=True))
        for owner, copy, about in copies:
            known = self._documents.numbers
            numbers = {name: known[each] for each, name in about.names.items() if each in known}
            take_about(project, owner, copy, about, numbers)
            if records.NAME.fullmatch(about.project):
                project.settings.project_id = min(
                    project.settings.project_id or about.project, about.project
                )
        self._take_old_work(finder)
        self._take_work()
        self._received.versions += take_versions(
            project, self._files, self._documents.numbers, self._where
        )
        self._documents.take_removals()
        project.settings.files_taken = self._taken
        self._report()

    def _copies(self, pattern: re.Pattern[str]) -> Iterator[_Copy]:
        for owner, copy, name, file in self._named(pattern):
            if name == records.ABOUT:
                yield _Copy(owner, copy, records.from_text(self._files, file, About, self._where))

    def _named(self, pattern: re.Pattern[str]) -> list[tuple[str, str, str, str]]:
        matches = filter(None, map(pattern.fullmatch, sorted(self._files)))
        return [(match[1], match[2], match[3], match[0]) for match in matches]

    def _need_same_treebank(self, copies: list[_Copy], old_copies: list[_Copy]) -> None:
        project = self._project
        people = dict(project.annotators())
        if not (copies or old_copies) or not project.documents():
            return
        for _, _, about in copies:
            is_known = about.project and about.project == project.settings.project_id
            if is_known or self._documents.recognise(about):
                return
        finder = version_1.DocumentFinder(project)
        for owner, _, about in old_copies:
            if finder.numbers(about, trusts_names=owner in people):
                return
        raise FileError(self._where, "holds work on another treebank; nothing was imported")

    def _state_of(self, owner: str) -> WorkingState | None:
        if owner == GOLD:
            return self._project.gold()
        return states_by_owner(self._project).get(owner)

    def _take_work(self) -> None:
        project = self._project
        present = project.documents()
        for owner, _, name, file in self._named(records.OF_A_COPY):
            document = self._documents.numbers.get(name, 0)
            if document not in present:
                continue
            signature = index_signature(project, document, self._files[file])
            if self._taken.get(file) == signature or not (state := self._state_of(owner)):
                continue
            index = records.from_text(self._files, file, WorkIndex, self._where)
            if index.edition not in project.editions.history(project.edition_of(document)):
                raise records.damaged(self._where, file, "its edition of the source is unknown")
            if index.edition != project.edition_of(document):
                self._documents.readable(index.edition)
            found = []
            for number in index.parts:
                part = f"{file.removesuffix('.json')}.{number}.work.json"
                found += records.from_text(self._files, part, list[Record], self._where)
            work = IncomingWork(index.edition, found, set(index.seen), f"{self._where}: {file}")
            self._note(owner, merge_work(project, state, document, work))
            self._take_set_aside(state, document, index.set_aside)
            self._taken[file] = signature

    def _take_set_aside(self, state: WorkingState, document: int, items: list[SetAside]) -> None:
        if not items:
            return
        known = {
            item.id: item for n, item in set_aside_in(state, settled_too=True) if n == document
        }
        for item in items:
            old = known.get(item.id)
            if old and item.settled_at <= old.settled_at:
                continue
            for sentence in (*item.kept, *item.standing):
                records.checked(sentence, sentence.key, self._where)
            put_set_aside(state, document, item)
            if not (old or item.is_settled):
                self._items.append(Item(state, document, item))

    def _take_old_work(self, finder: version_1.DocumentFinder) -> None:
        incoming: dict[tuple[str, int], list[version_1.ClockedRecord]] = defaultdict(list)
        for owner, copy, name, file in self._named(version_1.OF_A_COPY):
            digest = short_digest(self._files[file])
            if name == records.ABOUT or copy == version_1.NOTICE or self._taken.get(file) == digest:
                continue
            work = records.from_text(self._files, file, version_1.DocumentWork, self._where)
            if document := finder.find(work.document, work.opening, trusts_name=True):
                incoming[owner, document] += work.records
                self._taken[file] = digest
            else:
                self._received.unknown.add(work.document)
        for (owner, document), found in incoming.items():
            if state := self._state_of(owner):
                merged = version_1.merge_clocked(self._project, state, document, found, self._where)
                self._note(owner, merged)

    def _note(self, owner: str, merged: Merged) -> None:
        self._received.sentences[dict(self._project.annotators()).get(owner, GOLD)] += (
            merged.changed
        )
        self._items += merged.set_aside

    def _report(self) -> None:
        news = self._documents.news
        received = self._received
        received.added += news.added
        received.changed += news.changed
        received.removed += news.removed
        received.to_rename |= news.to_rename
        received.set_aside += own_items(self._project, [*news.set_aside, *self._items])
