"""Senses across the whole treebank: their inventory, their uses, and changing many at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from treewright.arrays import Array
from treewright.formats.inventories import load_inventory
from treewright.progress import Progress
from treewright.project.bulk import scheme_in, views_of
from treewright.project.glosses import own_glosses
from treewright.project.indexing import Stretch, stretches
from treewright.project.project import Project
from treewright.store.state import Place, State
from treewright.store.working import Step, WorkingState
from treewright.treebank.scheme import Role
from treewright.treebank.senses import (
    NONE_FITS,
    Inventory,
    as_lemma,
    expression_of,
    renamed,
    senses_in,
    with_sense,
)
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

_SHOWN_USES = 3


class Candidate(NamedTuple):
    """A sense that a lemma may have. `uses` has some of the `count` that it had so far."""

    id: str
    gloss: str
    examples: tuple[str, ...]
    count: int  # type: ignore[assignment]
    uses: list[str]
    probability: float | None = None


def inventory_of(project: Project, tree: str) -> Inventory:
    """The chosen sense inventory. Until one is, PDT's frames come from a `vallex.xml` nearby."""
    address = project.settings.training.inventory
    state = project.working()
    if not address and "frame" in scheme_in(state, state.documents()[0], tree).roles.get(
        Role.SENSE, ""
    ):
        folders = (project.folder, project.folder.parent, project.folder.parent / "resources")
        found = (path for folder in folders for path in sorted(folder.glob("*vallex*.xml*")))
        address = str(next((path for path in found if "schema" not in path.name), "none"))
    return load_inventory(address)


def _uses(
    state: State, tree: str, lemma: str, progress: Progress
) -> Iterator[tuple[Stretch, Array]]:
    first = lemma.partition("_")[0]
    for stretch in stretches(state, tree, progress):
        is_use = stretch.shard.lemmas.where(lambda v: v.startswith(first) and as_lemma(v) == lemma)
        yield stretch, np.flatnonzero(is_use)


def views_with(
    state: State, tree: str, lemma: str, progress: Progress
) -> Iterator[tuple[Place, TreeView]]:
    found = (s.place(row) for s, rows in _uses(state, tree, lemma, progress) for row in rows)
    return views_of(state, tree, progress, list(dict.fromkeys(found)))


def candidates(
    project: Project, state: State, tree: str, lemma: str, word_class: str, progress: Progress
) -> list[Candidate]:
    """The senses in use, the commonest first, then the inventory's others in its order."""
    inventory = inventory_of(project, tree)
    glosses = own_glosses(project).get(lemma, {})
    counts: dict[str, int] = {}
    shown: dict[str, list[str]] = {}
    for (shard, _), rows in _uses(state, tree, lemma, progress):
        for row, value in zip(rows.tolist(), shard.column(Role.SENSE).at(rows), strict=True):
            if not value:
                continue
            for sense in senses_in(value):
                counts[sense] = counts.get(sense, 0) + 1
                if counts[sense] <= _SHOWN_USES:
                    shown.setdefault(sense, []).append(
                        "{} ‹{}› {}".format(*shard.passage([row], 6))
                    )
    known = {sense.id: sense for sense in inventory.senses(lemma)}
    listed = [sense.id for sense in inventory.senses(lemma, word_class)] or list(known)
    return [
        Candidate(
            name,
            glosses.get(name) or (known[name].gloss if name in known else ""),
            known[name].examples if name in known else (),
            counts.get(name, 0),
            shown.get(name, []),
        )
        for name in dict.fromkeys([*sorted(counts, key=lambda sense: -counts[sense]), *listed])
        if name != NONE_FITS
    ]


def label_all(state: WorkingState, tree: str, labels: Iterable[tuple[Place, str, str]]) -> Step:
    """Give each node its sense, in one step."""
    edits: dict[Place, list[Sentence]] = {}
    with state.database.transaction():
        for place, node, sense in labels:
            if not state.entry(place):
                continue
            sentence = edits[place][0] if place in edits else state.sentence(place)
            view = TreeView(sentence, scheme_in(state, place.document, tree))
            if node in view.nodes:
                words = [word.id for word in expression_of(view, view.nodes[node])]
                edits[place] = [with_sense(sentence, view.scheme, words, sense)]
        return state.commit("Set the senses", edits)


def rename(
    state: WorkingState, tree: str, lemma: str, old: str, new: str, progress: Progress
) -> Step:
    """Rename a sense in one step, for this lemma or for all. A name in use merges the two."""
    places: dict[Place, None] = {}
    for stretch in stretches(state, tree, progress):
        is_use = stretch.shard.column(Role.SENSE).where(lambda value: old in senses_in(value))
        places |= dict.fromkeys(map(stretch.place, np.flatnonzero(is_use)))
    views = views_of(state, tree, progress, list(places))
    edits = {place: [renamed(view, lemma, old, new)] for place, view in views}
    return state.commit(f"Rename the sense “{old}” to “{new}”", edits)
