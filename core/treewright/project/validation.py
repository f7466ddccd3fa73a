"""The faults of a project's sentences."""

from __future__ import annotations

from treewright.progress import Progress, no_progress
from treewright.store.state import Place, State
from treewright.treebank.faults import Fault, all_faults
from treewright.treebank.view import TreeView


def faults_in(
    state: State, tree: str, progress: Progress = no_progress
) -> dict[Place, list[Fault]]:
    """The faults of the named tree, for each sentence that has any."""
    found = {}
    listing = state.listing()
    for done, (document, key, _) in enumerate(listing):
        progress(done, len(listing))
        place = Place(document, key)
        schemes = state.schemes(document)
        scheme = next((scheme for scheme in schemes if scheme.tree == tree), schemes[0])
        if faults := all_faults(TreeView(state.sentence(place), scheme)):
            found[place] = faults
    return found
