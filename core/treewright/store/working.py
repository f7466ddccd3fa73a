"""One annotator's work in progress, changed in logged steps that can be undone."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import msgspec

from treewright.carrying.schemes import carried_schemes
from treewright.errors import RefusedEdit
from treewright.store.labels import count_labels
from treewright.store.rebasing import with_change
from treewright.store.set_aside import settle
from treewright.store.settings import Settings
from treewright.store.state import Entry, Place, Revisions, State
from treewright.treebank.annotated import same_layers
from treewright.treebank.boundaries import SENTENCE_IS_GONE
from treewright.treebank.links import node_homes, redirect_links
from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence


class Change(NamedTuple):
    """One sentence before and after a step; `None` where it is not there."""

    document: int
    key: str
    before: Entry | None
    after: Entry | None

    @property
    def alters_sentence(self) -> bool:
        """Whether the sentence itself differs, and not only its position or its status."""
        return (self.before and self.before.revision) != (self.after and self.after.revision)

    @property
    def only_moves(self) -> bool:
        return bool(self.before and self.after and self.before[1:] == self.after[1:])


class SchemeChange(NamedTuple):
    """The revisions of a document's schemes before and after a step."""

    document: int
    before: int
    after: int


class Settlement(NamedTuple):
    """That a step brings back something that was set aside, or sets it aside again."""

    document: int
    item: str
    is_settled: bool


class Step(NamedTuple):
    """What one undo takes back."""

    title: str
    changes: list[Change]
    schemes: list[SchemeChange]
    settlements: Sequence[Settlement] = ()

    @property
    def moves_sentences(self) -> bool:
        """Whether sentences come, go or change places."""
        return any(
            not (c.before and c.after and c.before.position == c.after.position)
            for c in self.changes
        )

    def inverse(self) -> Step:
        return Step(
            self.title,
            [Change(c.document, c.key, c.after, c.before) for c in self.changes],
            [SchemeChange(c.document, c.after, c.before) for c in self.schemes],
            [each._replace(is_settled=not each.is_settled) for each in self.settlements],
        )


class StepKind(StrEnum):
    EDIT = "edit"
    UNDO = "undo"
    REDO = "redo"
    EXCHANGE = "exchange"  # taken in from the team
    SOURCE = "source"  # carried over to a changed source


_OWN = "kind IN ('edit', 'undo', 'redo')"


class _Logged(msgspec.Struct, array_like=True):
    """A step in the log. `follows` has the key that was before each sentence that it removed."""

    changes: list[Change]
    schemes: list[SchemeChange]
    settlements: list[Settlement] = []
    follows: list[tuple[int, str, str]] = []


_decode_step = msgspec.json.Decoder(_Logged).decode


class WorkingState(State):
    """A state that is edited: an annotator's work, or the gold.

    The log only grows. The undo and redo stacks are chains through it, so they outlive a run.
    """

    def commit(self, title: str, edits: Mapping[Place, Sequence[Sentence]]) -> Step:
        """Replace each place: by one sentence for an edit, two for a split, none to remove it."""
        with self.database.transaction():
            changes = []
            for place, sentences in self._with_links_followed(edits).items():
                changes += self._changes(place, sentences)
            return self.record(Step(title, [c for c in changes if c.before != c.after], []))

    def replace_documents(
        self,
        title: str,
        documents: Mapping[int, Revisions],
        schemes: Mapping[int, tuple[Scheme, ...]] | None = None,
        kind: StepKind = StepKind.EDIT,
        settlements: Sequence[Settlement] = (),
    ) -> Step:
        """Give documents these sentences in this order, and these schemes, as one step."""
        with self.database.transaction():
            step = self._step_to(title, documents, schemes or {})._replace(settlements=settlements)
            return self.record(step, kind, renumbers=step.moves_sentences)

    def _step_to(
        self,
        title: str,
        documents: Mapping[int, Revisions],
        schemes: Mapping[int, tuple[Scheme, ...]],
    ) -> Step:
        changes = []
        for document, revisions in documents.items():
            old = self.entries(document)
            own = schemes.get(document) or self.schemes(document)
            is_renumbered = list(old) != list(revisions)
            for number, (key, revision) in enumerate(revisions.items()):
                before = old.pop(key, None)
                if before and before.revision == revision:
                    status = before.status
                else:
                    status = sentence_status(self.database.sentence(revision), own)
                position = before.position if before and not is_renumbered else number
                changes.append(Change(document, key, before, Entry(position, revision, status)))
            changes += [Change(document, key, entry, None) for key, entry in old.items()]
        of_schemes = [
            SchemeChange(document, self.schemes_revision(document), self.database.put_schemes(new))
            for document, new in schemes.items()
            if new != self.schemes(document)
        ]
        return Step(title, [c for c in changes if c.before != c.after], of_schemes)

    def record(
        self, step: Step, kind: StepKind = StepKind.EDIT, *, renumbers: bool = False
    ) -> Step:
        """Make a step. Only an edit can be undone: the others are not this annotator's doing."""
        if step.changes or step.schemes or step.settlements:
            with self.database.transaction():
                step = self._with_statuses(step)
                is_edit = kind is StepKind.EDIT
                number = self._apply(step, kind, self._tops()[0] if is_edit else None)
                if is_edit:
                    self._set_tops(number, None)
                if renumbers or (step.schemes and not is_edit):
                    Settings(self.database).renumbered_at[self.id] = number
        return step

    def _with_statuses(self, step: Step) -> Step:
        """The step, with the changes of status that its changes of scheme bring.

        Where a step changes which layers are annotated, it also changes what is done.
        """
        changes = {Place(change.document, change.key): change for change in step.changes}
        for document, *revisions in step.schemes:
            old, new = map(self.database.schemes, revisions)
            if same_layers(old, new):
                continue
            for key, entry in self.entries(document).items():
                changes.setdefault(Place(document, key), Change(document, key, entry, entry))
            for place, change in changes.items():
                if place.document == document and change.after:
                    status = sentence_status(self.database.sentence(change.after.revision), new)
                    changes[place] = change._replace(after=change.after._replace(status=status))
        if not step.schemes:
            return step
        return step._replace(changes=[c for c in changes.values() if c.before != c.after])

    def undo(self) -> Step | None:
        return self._reverse(0, StepKind.UNDO)

    def redo(self) -> Step | None:
        return self._reverse(1, StepKind.REDO)

    def last_step(self) -> int:
        """A mark in the log, for `changed_since`."""
        return int(self.database.one("SELECT max(id) FROM log") or 0)

    def _changes_since(self, mark: int, *, only_own: bool) -> Iterator[tuple[Place, Change, float]]:
        steps = f"id > ? AND state = ? AND (? OR {_OWN})"
        query = f"SELECT changes, time FROM log WHERE {steps} ORDER BY id"
        for text, when in self.database.rows(query, mark, self.id, not only_own):
            for change in _decode_step(text).changes:
                yield Place(change.document, change.key), change, when

    def changed_since(self, mark: int, *, only_own: bool = False) -> list[Place]:
        """The sentences that changed after `mark`, in the documents that are not removed."""
        present = set(self.documents())
        changes = self._changes_since(mark, only_own=only_own)
        places = (p for p, change, _ in changes if change.alters_sentence and p.document in present)
        return list(dict.fromkeys(places))

    def own_changes(self, mark: int) -> dict[Place, float]:
        """When this copy last edited each sentence after `mark`, unless all was taken back."""
        changes = [
            each for each in self._changes_since(mark, only_own=True) if each[1].alters_sentence
        ]
        net = _net(change for _, change, _ in changes)
        return {place: when for place, _, when in changes if place in net}

    @property
    def was_edited_here(self) -> bool:
        return bool(
            self.database.one(f"SELECT 1 FROM log WHERE state = ? AND {_OWN} LIMIT 1", self.id)
        )

    def net_changes(self, mark: int) -> list[Change]:
        """Each sentence's revision at `mark` and now, where the two differ."""
        present = set(self.documents())
        changes = self._changes_since(mark, only_own=False)
        return list(_net(change for _, change, _ in changes if change.document in present).values())

    def edit_times(self) -> list[float]:
        """When each step was made here, as opposed to taken in from the team."""
        query = f"SELECT time FROM log WHERE state = ? AND {_OWN} ORDER BY id"
        return [time for (time,) in self.database.rows(query, self.id)]

    def forget_undo(self) -> None:
        self._set_tops(None, None)

    def titles(self) -> tuple[str, str]:
        """What undo and redo would do; empty where there is nothing."""
        undo, redo = (
            self.database.one("SELECT title FROM log WHERE id = ?", t) or "" for t in self._tops()
        )
        return undo, redo

    def entry_for(self, document: int, sentence: Sentence, position: float) -> Entry:
        status = sentence_status(sentence, self.schemes(document))
        return Entry(position, self.database.put_sentence(sentence), status)

    def _changes(self, place: Place, sentences: Sequence[Sentence]) -> list[Change]:
        old = self.entry(place)
        if old is None:
            raise RefusedEdit(SENTENCE_IS_GONE)
        following = old.position + 1
        if len(sentences) > 1:
            query = (
                "SELECT min(position) FROM entries WHERE state = ? AND document = ? "
                "AND position > ?"
            )
            following = self.database.one(query, self.id, place.document, old.position) or following
        changes = []
        for index, sentence in enumerate(sentences):
            position = old.position + (following - old.position) * index / len(sentences)
            new = self.entry_for(place.document, sentence, position)
            changes.append(
                Change(
                    place.document, sentence.key, old if sentence.key == place.key else None, new
                )
            )
        if all(sentence.key != place.key for sentence in sentences):
            changes.append(Change(*place, old, None))
        return changes

    def _with_links_followed(
        self, edits: Mapping[Place, Sequence[Sentence]]
    ) -> dict[Place, Sequence[Sentence]]:
        """Links from other sentences follow a node that moves, and go with one that is deleted."""
        # CROSS makes SQLite start from the few links, not from all sentences.
        query = (
            "SELECT l.key FROM links l CROSS JOIN entries e ON e.state = ? AND e.document = ? "
            "AND e.key = l.key AND e.revision = l.revision WHERE l.target = ?"
        )
        result = dict(edits)
        for place in edits:
            sources = self.database.rows(query, self.id, *place)
            if not sources:
                continue
            homes = node_homes(
                sentence
                for other, sentences in edits.items()
                if other.document == place.document
                for sentence in sentences
            )
            for source in (Place(place.document, key) for (key,) in sources):
                current = result[source] if source in result else [self.sentence(source)]
                result[source] = [redirect_links(each, place.key, homes) for each in current]
        return result

    def _tops(self) -> tuple[int | None, int | None]:
        query = "SELECT undo_top, redo_top FROM states WHERE id = ?"
        undo, redo = self.database.rows(query, self.id)[0]
        # Format version 1 put what came from elsewhere on the stack too.
        query = f"SELECT below FROM log WHERE id = ? AND below IS NOT id AND NOT {_OWN}"
        while below := self.database.rows(query, undo):
            undo = below[0][0]
        return undo, redo

    def _set_tops(self, undo: int | None, redo: int | None) -> None:
        self.database.run(
            "UPDATE states SET undo_top = ?, redo_top = ? WHERE id = ?", undo, redo, self.id
        )

    def _reverse(self, stack: int, kind: StepKind) -> Step | None:
        with self.database.transaction():
            tops = list(self._tops())
            number = tops[stack] or 0
            rows = self.database.rows("SELECT title, changes, below FROM log WHERE id = ?", number)
            if not rows:
                return None
            title, changes, tops[stack] = rows[0]
            logged = _decode_step(changes)
            step = Step(title, logged.changes, logged.schemes, logged.settlements).inverse()
            settings = Settings(self.database)
            fits = number > settings.renumbered_at[self.id] and self._starts_from_here(step)
            if not fits:
                step = self._with_statuses(self._rebased(step, logged.follows))
            tops[1 - stack] = number = self._apply(step, kind, tops[1 - stack])
            if not fits and step.moves_sentences:
                settings.renumbered_at[self.id] = number
            self._set_tops(*tops)
            return step

    def _starts_from_here(self, step: Step) -> bool:
        documents = {c.document for c in step.changes} | {c.document for c in step.schemes}
        return (
            documents.issubset(self.documents())
            and all(self.entry(Place(c.document, c.key)) == c.before for c in step.changes)
            and all(self.schemes_revision(c.document) == c.before for c in step.schemes)
        )

    def _rebased(self, step: Step, follows: list[tuple[int, str, str]]) -> Step:
        """The step for a state that has changed since. What others did there stays."""
        documents = {}
        present = self.documents()
        for document in present:
            changes = [c for c in step.changes if c.document == document and c.alters_sentence]
            if not changes:
                continue
            before = sorted(change.before for change in changes if change.before)
            after = sorted(change.after for change in changes if change.after)
            old, new = ([self.database.sentence(e.revision) for e in s] for s in (before, after))
            previous = {key: other for number, key, other in follows if number == document}
            documents[document] = with_change(self, document, old, new, previous, prefers_new=False)
        schemes = {
            document: carried_schemes(
                self.database.schemes(before), self.database.schemes(after), self.schemes(document)
            )
            for document, before, after in step.schemes
            if document in present
        }
        return self._step_to(step.title, documents, schemes)._replace(settlements=step.settlements)

    def _apply(self, step: Step, kind: StepKind, below: int | None) -> int:
        database = self.database
        gone = (Place(c.document, c.key) for c in step.changes if c.before and not c.after)
        follows = [(*place, self.key_before(place)) for place in gone]
        for settlement in step.settlements:
            settle(self, *settlement)
        for document, _, revision in step.schemes:
            self.put_schemes_revision(document, revision)
        for change in step.changes:
            document, key, before, after = change
            if after:
                self.put_entries(document, {key: after})
            else:
                delete = "DELETE FROM entries WHERE state = ? AND document = ? AND key = ?"
                database.run(delete, self.id, document, key)
            # The counts only rank completions, so bulk steps may skip them.
            if len(step.changes) <= 2 and change.alters_sentence:
                old, new = ([database.sentence(e.revision)] if e else [] for e in (before, after))
                count_labels(database, self.schemes(document), new, old)
        # That a sentence only moved up is not worth a place in the log.
        logged = [change for change in step.changes if not change.only_moves]
        changes = msgspec.json.encode(
            _Logged(logged, step.schemes, list(step.settlements), follows)
        ).decode()
        insert = "INSERT INTO log VALUES (NULL, ?, ?, ?, ?, ?, ?)"
        return database.run(insert, self.id, time.time(), kind, step.title, changes, below)


def _net(changes: Iterable[Change]) -> dict[Place, Change]:
    net: dict[Place, Change] = {}
    for change in changes:
        first = net.get(place := Place(change.document, change.key), change)
        net[place] = change._replace(before=first.before)
    return {place: change for place, change in net.items() if change.alters_sentence}
