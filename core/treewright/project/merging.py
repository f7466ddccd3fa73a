"""Taking in what another program, such as `git pull`, did to a file: three ways, by sentence."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from dataclasses import replace as replace_fields
from difflib import SequenceMatcher

from msgspec.structs import replace

from treewright.comparison.changes import describe_changes
from treewright.formats.document import Document, ReadOptions, rekeyed
from treewright.formats.reading import read_document
from treewright.formats.writing import rewritten
from treewright.project.project import Project
from treewright.project.saving import part_of
from treewright.store.state import Entry, Place, State
from treewright.store.working import Change, SchemeChange, Step, WorkingState
from treewright.treebank.annotated import with_layers_of
from treewright.treebank.origins import without_origins
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence


@dataclass
class Merge:
    """A plan for taking in one changed file. `conflicts` has our sentence and the file's."""

    document: int
    theirs: Document
    sentences: list[Sentence]
    changed: set[str]
    conflicts: dict[str, tuple[Sentence | None, Sentence | None]]
    agreed: set[str]

    def described_conflicts(self) -> Iterator[tuple[str, str, list[str]]]:
        """Each conflict's key and text, and what leads from our sentence to the file's."""
        for key, (ours, theirs) in self.conflicts.items():
            changes = describe_changes(ours and without_origins(ours), theirs, self.theirs.schemes)
            text = next((sentence.text for sentence in (ours, theirs) if sentence), key)
            yield key, text, changes


def plan_merge(project: Project, document: int, options: ReadOptions | None = None) -> Merge:
    """Compare the file on the disk, read with new `options` if given, with the last save."""
    base = project.read(document, project.saved)
    theirs = read_document(base.path, options or base.options)
    theirs = replace_fields(theirs, schemes=_with_layers(theirs, project.imported, document))
    sentences = rekeyed(theirs.sentences, _matched_keys(base.sentences, theirs.sentences))
    before, after = ({s.key: s for s in side} for side in (base.sentences, sentences))
    changed = {key for key in before.keys() | after.keys() if before.get(key) != after.get(key)}
    working = project.working()
    mine = {place.key for place in working.differing(project.saved) if place.document == document}
    contested = mine & changed
    as_written = _as_written(project, working, document) if contested else {}
    agreed = {key for key in contested if as_written.get(key) == after.get(key)}
    # A status or a note is no change to the file, and so no ground for a conflict.
    unaltered = {
        key for key in contested if key in as_written and as_written[key] == before.get(key)
    }
    conflicts = {
        key: (
            working.sentence(Place(document, key)) if working.entry(Place(document, key)) else None,
            after.get(key),
        )
        for key in (*before, *after)
        if key in contested - agreed - unaltered
    }
    return Merge(document, theirs, sentences, changed, conflicts, agreed)


def apply_merges(
    project: Project, merges: Sequence[Merge], take_theirs: Collection[tuple[int, str]] = ()
) -> None:
    """Carry out all these plans or none. `take_theirs` names conflicts by document and key."""
    with project.transaction():
        for merge in merges:
            keys = [key for document, key in take_theirs if document == merge.document]
            apply_merge(project, merge, keys)


def apply_merge(project: Project, merge: Merge, take_theirs: Collection[str] = ()) -> None:
    """Carry out a plan as one undoable step. Conflicts not in `take_theirs` keep our side."""
    database = project.database
    document = merge.document
    with database.transaction():
        saved = project.saved.entries(document)
        imported = project.imported.entries(document)
        old_schemes = project.imported.schemes_revision(document)
        # What the file cannot hold, such as origins and senses, stays with unchanged sentences.
        kept = [
            database.sentence(saved[s.key].revision)
            if s.key in saved and s.key not in merge.changed
            else s
            for s in merge.sentences
        ]
        project.set_source(document, merge.theirs, kept)
        project.saved.copy_document(document, project.imported)
        project.settings.saved_encoding[document] = ""
        theirs = project.imported.entries(document)
        for state in project.working_states():
            mine = state.entries(document)
            if state.annotator == project.annotator.id:
                taken = merge.changed - merge.agreed - (merge.conflicts.keys() - set(take_theirs))
            else:
                taken = {
                    key for key in merge.changed if _revision(mine, key) == _revision(imported, key)
                }
            schemes = []
            if project.imported.schemes_revision(document) != old_schemes:
                new = database.put_schemes(_with_layers(merge.theirs, state, document))
                schemes.append(SchemeChange(document, state.schemes_revision(document), new))
            changes = _changes(document, mine, theirs, taken)
            state.record(Step("Merge the changed file", changes, schemes))


def _with_layers(read: Document, state: State, document: int) -> tuple[Scheme, ...]:
    """The schemes that were just read, with the layers that this state annotates."""
    return tuple(with_layers_of(scheme, state.schemes(document)) for scheme in read.schemes)


def _revision(entries: dict[str, Entry], key: str) -> int | None:
    return entries[key].revision if key in entries else None


def _changes(
    document: int, mine: dict[str, Entry], theirs: dict[str, Entry], taken: set[str]
) -> list[Change]:
    """The changes that merge the file's sentences into ours.

    The file's order prevails; a sentence that only we have stays behind its neighbour.
    """
    merged = {
        key: theirs[key]
        if key in taken
        else mine[key]._replace(position=theirs[key].position, anchor=theirs[key].anchor)
        for key in theirs
        if key in taken or key in mine
    }
    position = -1.0
    for key, entry in mine.items():
        if key in merged:
            position = merged[key].position
        elif key not in taken:
            position += 1 / (len(mine) + 1)
            merged[key] = entry._replace(position=position)
    keys = dict.fromkeys((*mine, *merged))
    return [
        Change(document, k, mine.get(k), merged.get(k))
        for k in keys
        if mine.get(k) != merged.get(k)
    ]


def _as_written(project: Project, working: WorkingState, document: int) -> dict[str, Sentence]:
    """Our sentences as the file would give them back, which is how the two sides compare."""
    original, sentences = part_of(project, working, document)
    files = rewritten(original, sentences, encoding="utf-8").files
    read = read_document(original.path, replace(original.options, encoding=""), files).sentences
    if len(read) != len(sentences):
        return {}
    return {sentence.key: sentence for sentence in rekeyed(read, [s.key for s in sentences])}


def _matched_keys(base: list[Sentence], theirs: list[Sentence]) -> list[str]:
    """For each of their sentences the key of ours that it continues, or a new one."""
    old, new = ([s.id or s.text for s in side] for side in (base, theirs))
    keys: list[str | None] = [None] * len(theirs)
    for kind, i, i_end, j, j_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind == "equal" or (i_end - i == j_end - j and not base[i].id):
            keys[j:j_end] = [sentence.key for sentence in base[i:i_end]]
    matched = set(keys)
    moved = {name: s.key for name, s in zip(old, base, strict=True) if s.key not in matched}
    used = {sentence.key for sentence in base}
    result = []
    for key, name, sentence in zip(keys, new, theirs, strict=True):
        key = key or moved.pop(name, None)
        if key is None:
            key = sentence.key
            while key in used:
                key += "'"
            used.add(key)
        result.append(key)
    return result
