"""The encoder tier's tagger and parsers.

Each is its instant sibling combined with the encoder's scores, so it learns each sentence at once,
and goes on alone when the encoder is not there.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from msgspec import field

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.dependencies.encoder_scores import EncoderScores, log_linear_mix
from treewright.proposals.dependencies.proposer import DependencyProposer, numbered_heads
from treewright.proposals.encoder.heads import FEWEST_SENTENCES, TaskHead
from treewright.proposals.phrases.proposer import PhraseProposer, attachment_labels
from treewright.proposals.phrases.reduction import reduced
from treewright.proposals.phrases.skeleton import Skeleton, bracket_f1
from treewright.proposals.protocol import Alternatives, TrainingData
from treewright.proposals.tags.tagger import Tagger
from treewright.proposals.words import TagReader, position_names, tags_of
from treewright.treebank.heads import learn_head_preferences
from treewright.treebank.view import TreeView

Pairs = list[tuple[TreeView, TreeView]]
LabelledHeads = tuple[Array, list[str]]
_LONGEST_LEARNED = 150
_MIXING_WEIGHTS = 0.4, 0.7  # the two taggers' weights, which also calibrate


def _steps(views: Sequence[TreeView]) -> int:
    """How many training steps to take.

    Small treebanks need more passes, and large ones must not take hours.
    """
    return int(12 * sum(len(view.terminals) for view in views) ** 0.5)


class EncoderTagger(Tagger):
    title: ClassVar = "Encoder tagger"

    head: TaskHead = field(default_factory=TaskHead)

    def learn(self, lesson: TrainingData) -> None:
        vectors = self.resources.encoded([view.forms for view in lesson.views])
        if not vectors or len(vectors) < FEWEST_SENTENCES:
            return super().learn(lesson)
        from treewright.proposals.encoder.network import EncodedSentence

        labels = [["\t".join(tags) for tags in tags_of(view)] for view in lesson.views]
        numbers = self.head.set_labels(labels)
        examples = dict(zip(lesson.views, map(EncodedSentence, vectors, numbers), strict=True))
        steps = _steps(lesson.views) // 2
        self.head.learn(self, lesson, Tagger.learn, self._build, examples, steps, _tag_score)

    def _build(self, width: int) -> Any:
        from treewright.proposals.encoder.network import TagNetwork

        parts = [self.reader.parts(tuple(label.split("\t"))) for label in self.head.labels]  # type: ignore[arg-type]
        numbers = {part: n for n, part in enumerate(sorted({p for own in parts for p in own}))}
        matrix = np.zeros((len(parts), len(numbers)))
        for row, own in zip(matrix, parts, strict=True):
            row[[numbers[part] for part in own]] = 1
        return TagNetwork(width, matrix)

    def choose(
        self, view: TreeView, allowed: Array | None, alternatives: Alternatives | None
    ) -> tuple[Array, Array | None]:
        if not (found := self.head.reader(self.resources, view, self._build)):
            return super().choose(view, allowed, alternatives)
        own = super().choose(view, allowed, {})[1]
        assert own is not None
        second = self.head.aligned(found[0].read(found[1]), list(map("\t".join, self.labels)))
        both = log_linear_mix(own, second, allowed, _MIXING_WEIGHTS)
        return both.argmax(axis=1), None if alternatives is None else both

    @property
    def uses_encoder(self) -> bool:
        return bool(self.head.encoder)

    def explanation(self) -> list[str]:
        return self.head.verdict.lines("Tags") if self.head.verdict else []


class EncoderParser(DependencyProposer):
    title: ClassVar = "Encoder dependency parser"

    head: TaskHead = field(default_factory=TaskHead)

    def learn(self, lesson: TrainingData) -> None:
        trees = {
            view: (numbered_heads(view), list(map(view.relation, view.terminals)))
            for view in lesson.views
            if not view.cycles
        }
        _learn_arcs(self, lesson, DependencyProposer.learn, trees, _attachment_score)

    def encoder_scores(self, view: TreeView) -> EncoderScores | None:
        return _encoder_scores(self, view, self.relations.labels)

    @property
    def uses_encoder(self) -> bool:
        return bool(self.head.encoder)

    def explanation(self) -> list[str]:
        return self.head.verdict.lines("LAS") if self.head.verdict else []


class EncoderPhrases(PhraseProposer):
    title: ClassVar = "Encoder phrase parser"

    head: TaskHead = field(default_factory=TaskHead)

    def learn(self, lesson: TrainingData) -> None:
        preferences = learn_head_preferences(lesson.views)
        found = {view: reduced(view, preferences) for view in lesson.views if not view.cycles}
        trees = {view: (tree.heads, attachment_labels(tree)) for view, tree in found.items()}
        _learn_arcs(self, lesson, PhraseProposer.learn, trees, _bracket_score)

    def encoder_scores(self, view: TreeView) -> EncoderScores | None:
        return _encoder_scores(self, view, self.attachments.labels)

    @property
    def uses_encoder(self) -> bool:
        return bool(self.head.encoder)

    def explanation(self) -> list[str]:
        return self.head.verdict.lines("Bracket F1") if self.head.verdict else []


def _tag_slots(reader: TagReader, tags: Any) -> Array:
    from treewright.proposals.encoder.network import TAG_SLOTS

    return integers(reader.facts(tags)[:, (0, 1, 3)] % TAG_SLOTS)


def _arc_builder(head: TaskHead) -> Any:
    from treewright.proposals.encoder.network import ArcNetwork

    return lambda width: ArcNetwork(width, len(head.labels))


def _learn_arcs(
    proposer: EncoderParser | EncoderPhrases, lesson: TrainingData, instant: Any,
    trees: dict[TreeView, LabelledHeads], score: Any,
) -> None:  # fmt: skip
    views = [
        v for v, (heads, _) in trees.items() if heads.min() >= 0 and len(heads) <= _LONGEST_LEARNED
    ]
    vectors = proposer.resources.encoded([view.forms for view in views])
    if not vectors or len(vectors) < FEWEST_SENTENCES:
        instant(proposer, lesson)
        return
    from treewright.proposals.encoder.network import EncodedSentence

    reader = TagReader(position_names(views[0].scheme))
    examples = {}
    labels = proposer.head.set_labels([trees[view][1] for view in views])
    for view, own, numbers in zip(views, vectors, labels, strict=True):
        readings = filter(None, (tags_of(view), lesson.guessed_tags.get(view)))
        examples[view] = EncodedSentence(
            own, numbers, trees[view][0], [_tag_slots(reader, r) for r in readings]
        )
    proposer.head.learn(
        proposer, lesson, instant, _arc_builder(proposer.head), examples, _steps(views), score
    )


def _encoder_scores(
    proposer: EncoderParser | EncoderPhrases, view: TreeView, labels: list[str]
) -> EncoderScores | None:
    head = proposer.head
    if not (
        found := head.reader(proposer.resources, view, lambda width: _arc_builder(head)(width))
    ):
        return None
    arcs, of_labels = found[0].read(found[1], _tag_slots(proposer.reader, tags_of(view)))
    return EncoderScores(
        arcs, lambda dependents, heads: head.aligned(of_labels(dependents, heads), labels)
    )


def _share(pairs: Pairs, values: Any) -> float:
    return float(
        np.mean([a == b for x, y in pairs for a, b in zip(values(x), values(y), strict=True)])
    )


def _tag_score(pairs: Pairs) -> float:
    return _share(pairs, tags_of)


def _attachment_score(pairs: Pairs) -> float:
    return _share(
        pairs, lambda view: [(node.parent, view.relation(node)) for node in view.terminals]
    )


def _bracket_score(pairs: Pairs) -> float:
    return bracket_f1((Skeleton.of(one), Skeleton.of(other)) for one, other in pairs) or 0
