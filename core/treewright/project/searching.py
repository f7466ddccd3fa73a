"""Searching and rewriting a project's work."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TypeVar

import numpy as np

from treewright.errors import RefusedEdit
from treewright.progress import Progress
from treewright.project.bulk import SentenceChange, views_of
from treewright.project.indexing import stretches
from treewright.project.project import GOLD, Project
from treewright.project.team.plan import Plan
from treewright.queries.hits import Hits
from treewright.queries.matching import Matcher
from treewright.queries.request import Query
from treewright.queries.rewriting import rewritten
from treewright.store.state import Place, State
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

Key = TypeVar("Key", Place, int)


def hits_in(
    project: Project, state: State, tree: str, request: Query, progress: Progress
) -> Iterator[Hits[Place]]:
    """The matches in this state; or in everybody's work, if the query tests the annotator."""
    names = dict(project.annotators())
    documents = project.documents()
    tested = {test.name.removeprefix("meta.") for test in request.of_sentence}
    states: list[State] = [state]
    if "annotator" in tested:
        states = list(project.editable_states())
    reached = (0, 0)
    plan = Plan.of(project)

    def report(done: int, total: int) -> None:
        nonlocal reached
        progress(*(reached := (done, total)))

    matcher = Matcher(request, lambda: progress(*reached))
    for each in states:
        annotator = names.get(each.annotator or "", GOLD)
        for shard, places in stretches(each, tree, report):
            homes = np.array([place.document for place in places])
            if each.id != state.id:  # the blind sample stays blind
                homes[[plan.is_blind(place.key) for place in places]] = -1
            for document in dict.fromkeys(homes[homes >= 0].tolist()):
                about = {"annotator": annotator, "document": documents[document]}
                for rows in matcher.matches(shard, homes == document, **about):
                    yield Hits(shard, places, rows, about)


def by_sentence(blocks: Iterable[Hits[Key]]) -> dict[Key, list[list[str]]]:
    """The nodes of each match."""
    found: dict[Key, list[list[str]]] = {}
    for hits in blocks:
        for place, numbers in groupby(range(len(hits.rows)), hits.place):
            found.setdefault(place, []).extend(map(hits.nodes, numbers))
    return found


def try_rewriting(view: TreeView, request: Query, matches: list[list[str]]) -> tuple[Sentence, str]:
    """The rewritten sentence, or the old one and why."""
    try:
        return rewritten(view, request, matches), ""
    except RefusedEdit as refusal:
        return view.sentence, str(refusal)


def preview_rewriting(
    project: Project, state: State, tree: str, request: Query, progress: Progress
) -> list[SentenceChange]:
    """What rewriting would change in this state alone, whomever the query asks for."""
    owner = dict(project.annotators()).get(state.annotator or "", GOLD)
    blocks = hits_in(project, state, tree, request, progress)
    matches = by_sentence(hits for hits in blocks if hits.about["annotator"] == owner)
    views = views_of(state, tree, progress, list(matches))
    found = (
        SentenceChange(p, view, *try_rewriting(view, request, matches[p])) for p, view in views
    )
    return [each for each in found if each.refusal or each.new != each.old.sentence]


def saved_queries(project: Project) -> dict[str, tuple[str, str]]:
    """The query and its commands, by name."""
    return project.settings.saved_queries


def save_query(project: Project, name: str, query: tuple[str, str] | None) -> None:
    """Keep a query under this name, or with `None` forget it."""
    saved = saved_queries(project) | {name: query}
    project.settings.saved_queries = {name: query for name, query in saved.items() if query}
