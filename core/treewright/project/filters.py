"""Filtering a project's sentences by text, status, document or assignment."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from treewright.progress import Progress
from treewright.project.project import Project
from treewright.project.state import Place, State
from treewright.project.team.plan import Plan, open_returns
from treewright.treebank.faults import all_faults
from treewright.treebank.sentence import Status
from treewright.treebank.view import TreeView

ALL = "all sentences"
UNFINISHED = "unfinished"
COMMENTED = "with comments"
FAULTY = "with problems"
MINE = "assigned to me"
RETURNED = "returned to me"
KINDS = (ALL, UNFINISHED, *map(str, Status), COMMENTED, FAULTY, MINE, RETURNED)


class Filter(NamedTuple):
    """What the list of sentences is narrowed to."""

    text: str = ""
    kind: str = ALL
    document: int | None = None


def filtered(project: Project, state: State, wanted: Filter, progress: Progress) -> list[Place]:
    statuses = {UNFINISHED: (Status.NEW, Status.IN_PROGRESS)}.get(wanted.kind) or [
        s for s in Status if s == wanted.kind
    ]
    text = unicodedata.normalize("NFC", wanted.text.strip()).casefold()
    places = [
        Place(document, key)
        for document, key, status in state.listing()
        if wanted.document in (None, document) and (not statuses or status in statuses)
    ]
    if wanted.kind in (MINE, RETURNED):
        me = project.annotator.id
        own = (
            Plan.of(project).places_of(project, me)
            if wanted.kind == MINE
            else open_returns(project, me)
        )
        places = [place for place in places if place in own]
    if not text and wanted.kind not in (COMMENTED, FAULTY):
        return places
    found = []
    for done, place in enumerate(places):
        if done % 200 == 0:
            progress(done, len(places))
        sentence = state.sentence(place)
        if text not in "\n".join([sentence.text, sentence.id, *sentence.notes.values()]).casefold():
            continue
        if wanted.kind == FAULTY:
            views = [TreeView(sentence, scheme) for scheme in state.schemes(place.document)]
            if not any(map(all_faults, views)):
                continue
        if wanted.kind != COMMENTED or sentence.notes:
            found.append(place)
    return found
