"""Naming a version, saying how it differs from the present work, and going back to it."""

from __future__ import annotations

import re
import time
from itertools import chain, count

from treewright.carrying.schemes import carried_schemes
from treewright.comparison.changes import describe_changes
from treewright.errors import RefusedEdit
from treewright.progress import Progress, no_progress
from treewright.project.carrying_over import change_since
from treewright.project.editions import source_schemes
from treewright.project.project import Project
from treewright.store.state import Place, Revisions, State, put_sentences
from treewright.store.working import Step, WorkingState


def suggested_name(project: Project) -> str:
    """An unused name for a version, from the annotator's name and the time."""
    return free_version_name(
        project, f"{project.annotator.name}, {time.strftime('%Y-%m-%d %H:%M')}"
    )


def free_version_name(project: Project, name: str) -> str:
    taken = {version.name for version in project.versions()}
    choices = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(choice for choice in choices if choice not in taken)


def has_own_name(version: State) -> bool:
    """Whether a person named it. The others are what Save leaves, and stay on their machine."""
    return not re.search(r", \d{4}-\d\d-\d\d \d\d:\d\d( \(\d+\))?$", version.name)


def restore(
    project: Project, state: WorkingState, version: State, title: str, place: Place | None = None
) -> Step:
    """Go back to a version, in all sentences or in one. What the source has gained since stays."""
    documents = {}
    schemes = {}
    with project.transaction():
        for document in version.documents() if place is None else [place.document]:
            revisions = version.revisions(document)
            edition = project.edition_of(document, version)
            if revisions and edition != project.edition_of(document):
                change = change_since(project, document, edition)
                carrier = change.of_words if project.starts_bare(version) else change.with_trees
                carried = carrier.carry(list(version.sentences(document)))
                revisions = put_sentences(project.database, carried.sentences)
            if place:
                documents[document] = _with_one(state.revisions(document), revisions, place.key)
                continue
            documents[document] = revisions
            schemes[document] = carried_schemes(
                source_schemes(project, document, edition),
                version.schemes(document),
                project.imported.schemes(document),
            )
        return state.replace_documents(title, documents, schemes)


def _with_one(present: Revisions, version: Revisions, key: str) -> Revisions:
    """The present sentences with one from the version, which must end at the same place."""
    following = [
        dict(zip(side, [*list(side)[1:], ""], strict=False)) for side in (present, version)
    ]
    if key not in version or following[0].get(key) != following[1][key]:
        raise RefusedEdit("That version cuts the text differently here; restore all of it.")
    return present | {key: version[key]}


def changes_since(
    old: State, new: State, limit: int, progress: Progress = no_progress
) -> tuple[int, list[tuple[Place, str]]]:
    """How many sentences differ, and for the first `limit` of them what has changed."""
    places = new.differing(old)
    found: list[tuple[Place, str]] = []
    for place in places[:limit]:
        progress(len(found), len(places))
        then, now = (state.sentence(place) if state.entry(place) else None for state in (old, new))
        found.append((place, "; ".join(describe_changes(then, now, new.schemes(place.document)))))
    return len(places), found


def differs_at(old: State, new: State, place: Place) -> bool:
    entries = old.entry(place), new.entry(place)
    return len({entry and entry.revision for entry in entries}) > 1
