"""Converting a project's phrase trees as the annotator converted some of them."""

from __future__ import annotations

from typing import NamedTuple

from treewright.errors import TreewrightError
from treewright.progress import Progress
from treewright.project.bulk import SentenceChange, views_of
from treewright.proposals.transformations.transformer import (
    ConversionScore,
    TreeTransformer,
    cross_validate,
    paired,
)
from treewright.store.state import State
from treewright.treebank.progress import is_finished
from treewright.treebank.sentence import Layer, Origin


class Conversion(NamedTuple):
    """A learned conversion: its number of examples, its score, and its planned changes."""

    examples: int
    verdict: ConversionScore
    revisions: list[SentenceChange]


def conversion(state: State, old: State, tree: str, progress: Progress) -> Conversion:
    """Learn a conversion from the annotator's examples, and plan its changes.

    The examples are the finished sentences that were worked on since `old`.
    """
    edited = state.differing(old)
    olds, news = (dict(views_of(each, tree, progress, edited)) for each in (old, state))
    finished = {place: new for place, new in news.items() if is_finished(new, Layer.SYNTAX)}
    pairs = paired((olds[place], new) for place, new in finished.items() if place in olds)
    if not pairs:
        raise TreewrightError("Correct some sentences into the new scheme first, and accept them.")
    transformer = TreeTransformer.learned(pairs)
    revisions = []
    for place, view in views_of(state, tree, progress):
        if place not in news and view.phrases:
            sentence = transformer.rewritten(view, Origin.ACCEPTED)
            if sentence != view.sentence:
                revisions.append(SentenceChange(place, view, sentence))
    return Conversion(len(pairs), cross_validate(pairs, progress), revisions)
