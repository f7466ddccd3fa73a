"""Comparing methods by cross-validation on the user's own finished sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from treewright.comparison.matching import AnnotatedSentence, AnnotationSet, Pairing
from treewright.comparison.rating_matrix import ComparisonOptions, RatingMatrix
from treewright.comparison.report import report
from treewright.errors import TreewrightError
from treewright.proposals.model import Model, is_trainable, sample_evenly
from treewright.proposals.protocol import Resources
from treewright.proposals.registry import proposer_named
from treewright.training.messages import CrossValidationScore
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

FOLDS = 4
MOST_SENTENCES = 600
_SHARES = (1, 0.5, 0.25, 0.125)


def cross_validate(
    views: Sequence[TreeView], methods: Sequence[str], resources: Resources
) -> Iterator[CrossValidationScore]:
    """Yield cross-validated scores of these methods, for learning curves.

    Every method is run on all the training sentences first, then on fewer. Other layers are given.
    """
    for share in _SHARES:
        for method in methods:
            layer = proposer_named(method).layer
            finished = sample_evenly(
                [view for view in views if is_trainable(view, layer)], MOST_SENTENCES
            )
            if len(finished) < 2 * FOLDS:
                raise TreewrightError(
                    f"A comparison needs {2 * FOLDS} sentences with finished {layer}."
                )
            yield _outcome(
                finished,
                method,
                layer,
                resources,
                max(1, int(len(finished) * (FOLDS - 1) / FOLDS * share)),
            )


def _outcome(
    views: Sequence[TreeView], method: str, layer: Layer, resources: Resources, size: int
) -> CrossValidationScore:
    kind = views[0].scheme.kind
    gold = []
    proposed = []
    for fold in range(FOLDS):
        # Runs of sentences, since neighbours share too many words to be a fair test.
        start, end = (len(views) * number // FOLDS for number in (fold, fold + 1))
        model = Model(kind, {layer: method}, resources=resources)
        model.learn(sample_evenly([*views[:start], *views[end:]], size))
        for view in views[start:end]:
            sentence = model.propose(
                cleared(view.sentence, view.scheme, [layer]), view.scheme, ranked=False
            ).sentence
            gold.append(AnnotatedSentence("", view))
            proposed.append(AnnotatedSentence("", TreeView(without_origins(sentence), view.scheme)))
    table = RatingMatrix(
        [AnnotationSet("annotated", gold), AnnotationSet(method, proposed)],
        ComparisonOptions(match=Pairing.POSITION),
        excused=[1],
    )
    figures = report(table, thorough=False)
    roles = {Layer.TAGS: (Role.TAG, Role.FINE_TAG), Layer.SENSES: (Role.SENSE,)}.get(
        layer, (Role.CATEGORY, Role.RELATION)
    )
    labels: dict[str, Any] = next(
        (figures["layers"][role] for role in roles if role in figures["layers"]), {}
    )
    names = ("bracket_f1",) if kind is Kind.PHRASE else ("las", "uas")
    scores = (
        [figures[name] for name in names] if layer is Layer.SYNTAX else [labels.get("observed")]
    )
    return CrossValidationScore(
        method, size, next((s for s in scores if s is not None), None), labels.get("confusions", [])
    )
