"""Marking what was edited in this copy, so that the team can tell it from a change of source."""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Iterable, Mapping

from treewright.project.project import GOLD, Project
from treewright.store.exchanged import Marks, WorkHistory, history_of, store_history
from treewright.store.state import Revisions, State
from treewright.store.working import WorkingState


def states_by_owner(project: Project) -> dict[str, WorkingState]:
    """Each annotator's work by their id, and the gold."""
    states = {annotator.id: project.working(annotator) for annotator in project.annotators()}
    if project.has_gold:
        states[GOLD] = project.gold()
    return states


def mark_own_edits(project: Project) -> None:
    """Mark the edits made since the last time. This precedes every change from elsewhere."""
    settings = project.settings
    with project.transaction():
        for owner, state in states_by_owner(project).items():
            times: dict[int, dict[str, float]] = defaultdict(dict)
            for (document, key), when in state.own_changes(settings.exchanged_until[owner]).items():
                times[document][key] = when
            if owner == settings.imported_by:  # the trees of the source are this person's work
                for document in state.documents():
                    unmarked = state.revisions(document).keys() - history_of(state, document).marks
                    times[document] = dict.fromkeys(unmarked, 0.0) | times[document]
            for document, own in times.items():
                mark_as_own(project, state, document, own)
            settings.exchanged_until[owner] = state.last_step()


def mark_as_own(project: Project, state: State, document: int, times: Mapping[str, float]) -> None:
    """Mark sentences, by key, as edited here at these times."""
    if not times:
        return
    batch = uuid.uuid4().hex[:12]
    history = history_of(state, document)
    history.marks |= {key: {batch: round(when, 3)} for key, when in times.items()}
    history.seen.add(batch)
    history.is_own = True
    store_history(state, document, history)
    project.settings.batches = [*project.settings.batches, batch]


def mark_differences(project: Project, state: State, document: int, others: Revisions) -> None:
    """Mark as own work what a state has otherwise than these sentences, keeping earlier times."""
    own = state.revisions(document)
    marks = history_of(state, document).marks
    differing = [key for key in own | others if own.get(key) != others.get(key)]
    times = {key: max(marks.get(key, {}).values(), default=0.0) for key in differing}
    mark_as_own(project, state, document, times)


def marks_of(history: WorkHistory, keys: Iterable[str]) -> Marks:
    """The marks of these sentences together."""
    found: Marks = {}
    for key in keys:
        for batch, when in history.marks.get(key, {}).items():
            found[batch] = max(when, found.get(batch, when))
    return found


def with_heirs(history: WorkHistory, heirs: Mapping[str, list[str]]) -> WorkHistory:
    """The history after a change of source: each sentence has the marks of those it came of."""
    origins = defaultdict(list)
    for key in history.marks:
        for heir in heirs.get(key, [key]):
            origins[heir].append(key)
    marks = {heir: marks_of(history, keys) for heir, keys in origins.items()}
    return WorkHistory(marks, history.seen, history.is_own)
