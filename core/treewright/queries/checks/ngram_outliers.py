"""Words and tag sequences that n-gram models of the other sentences find improbable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from treewright.inference.ngrams import METHODS, NgramCorpus, perplexities
from treewright.treebank.findings import Finding
from treewright.treebank.progress import is_finished
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Layer
from treewright.treebank.view import TreeView

_FOLDS = 4
_FEWEST_SENTENCES = 50
_SHARE = 0.001  # of the words are reported, for each of the two models
WORDS = "words"
TAGS = "tags"


def sequences(views: Sequence[TreeView], unit: str) -> dict[int, list[str]]:
    """The words or the finished tags of each sentence, by the sentence's number."""
    if unit == WORDS:
        return {n: [form.lower() for form in v.forms] for n, v in enumerate(views) if v.forms}
    return {
        number: view.column(view.terminals, view.scheme.roles[Role.TAG])
        for number, view in enumerate(views)
        if Role.TAG in view.scheme.roles and is_finished(view, Layer.TAGS)
    }


def surprising_ngrams(views: Sequence[TreeView]) -> Iterator[Finding]:
    for unit, order, weight in ((TAGS, 3, 1.2), (WORDS, 2, 0.6)):
        if len(texts := sequences(views, unit)) < _FEWEST_SENTENCES:
            continue
        corpus = NgramCorpus(list(texts.values()), order)
        numbers = list(texts)
        scores = perplexities(corpus)
        method = METHODS[min(scores, key=scores.__getitem__)]
        surprise = np.zeros(len(corpus.grams))
        folds = corpus.sentence * _FOLDS // len(texts)
        for fold in range(_FOLDS):
            model = method(corpus.grams[folds != fold], corpus.size)
            surprise[folds == fold] = -np.log(model.probabilities(corpus.grams[folds == fold]))
        # A wrong item is improbable itself, and makes the next one so.
        both = (surprise + np.roll(surprise, -1)) * (corpus.grams[:, -1] > 0)
        for row in np.argsort(-both)[: int(len(both) * _SHARE)].tolist():
            number = numbers[corpus.sentence[row]]
            place = int(corpus.place[row])
            view = views[number]
            shown = " ".join(texts[number][max(place - 1, 0) : place + 2])
            name = view.scheme.roles[Role.TAG] if unit == TAGS else "form"
            yield Finding(
                number,
                view.terminals[place].id,
                name,
                f"the {unit} “{shown}” are improbable",
                weight,
            )
