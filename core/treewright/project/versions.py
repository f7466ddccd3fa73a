"""Naming a version, and saying how it differs from the present work."""

from __future__ import annotations

import time
from itertools import chain, count

from treewright.comparison.changes import describe_changes
from treewright.progress import Progress, no_progress
from treewright.project.project import Project
from treewright.store.state import Place, State


def suggested_name(project: Project) -> str:
    """An unused name for a version, from the annotator's name and the time."""
    name = f"{project.annotator.name}, {time.strftime('%Y-%m-%d %H:%M')}"
    taken = {version.name for version in project.versions()}
    choices = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(choice for choice in choices if choice not in taken)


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
