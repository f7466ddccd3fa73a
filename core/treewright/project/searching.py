"""Searching and rewriting a project's work."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TypeVar

import msgspec
import numpy as np

from treewright.errors import RefusedEdit
from treewright.project.bulk import SentenceChange, views_of
from treewright.project.indexing import stretches
from treewright.project.project import Progress, Project
from treewright.project.state import Place, State
from treewright.project.team.plan import Plan
from treewright.queries.hits import Hits
from treewright.queries.matching import Matcher
from treewright.queries.request import Query
from treewright.queries.rewriting import rewritten
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

Key = TypeVar("Key", Place, int)
_SAVED = "saved queries"


def hits_in(
    project: Project, state: State, tree: str, request: Query, progress: Progress
) -> Iterator[Hits[Place]]:
    """In this state; or in everybody's work, if the request tests the annotator."""
    names = dict(project.annotators())
    documents = project.documents()
    tested = {test.name.removeprefix("meta.") for test in request.of_sentence}
    states: list[State] = [state]
    if "annotator" in tested:
        states = [*project.working_states(), *([project.gold()] if project.has_gold else [])]
    reached = (0, 0)
    plan = Plan.of(project)

    def report(done: int, total: int) -> None:
        nonlocal reached
        progress(*(reached := (done, total)))

    matcher = Matcher(request, lambda: progress(*reached))
    for each in states:
        annotator = names.get(each.annotator, "gold")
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


def attempt(view: TreeView, request: Query, matches: list[list[str]]) -> tuple[Sentence, str]:
    """The rewritten sentence, or the old one and why."""
    try:
        return rewritten(view, request, matches), ""
    except RefusedEdit as refusal:
        return view.sentence, str(refusal)


def revisions(
    project: Project, state: State, tree: str, request: Query, progress: Progress
) -> list[SentenceChange]:
    """Of this state alone, whomever the request asks for."""
    owner = dict(project.annotators()).get(state.annotator, "gold")
    blocks = hits_in(project, state, tree, request, progress)
    matches = by_sentence(hits for hits in blocks if hits.about["annotator"] == owner)
    views = views_of(state, tree, progress, list(matches))
    found = (SentenceChange(p, view, *attempt(view, request, matches[p])) for p, view in views)
    return [each for each in found if each.refusal or each.new != each.old.sentence]


def saved_queries(project: Project) -> dict[str, tuple[str, str]]:
    """The query and its commands, by name."""
    return msgspec.json.decode(
        project.database.setting(_SAVED, "{}"), type=dict[str, tuple[str, str]]
    )


def save_query(project: Project, name: str, query: tuple[str, str] | None) -> None:
    saved = {n: q for n, q in (saved_queries(project) | {name: query}).items() if q}
    project.database.set_setting(_SAVED, msgspec.json.encode(saved).decode())
