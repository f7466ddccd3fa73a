"""How much of what was proposed the annotator accepted, as the work went on."""

from __future__ import annotations

from treewright.progress import Progress
from treewright.project.state import WorkingState
from treewright.treebank.sentence import EXISTENCE, Origin, Status

_POINTS = 12


def acceptance(state: WorkingState, progress: Progress) -> list[tuple[int, float]]:
    """After so many finished sentences, the share of accepted values in the latest stretch."""
    places = state.changed_since(0, only_own=True)
    counts = []
    for done, place in enumerate(places):
        progress(done, len(places))
        entry = state.entry(place)
        if entry and entry.status == Status.DONE:
            sentence = state.sentence(place)
            holders = (*sentence.tokens, *(node for tree in sentence.trees for node in tree.nodes))
            origins = [
                o
                for holder in holders
                for name, o in (holder.origins or {}).items()
                if name != EXISTENCE
            ]
            # A correction in an imported tree says nothing about proposals.
            if Origin.ACCEPTED in origins or len(origins) >= len(sentence.tokens):
                counts.append((origins.count(Origin.ACCEPTED), len(origins)))
    size = -(-len(counts) // _POINTS) or 1
    stretches = [
        (min(start + size, len(counts)), counts[start : start + size])
        for start in range(0, len(counts), size)
    ]
    return [
        (end, sum(a for a, _ in stretch) / sum(n for _, n in stretch)) for end, stretch in stretches
    ]
