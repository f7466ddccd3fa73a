"""The gold standard of a project: merging people's work into it, and the cases that result."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.comparison.adjudication import Adjudication, merged_passage
from treewright.comparison.matching import AnnotatedSentence, AnnotationSet, passages
from treewright.errors import TreewrightError
from treewright.progress import Progress, no_progress
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.bulk import scheme_in
from treewright.project.project import GOLD, Project
from treewright.project.sources import AnnotationSource, annotator_sources
from treewright.project.team.plan import claimed
from treewright.store.gold_inputs import GoldInputs, gold_inputs_at, store_gold_inputs
from treewright.store.state import Place
from treewright.store.values import Responsibility
from treewright.store.working import Step
from treewright.treebank.progress import is_finished
from treewright.treebank.sentence import Layer, Sentence, Status
from treewright.treebank.view import TreeView


def finished_inputs(
    works: Sequence[AnnotationSet], passage: Sequence[list[AnnotatedSentence]]
) -> list[tuple[str, list[AnnotatedSentence]]]:
    return [
        (work.name, items)
        for work, items in zip(works, passage, strict=True)
        if items and any(all(is_finished(item.view, layer) for item in items) for layer in Layer)
    ]


def sources_to_adjudicate(
    project: Project, chosen: Sequence[AnnotationSource] = ()
) -> list[AnnotationSource]:
    """The chosen sources; by default those of last time, or else all annotators."""
    earlier = [AnnotationSource(*stored) for stored in project.settings.gold_sources]
    sources = chosen or earlier or annotator_sources(project)
    sources = [source for source in sources if source.kind != GOLD]
    if len(sources) < 2:
        raise TreewrightError(
            "Adjudication needs two annotators, or two versions or files to compare."
        )
    return sources


def adjudicate(
    project: Project,
    chosen: Sequence[AnnotationSource] = (),
    tree: str = "",
    progress: Progress = no_progress,
) -> Step:
    """Merge these sources into the gold, as its owner, and remember them for the next time."""
    sources = sources_to_adjudicate(project, chosen)
    plan = claimed(project, Responsibility.GOLD)
    works = [source.load(project, tree) for source in sources]
    with project.transaction():
        step = merge_into_gold(project, works, tree, progress)
        plan.store(project)
        is_default = sources == annotator_sources(project)
        project.settings.gold_sources = [] if is_default else list(sources)
    return step


def merge_into_gold(
    project: Project,
    works: Sequence[AnnotationSet],
    tree: str = "",
    progress: Progress = no_progress,
) -> Step:
    """Fill in what the annotators agree on, as one undoable step. Decisions stay as they are."""
    database = project.database
    numbers = project.document_numbers()
    stored_schemes: dict[int, int] = {}

    def stored(name: str, items: list[AnnotatedSentence]) -> tuple[str, int, list[int]]:
        scheme = items[0].view.scheme
        if id(scheme) not in stored_schemes:
            stored_schemes[id(scheme)] = database.put_schemes((scheme,))
        revisions = [database.put_sentence(item.view.sentence) for item in items]
        return name, stored_schemes[id(scheme)], revisions

    with project.transaction():
        gold = project.gold()
        present = annotations_of_state(project, gold, GOLD, tree)
        found = [passage for passage in passages([present, *works]) if passage[0]]
        edits: dict[Place, list[Sentence]] = {}
        for done, (own, *others) in enumerate(found):
            progress(done, len(found))
            document = numbers[own[0].document]
            inputs = finished_inputs(works, others)
            merged = [case.merged() for case in merged_passage(own, inputs)]
            if merged != [item.view.sentence for item in own]:
                places = [Place(document, item.view.sentence.key) for item in own]
                for number, place in enumerate(places[:-1]):
                    edits[place] = merged[number : number + 1]
                edits[places[-1]] = merged[len(places) - 1 :]
            keys = [sentence.key for sentence in merged]
            kept = [stored(name, items) for name, items in inputs]
            store_gold_inputs(database, document, GoldInputs(keys, kept))
        return gold.commit("Merge the annotators' work", edits)


def take_majority(project: Project, tree: str = "") -> Step:
    """Decide every open difference of the gold as the majority did, in one step."""
    with project.transaction():
        claimed(project, Responsibility.GOLD).store(project)
        gold = project.gold()
        edits = {}
        for document, key, status in gold.listing():
            if status == Status.IN_PROGRESS:
                place = Place(document, key)
                view = TreeView(gold.sentence(place), scheme_in(gold, document, tree))
                edits[place] = [case_at(project, place, view).by_majority(project.annotator.name)]
        return gold.commit("Take the majority's choices", edits)


def case_at(project: Project, place: Place, view: TreeView) -> Adjudication:
    """The gold sentence in `view`, with what it was last merged from."""
    database = project.database
    name = project.documents()[place.document]
    gold = project.gold()
    stored = gold_inputs_at(database, place)
    item = AnnotatedSentence(name, view)
    near = [place._replace(key=key) for key in stored.passage]
    passage = [
        item
        if other == place
        else AnnotatedSentence(name, TreeView(gold.sentence(other), view.scheme))
        for other in near
        if gold.entry(other)
    ]
    inputs = [
        (
            who,
            [
                AnnotatedSentence(
                    name, TreeView(database.sentence(revision), database.schemes(scheme)[0])
                )
                for revision in revisions
            ],
        )
        for who, scheme, revisions in stored.inputs
    ]
    return Adjudication(item, inputs, passage)


def others_at(project: Project, place: Place, view: TreeView) -> Adjudication:
    """An annotator's sentence beside everybody's finished version of it."""
    name = project.documents()[place.document]
    states = project.working_states()
    versions = [
        [AnnotatedSentence(name, TreeView(state.sentence(place), view.scheme))]
        if state.entry(place)
        else []
        for state in states
    ]
    return Adjudication(
        AnnotatedSentence(name, view),
        finished_inputs([AnnotationSet(a.name, []) for a in project.annotators()], versions),
    )
