"""One annotator's work in progress, changed in logged steps that can be undone."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import msgspec

from treewright.errors import RefusedEdit
from treewright.store.labels import count_labels
from treewright.store.state import Entry, Place, State, text_length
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


class SchemeChange(NamedTuple):
    """The revisions of a document's schemes before and after a step."""

    document: int
    before: int
    after: int


class Step(NamedTuple):
    """What one undo takes back."""

    title: str
    changes: list[Change]
    schemes: list[SchemeChange]

    def inverse(self) -> Step:
        return Step(
            self.title,
            [Change(c.document, c.key, c.after, c.before) for c in self.changes],
            [SchemeChange(c.document, c.after, c.before) for c in self.schemes],
        )


_decode_changes = msgspec.json.Decoder(tuple[list[Change], list[SchemeChange]]).decode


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

    def set_schemes(self, title: str, schemes: Mapping[int, tuple[Scheme, ...]]) -> Step:
        with self.database.transaction():
            changes = [
                SchemeChange(
                    document, self.schemes_revision(document), self.database.put_schemes(new)
                )
                for document, new in schemes.items()
            ]
            return self.record(Step(title, [], [c for c in changes if c.before != c.after]))

    def restore(self, title: str, version: State, places: Sequence[Place] | None = None) -> Step:
        """Go back to a version, in all sentences or in some."""
        with self.database.transaction():
            differing = self.differing(version)
            if places is not None:
                if not all(self._is_cut_alike(version, place) for place in places):
                    raise RefusedEdit(
                        "That version cuts the text differently here; restore all of it."
                    )
                differing = [place for place in differing if place in places]
            changes = [
                Change(*place, self.entry(place), version.entry(place)) for place in differing
            ]
            documents = version.documents() if places is None else ()
            schemes = [
                SchemeChange(d, self.schemes_revision(d), version.schemes_revision(d))
                for d in documents
            ]
            return self.record(Step(title, changes, [c for c in schemes if c.before != c.after]))

    def record(self, step: Step, kind: str = "edit") -> Step:
        if step.changes or step.schemes:
            with self.database.transaction():
                step = self._with_statuses(step)
                self._set_tops(self._apply(step, kind, self._tops()[0]), None)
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
        return self._reverse(0, "undo")

    def redo(self) -> Step | None:
        return self._reverse(1, "redo")

    def last_step(self) -> int:
        """A mark in the log, for `changed_since`."""
        return int(self.database.one("SELECT max(id) FROM log") or 0)

    def changed_since(self, mark: int, *, exchanges: bool = True) -> list[Place]:
        query = "SELECT changes FROM log WHERE id > ? AND state = ? AND (? OR kind != 'exchange')"
        rows = self.database.rows(query, mark, self.id, exchanges)
        changes = (c for (text,) in rows for c in _decode_changes(text)[0] if c.alters_sentence)
        return list(dict.fromkeys(Place(change.document, change.key) for change in changes))

    def net_changes(self, mark: int) -> list[Change]:
        """Each sentence's revision at `mark` and now, where the two differ."""
        query = "SELECT changes FROM log WHERE id > ? AND state = ? ORDER BY id"
        net: dict[Place, Change] = {}
        for (text,) in self.database.rows(query, mark, self.id):
            for change in _decode_changes(text)[0]:
                first = net.get(place := Place(change.document, change.key), change)
                net[place] = change._replace(before=first.before)
        return [change for change in net.values() if change.alters_sentence]

    def edit_times(self) -> list[float]:
        """When each step was made here, as opposed to taken in from the team."""
        query = "SELECT time FROM log WHERE state = ? AND kind != 'exchange' ORDER BY id"
        return [time for (time,) in self.database.rows(query, self.id)]

    def forget_undo(self) -> None:
        self._set_tops(None, None)

    def titles(self) -> tuple[str, str]:
        """What undo and redo would do; empty where there is nothing."""
        undo, redo = (
            self.database.one("SELECT title FROM log WHERE id = ?", t) or "" for t in self._tops()
        )
        return undo, redo

    def entry_for(self, document: int, sentence: Sentence, position: float, anchor: int) -> Entry:
        status = sentence_status(sentence, self.schemes(document))
        return Entry(position, anchor, self.database.put_sentence(sentence), status)

    def _is_cut_alike(self, version: State, place: Place) -> bool:
        if version.entry(place) is None or self.entry(place) is None:
            return False
        return self.following(place) == version.following(place)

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
        anchor = old.anchor
        for index, sentence in enumerate(sentences):
            position = old.position + (following - old.position) * index / len(sentences)
            new = self.entry_for(place.document, sentence, position, anchor)
            changes.append(
                Change(
                    place.document, sentence.key, old if sentence.key == place.key else None, new
                )
            )
            anchor += text_length(sentence)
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
        undo, redo = self.database.rows(
            "SELECT undo_top, redo_top FROM states WHERE id = ?", self.id
        )[0]
        return undo, redo

    def _set_tops(self, undo: int | None, redo: int | None) -> None:
        self.database.run(
            "UPDATE states SET undo_top = ?, redo_top = ? WHERE id = ?", undo, redo, self.id
        )

    def _reverse(self, stack: int, kind: str) -> Step | None:
        with self.database.transaction():
            tops = list(self._tops())
            rows = self.database.rows(
                "SELECT title, changes, below FROM log WHERE id = ?", tops[stack]
            )
            if not rows:
                return None
            title, changes, tops[stack] = rows[0]
            step = Step(title, *_decode_changes(changes)).inverse()
            tops[1 - stack] = self._apply(step, kind, tops[1 - stack])
            self._set_tops(*tops)
            return step

    def _apply(self, step: Step, kind: str, below: int | None) -> int:
        database = self.database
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
        changes = msgspec.json.encode((step.changes, step.schemes)).decode()
        insert = "INSERT INTO log VALUES (NULL, ?, ?, ?, ?, ?, ?)"
        return database.run(insert, self.id, time.time(), kind, step.title, changes, below)
