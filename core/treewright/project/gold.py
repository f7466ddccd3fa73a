"""The gold standard of a project: merging people's work into it, and the cases that result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from treewright.comparison.adjudication import Adjudication, merged_passage
from treewright.comparison.matching import AnnotatedSentence, AnnotationSet, passages
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.project import Progress, Project, no_progress
from treewright.project.state import Place
from treewright.project.working import Step
from treewright.treebank.progress import is_finished
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView


class _Stored(NamedTuple):
    """What a gold sentence was merged from: for each name, its scheme and its sentences."""

    passage: list[str]
    inputs: list[tuple[str, int, list[int]]]


def finished_inputs(
    works: Sequence[AnnotationSet], passage: Sequence[list[AnnotatedSentence]]
) -> list[tuple[str, list[AnnotatedSentence]]]:
    return [
        (work.name, items)
        for work, items in zip(works, passage, strict=True)
        if items and any(all(is_finished(item.view, layer) for item in items) for layer in Layer)
    ]


def merge_into_gold(
    project: Project,
    works: Sequence[AnnotationSet],
    tree: str = "",
    progress: Progress = no_progress,
) -> Step:
    """Fill in what the works agree on, as one undoable step. Decisions stay as they are."""
    database = project.database
    numbers = {name: number for number, name in project.documents().items()}
    with database.transaction():
        gold = project.gold()
        found = [
            p for p in passages([annotations_of_state(project, gold, "gold", tree), *works]) if p[0]
        ]
        edits: dict[Place, list[Sentence]] = {}
        schemes: dict[int, int] = {}
        for done, (own, *others) in enumerate(found):
            progress(done, len(found))
            document = numbers[own[0].document]
            inputs = finished_inputs(works, others)
            cases = merged_passage(own, inputs)
            merged = [case.merged() for case in cases]
            if merged != [item.view.sentence for item in own]:
                places = [Place(document, item.view.sentence.key) for item in own]
                for number, place in enumerate(places):
                    edits[place] = merged[number : number + 1 if place != places[-1] else None]
            for scheme in (
                items[0].view.scheme
                for _, items in inputs
                if id(items[0].view.scheme) not in schemes
            ):
                schemes[id(scheme)] = database.put_schemes((scheme,))
            kept = [
                (
                    name,
                    schemes[id(items[0].view.scheme)],
                    [database.put_sentence(i.view.sentence) for i in items],
                )
                for name, items in inputs
            ]
            stored = msgspec.json.encode(
                _Stored([sentence.key for sentence in merged], kept)
            ).decode()
            database.run_many(
                "INSERT OR REPLACE INTO gold_inputs VALUES (?, ?, ?)",
                [(document, s.key, stored) for s in merged],
            )
        return gold.commit("Merge the annotators' work", edits)


def case_at(project: Project, place: Place, view: TreeView) -> Adjudication:
    """The gold sentence in `view`, with what it was last merged from."""
    database = project.database
    name = project.documents()[place.document]
    gold = project.gold()
    text = database.one("SELECT inputs FROM gold_inputs WHERE document = ? AND key = ?", *place)
    stored = msgspec.json.decode(text, type=_Stored) if text else _Stored([place.key], [])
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
