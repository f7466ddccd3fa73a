"""Taking in what another program, such as `git pull`, did to the treebank's files.

A change becomes a new edition of the source. It is nobody's edit, so undo leaves it alone.
"""

from __future__ import annotations

import dataclasses
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from msgspec.structs import replace

from treewright.carrying.documents import Carried, Carrier, lasting_keys
from treewright.carrying.schemes import carried_schemes
from treewright.carrying.sentences import share_in_common
from treewright.collector import collector_paused
from treewright.counting import counted, some_of
from treewright.errors import FileError
from treewright.formats.document import Document, Problem, ReadOptions, Severity
from treewright.formats.reading import read_document, read_documents
from treewright.formats.source import Source
from treewright.progress import Progress, no_progress
from treewright.project import documents, editions
from treewright.project.adding import adopt_document
from treewright.project.carrying_over import move_to_edition
from treewright.project.disk import changed_on_disk, missing_documents, new_files, reading_options
from treewright.project.project import Project
from treewright.project.saving import finish_saves
from treewright.project.set_aside import Item, own_items
from treewright.store.values import Edition
from treewright.treebank.origins import without_origins

_CONFLICT_MARKERS = re.compile(r"^<{7} .*\n(?:.*\n)*?={7}\r?\n(?:.*\n)*?>{7} ", re.MULTILINE)
_SAME_DOCUMENT = 0.5  # the share of its sentences that a renamed file still has


@dataclass
class Refreshed:
    """What was taken in from the disk, by documents' names.

    `refused` are changes that were not, and `problems` are what is new among the files'.
    """

    changed: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    renamed: dict[str, str] = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    set_aside: list[Item] = field(default_factory=list)
    refused: list[FileError] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def describe(self) -> str:
        renamed = [f"{old} is now {new}" for old, new in self.renamed.items()]
        lists = {
            "Took in the changes to": self.changed,
            "Added": self.added,
            "Renamed:": renamed,
            "Removed, with the work kept:": self.removed,
        }
        lines = [f"{title} {some_of(names)}." for title, names in lists.items() if names]
        conflicts = sum(item.kept.is_theirs for item in self.set_aside)
        if conflicts:
            lines.append(f"Your side stands in {counted(conflicts, 'conflict')}.")
        if lost := len(self.set_aside) - conflicts:
            lines.append(
                f"Annotation that no longer fits is set aside in {counted(lost, 'place')}."
            )
        lines += [f"{error}." for error in [*self.refused, *self.problems][:3]]
        return " ".join(lines) or "No file has changed."


def refresh(project: Project, progress: Progress = no_progress) -> Refreshed:
    """Take in all changed, new, renamed and missing files, in one transaction."""
    finish_saves(project)
    refreshed = Refreshed()
    with project.transaction():
        new = read_documents(new_files(project), reading_options(project), refreshed.problems)
        for document in _without_known_ones(project, new, refreshed):
            number = adopt_document(project, document)
            refreshed.added.append(project.document_table.name(number))
        missing = missing_documents(project)
        for number in missing if len(missing) < len(project.documents()) else ():
            refreshed.removed.append(project.document_table.name(number))
            documents.remove_document(project, number)
            project.document_table.set_files(number, {})
        _reread(project, changed_on_disk(project), None, refreshed, progress)
    return refreshed


def reread(
    project: Project,
    numbers: Iterable[int],
    change: Callable[[ReadOptions], ReadOptions],
    progress: Progress = no_progress,
) -> Refreshed:
    """Read these documents again with changed options, such as another encoding."""
    refreshed = Refreshed()
    with project.transaction():
        _reread(project, list(numbers), change, refreshed, progress)
    return refreshed


def _without_known_ones(
    project: Project, new: list[Document], refreshed: Refreshed
) -> list[Document]:
    """Let the documents whose files were renamed, or have come back, have those files."""
    table = project.document_table
    removed = {
        n: name for n, name in table.names(removed=True).items() if not table.file_digests(n)
    }
    homeless = {number: table.name(number) for number in missing_documents(project)} | removed
    if not project.settings.is_folder and homeless.keys() - removed.keys():
        new = _renamed_beside(project, homeless.keys() - removed.keys())
    texts = {
        n: editions.start_of(project, editions.present_edition(project, n)) for n in homeless if new
    }
    unknown = []
    for document in new:
        name = project.name_of(document.path)
        shares = {n: share_in_common(texts[n], document.sentences) for n in homeless}
        number = max(shares, key=lambda n: (shares[n], homeless[n] == name), default=0)
        if shares.get(number, 0) < _SAME_DOCUMENT:
            unknown.append(document)
            continue
        old = homeless.pop(number)
        if old != name:
            documents.note_renamed(project, number, name)
            refreshed.renamed[old] = name
        if number in removed:
            documents.restore_document(project, number)
            refreshed.added.append(name)
    return unknown if project.settings.is_folder else []


def _renamed_beside(project: Project, missing: Iterable[int]) -> list[Document]:
    """The files beside a project of single files that have the bytes of one that is missing."""
    table = project.document_table
    lost = [table.files(n).get(os.path.basename(table.name(n)), b"") for n in missing]
    known = set(project.documents().values())
    found = [
        str(path)
        for path in sorted(project.folder.iterdir())
        if path.name not in known
        and path.is_file()
        and path.stat().st_size in map(len, lost)
        and path.read_bytes() in lost
    ]
    return read_documents(found, reading_options(project), [])


def _reread(
    project: Project,
    numbers: list[int],
    change: Callable[[ReadOptions], ReadOptions] | None,
    refreshed: Refreshed,
    progress: Progress,
) -> None:
    for done, number in enumerate(numbers):
        progress(done, len(numbers))
        with collector_paused():
            before = _as_last_seen(project, number)
            try:
                now = _as_it_is(before, change)
            except FileError as error:
                refreshed.refused.append(error)
                continue
            items = _take_in(project, number, before, now)
        known = {problem.message for problem in before.problems}
        refreshed.problems += [each for each in now.problems if each.message not in known]
        refreshed.changed.append(project.document_table.name(number))
        refreshed.set_aside += own_items(project, items)


def _as_last_seen(project: Project, document: int) -> Document:
    """What the files held when they were last read or saved here; else the present edition."""
    path = project.path_of(document)
    seen = project.editions[
        project.settings.edition_on_disk[document] or project.edition_of(document)
    ]
    files = project.document_table.files(document)
    if not files:
        return editions.read_edition(project, editions.present_edition(project, document), path)
    encoding = project.settings.saved_encoding[document] or seen.options.encoding
    read = read_document(path, replace(seen.options, encoding=encoding), files)
    if not project.format_of(document).holds_annotation and not seen.departs:
        return dataclasses.replace(read, sentences=editions.start_of(project, seen))
    return editions.with_project_keys(read, list(project.saved.revisions(document)))


def _as_it_is(before: Document, change: Callable[[ReadOptions], ReadOptions] | None) -> Document:
    """Read the files again, and refuse them where taking them in would lose sentences."""
    now = read_document(before.path, change(before.options) if change else before.options)
    source = Source.of(now)
    for name in (name for name, data in now.files.items() if data != before.files.get(name)):
        text = source.text(name).content
        if markers := _CONFLICT_MARKERS.search(text):
            cause = "has git's conflict markers; settle that conflict, and it will be taken in"
            raise FileError(source.locate(name), cause, text.count("\n", 0, markers.start()) + 1)
    if not now.sentences:
        raise FileError(now.path, "holds no sentences now, so it was not taken in", 1)
    had = Counter(problem.message for problem in before.problems)
    for problem in now.problems if change is None else ():
        had[problem.message] -= 1
        is_loss = problem.severity is Severity.MISSING or (
            problem.severity is Severity.UNREADABLE
            and share_in_common(before.sentences, now.sentences, of_first=True) < 1
        )
        if had[problem.message] < 0 and is_loss:
            cause = f"{problem.message}; mend that, and the file will be taken in"
            raise FileError(problem.file, cause, problem.line)
    return now


def _take_in(project: Project, document: int, before: Document, now: Document) -> list[Item]:
    present = editions.present_edition(project, document)
    if known := _known_edition(project, document, now):
        documents.note_on_disk(project, document, known.id, now.files)
        _note_saved(project, document, editions.with_project_keys(now, known.file_keys), known)
        return []
    start = list(project.imported.sentences(document))
    is_same_text = now.files == before.files and len(now.sentences) == len(before.sentences)
    keys = [sentence.key for sentence in before.sentences]
    if not is_same_text:
        keys = lasting_keys(before.sentences, now.sentences, start, present.id)
    schemes = carried_schemes(before.schemes, project.imported.schemes(document), now.schemes)
    is_preannotation = present.is_preannotation
    old = editions.as_imported(before, is_preannotation=is_preannotation)

    def carried_under(keys: list[str]) -> tuple[Document, Carrier, Carried]:
        keyed = dataclasses.replace(editions.with_project_keys(now, keys), schemes=schemes)
        new = editions.as_imported(keyed, is_preannotation=is_preannotation)
        carrier = Carrier(old, new, schemes, is_same_text=is_same_text, base_was_read_back=True)
        # Annotators' start follows the change, but not what somebody had saved into the file.
        return keyed, carrier, carrier.carry(start, prefers_ours=False)

    keyed, carrier, carried = carried_under(keys)
    if lasting := _drifted_keys(carried, keys):
        keyed, carrier, carried = carried_under([lasting.get(key, key) for key in keys])
    now = keyed
    start = carried.sentences or editions.as_imported(now, is_preannotation=is_preannotation)
    edition = editions.new_edition(
        project, now, start, [present.id], is_preannotation=is_preannotation
    )
    cause = f"{project.document_table.name(document)} was changed"
    items = move_to_edition(project, document, edition, now, cause, carrier)
    documents.note_on_disk(project, document, edition.id, now.files)
    _note_saved(project, document, now, edition, before)
    return items


def _drifted_keys(carried: Carried, in_file: list[str]) -> dict[str, str]:
    """The project's keys for sentences that the file has under those of a saved split or join."""
    taken = {*in_file, *(sentence.key for sentence in carried.sentences)}
    single = {old: heirs[0] for old, heirs in carried.heirs.items() if len(heirs) == 1}
    counts = Counter(single.values())
    return {heir: old for old, heir in single.items() if counts[heir] == 1 and old not in taken}


def _known_edition(project: Project, document: int, now: Document) -> Edition | None:
    """The edition that the team has sent already, if the files have just caught up with it."""
    present = project.edition_of(document)
    on_disk = project.settings.edition_on_disk[document]
    had_files = bool(on_disk and project.document_table.file_digests(document))
    newer = project.editions.history(present) - (
        project.editions.history(on_disk) if had_files else set()
    )
    digests = sorted(editions.digests_of(project, now.files).values())
    for name in sorted(newer, key=lambda name: name != present):
        edition = project.editions[name]
        if sorted(edition.files.values()) == digests:
            return edition
    return None


def _note_saved(
    project: Project, document: int, now: Document, edition: Edition, before: Document | None = None
) -> None:
    """Store what the files hold: as the annotator's own sentences, where they come to the same."""
    working = project.working()
    own = working.revisions(document)
    saved = project.saved.revisions(document)
    unchanged = {sentence.key: sentence for sentence in before.sentences} if before else {}
    sentences = list(editions.as_imported(now, is_preannotation=edition.is_preannotation))
    for number, read in enumerate(now.sentences):
        if read.key in own:
            ours = project.database.sentence(own[read.key])
            was_saved = saved.get(read.key) == own[read.key] and unchanged.get(read.key) == read
            if was_saved or without_origins(ours) == read:
                sentences[number] = ours
    project.saved.fill_document(document, sentences, edition.schemes)
