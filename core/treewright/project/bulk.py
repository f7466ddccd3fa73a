"""Changes to many sentences: prepared in the background, looked over, and made as one step."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from treewright.comparison.changes import describe_changes
from treewright.progress import Progress
from treewright.project.project import Project
from treewright.store.state import Place, State
from treewright.store.working import Step, WorkingState
from treewright.treebank.progress import is_finished
from treewright.treebank.scheme import Scheme, word_scheme
from treewright.treebank.sentence import Layer, Sentence, Status
from treewright.treebank.view import TreeView


class SentenceChange(NamedTuple):
    """A planned change to one sentence. With a `refusal` it is only listed."""

    place: Place
    old: TreeView
    new: Sentence
    refusal: str = ""

    def changes(self) -> list[str]:
        return describe_changes(self.old.sentence, self.new, [self.old.scheme])


def scheme_in(state: State, document: int, tree: str) -> Scheme:
    schemes = state.schemes(document)
    return next((scheme for scheme in schemes if scheme.tree == tree), word_scheme(schemes))


def views_of(
    state: State, tree: str, progress: Progress, places: Sequence[Place] | None = None
) -> Iterator[tuple[Place, TreeView]]:
    """These sentences, or all that are not excluded."""
    if places is None:
        places = [Place(*row[:2]) for row in state.listing() if row[2] != Status.EXCLUDED]
    schemes = {document: scheme_in(state, document, tree) for document in state.documents()}
    for done, place in enumerate(places):
        progress(done, len(places))
        if entry := state.entry(place):
            yield place, TreeView(state.database.sentence(entry.revision), schemes[place.document])


def finished_trees(
    project: Project, state: int, tree: str, progress: Progress
) -> dict[Place, TreeView]:
    views = views_of(project.state(state), tree, progress)
    return {p: view for p, view in views if is_finished(view, Layer.SYNTAX) and not view.cycles}


def commit_changes(
    state: WorkingState, title: str, revisions: Iterable[SentenceChange]
) -> tuple[Step, int]:
    """Make the changes as one step, and count those left out because of an edit meanwhile."""
    edits = {}
    stale = 0
    with state.database.transaction():
        for place, old, new, _ in revisions:
            if state.entry(place) and state.sentence(place) == old.sentence:
                edits[place] = [new]
            else:
                stale += 1
        return state.commit(title, edits), stale
