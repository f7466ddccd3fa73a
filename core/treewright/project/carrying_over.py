"""Bringing everybody's work onto another edition of a document's source."""

from __future__ import annotations

from functools import cached_property

import msgspec
from msgspec.structs import replace

from treewright.carrying.documents import Carrier
from treewright.carrying.schemes import carried_schemes
from treewright.formats.document import Document
from treewright.project.editions import present_edition, source_sentences, start_of
from treewright.project.marks import mark_differences, mark_own_edits, with_heirs
from treewright.project.project import Project, bare
from treewright.project.saving import SaveTarget, save_target
from treewright.project.set_aside import Item, set_aside
from treewright.store.exchanged import history_of, store_history
from treewright.store.state import State, put_sentences
from treewright.store.values import Edition, ImportAs
from treewright.store.working import StepKind
from treewright.treebank.sentence import Sentence

_TITLE = "Take in the changed source"


class SourceChange:
    """Two editions of a document with their sentences, and the ways to carry work between them."""

    def __init__(
        self,
        project: Project,
        old: Edition,
        new: Edition,
        old_start: list[Sentence],
        start: list[Sentence],
    ) -> None:
        self.old = old
        self.new = new
        self.old_start = old_start
        self.start = start
        self.is_related = project.editions.roots(old.id) == project.editions.roots(new.id)
        self._is_one_persons = project.settings.import_as is ImportAs.MINE

    def _carrier(self, base: list[Sentence], theirs: list[Sentence]) -> Carrier:
        is_same_text = sorted(self.old.files.values()) == sorted(self.new.files.values())
        return Carrier(
            base, theirs, self.new.schemes, is_same_text=is_same_text, shares_keys=self.is_related
        )

    @cached_property
    def with_trees(self) -> Carrier:
        return self._carrier(self.old_start, self.start)

    @cached_property
    def bare_old_start(self) -> list[Sentence]:
        return bare(self.old_start, self.old.schemes)

    @cached_property
    def of_words(self) -> Carrier:
        return self._carrier(self.bare_old_start, bare(self.start, self.new.schemes))

    @cached_property
    def keeping_old_trees(self) -> Carrier:
        """For one whose own import gives way to the team's: where they differ is their work."""
        new = {_content(sentence) for sentence in self.start}
        pairs = zip(self.old_start, self.bare_old_start, strict=True)
        return self._carrier(
            [old if _content(old) in new else words for old, words in pairs], self.start
        )

    def takes_only_words(self, state: State) -> bool:
        """Whether the source's trees are one annotator's work, which travels by itself."""
        return self._is_one_persons and state.annotator is not None

    def carrier_for(self, state: State) -> Carrier:
        return self.of_words if self.takes_only_words(state) else self.with_trees


def _content(sentence: Sentence) -> bytes:
    return msgspec.json.encode((sentence.tokens, sentence.trees), order="deterministic")


def move_to_edition(
    project: Project,
    document: int,
    edition: Edition,
    read: Document,
    cause: str,
    from_file: Carrier | None = None,
) -> list[Item]:
    """Make this the document's source, and return what had to be set aside, for whomever.

    `read` is what its files hold. If they changed on this disk, `from_file` leads from what they
    held before.
    """
    mark_own_edits(project)
    change = SourceChange(
        project,
        present_edition(project, document),
        edition,
        list(project.imported.sentences(document)),
        start_of(project, edition, read),
    )
    old_schemes = project.imported.schemes(document)
    untouched = list(project.imported.revisions(document).items())
    project.imported.fill_document(document, change.start, edition.schemes)
    record = project.document_table.record(document)
    project.document_table.set_record(document, replace(record, edition=edition.id))
    project.document_table.record_reading(document, read.options, read.problems)
    items = []
    for state in project.editable_states():
        schemes = {document: carried_schemes(old_schemes, state.schemes(document), edition.schemes)}
        own_carrier = _own_carrier(project, state, change, from_file)
        history = history_of(state, document)
        is_untouched = not history.marks and list(state.revisions(document).items()) == untouched
        if is_untouched and not (own_carrier or change.takes_only_words(state)):
            revisions = project.imported.revisions(document)
            state.replace_documents(_TITLE, {document: revisions}, schemes, StepKind.SOURCE)
            continue
        sentences = list(state.sentences(document))
        carried = (own_carrier or change.carrier_for(state)).carry(sentences)
        revisions = put_sentences(project.database, carried.sentences)
        state.replace_documents(_TITLE, {document: revisions}, schemes, StepKind.SOURCE)
        store_history(state, document, with_heirs(history, carried.heirs))
        items += set_aside(state, document, carried.leftovers, cause)
        if own_carrier and (project.settings.introduced or not from_file):
            # Other copies carry this work in the common way, so the difference must travel.
            common = change.carrier_for(state).carry(sentences).sentences
            mark_differences(project, state, document, put_sentences(project.database, common))
    _let_the_plan_follow(project, document, change)
    return items


def _own_carrier(
    project: Project, state: State, change: SourceChange, from_file: Carrier | None
) -> Carrier | None:
    """The way for one whose work is in the files on this disk, if it is theirs."""
    is_annotating = state.annotator == project.annotator.id
    if from_file is None:
        if is_annotating and not (change.is_related or change.takes_only_words(state)):
            return change.keeping_old_trees
        return None
    saves_to_files = is_annotating and save_target(project) is SaveTarget.FILES
    if saves_to_files and not project.starts_bare(state):
        return from_file
    return change.with_trees if state.annotator == project.settings.imported_by else None


def _let_the_plan_follow(project: Project, document: int, change: SourceChange) -> None:
    """Whoever had a sentence has what it was split into, or joined to."""
    plan = project.settings.plan
    if not (plan.assigned or project.settings.remarks):
        return
    heirs = change.with_trees.heirs()
    name = project.document_table.name(document)
    if name in plan.assigned:
        assigned = dict(plan.assigned[name])
        for key, people in plan.assigned[name].items():
            for heir in heirs.get(key, ()):
                assigned[heir] = list(dict.fromkeys([*assigned.get(heir, ()), *people]))
        project.settings.plan = replace(plan, assigned=plan.assigned | {name: assigned})
    remarks = project.settings.remarks
    for number, remark in enumerate(remarks):
        if remark.document == name and remark.key not in heirs.get(remark.key, [remark.key]):
            remarks[number] = replace(remark, key=heirs[remark.key][0])
    project.settings.remarks = remarks


def change_since(project: Project, document: int, edition: str) -> SourceChange:
    """The way from an earlier edition to the present one."""
    present = project.edition_of(document)
    starts = (source_sentences(project, document, each) for each in (edition, present))
    return SourceChange(project, project.editions[edition], project.editions[present], *starts)
