"""A model: one proposer for each layer, run in order."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from treewright.proposals.protocol import Alternatives, Proposal, Proposer, Resources, TrainingData
from treewright.proposals.registry import chosen_methods, proposer_named
from treewright.treebank.origins import without_proposals
from treewright.treebank.progress import has_tags, is_complete, is_finished
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

Sampled = TypeVar("Sampled")


def sample_evenly(items: Sequence[Sampled], count: int | None) -> Sequence[Sampled]:
    """So many of the items, evenly spaced."""
    if count is None or count >= len(items):
        return items
    return [items[index * len(items) // count] for index in range(count)]


def is_trainable(view: TreeView, layer: Layer) -> bool:
    """Whether the layer is finished, and has something to learn from. Its blanks teach too."""
    has_values = has_tags(view) if layer is Layer.TAGS else is_complete(view, layer)
    return has_values and is_finished(view, layer)


@dataclass
class Model:
    """The proposers for one kind of tree, one for each layer.

    `learned` counts the sentences that each layer's proposer has seen.
    """

    kind: Kind
    methods: dict[Layer, str]
    proposers: dict[Layer, Proposer] = field(default_factory=dict)
    learned: dict[Layer, int] = field(default_factory=dict)
    tagsets: tuple[str, ...] = ()
    resources: Resources = field(default_factory=Resources)
    encoder: str = ""  # its name or folder, for methods of the encoder tier

    def __post_init__(self) -> None:
        for proposer in self.proposers.values():
            proposer.resources = self.resources

    @classmethod
    def untrained(cls, kind: Kind, methods: tuple[str, ...] = ()) -> Model:
        return cls(kind, chosen_methods(kind, methods))

    def learn(
        self,
        views: Sequence[TreeView],
        seed: int = 0,
        report: Callable[[Layer], None] | None = None,
    ) -> None:
        """Train from scratch on the layers that are finished in these sentences."""
        lesson = TrainingData([], seed)
        self.proposers = {}
        self.learned = {}
        self.tagsets = views[0].scheme.tagsets if views else ()
        for layer in (layer for layer in Layer if layer in self.methods):
            if report:
                report(layer)
            lesson.views = [view for view in views if self._learns_from(view, layer)]
            if lesson.views or not proposer_named(self.methods[layer]).needs_examples:
                self._start(layer, lesson)

    def update(self, view: TreeView, earlier: TreeView | None = None) -> None:
        """Learn from one more sentence, or from a new revision of the `earlier` one."""
        for layer in Layer:
            if earlier and layer in self.proposers and self._learns_from(earlier, layer):
                self.learned[layer] = max(self.learned[layer] - 1, 0)
            if not self._learns_from(view, layer):
                continue
            if layer in self.proposers:
                self.proposers[layer].update(view)
                if self.proposers[layer].needs_examples:
                    self.learned[layer] += 1
            else:
                self._start(layer, TrainingData([view]))

    def propose(
        self,
        sentence: Sentence,
        scheme: Scheme,
        layers: Collection[Layer] = tuple(Layer),
        *,
        ranked: bool = True,
        parsed: TreeView | None = None,
    ) -> Proposal:
        """Fill the blanks of these layers. Without `ranked` there are no alternatives.

        `parsed` is another parser's output for these words, which is preferred where it fits.
        """
        alternatives: Alternatives = {}
        sentence = without_proposals(sentence)
        for layer in Layer:
            if parsed and layer in layers:
                from treewright.proposals.borrowing import apply_external_parse  # loads numba

                sentence = apply_external_parse(TreeView(sentence, scheme), parsed, layer)
            proposer = self.proposers.get(layer)
            if proposer and layer in layers and proposer.kind in (None, scheme.kind):
                view = TreeView(sentence, scheme)
                if view.terminals:
                    sentence = proposer.propose(view, alternatives if ranked else None)
        return Proposal(sentence, alternatives)

    def _learns_from(self, view: TreeView, layer: Layer) -> bool:
        return is_trainable(view, layer) and (
            layer is not Layer.SYNTAX or view.scheme.kind is self.kind
        )

    def _start(self, layer: Layer, lesson: TrainingData) -> None:
        proposer = proposer_named(self.methods[layer])()
        proposer.resources = self.resources
        proposer.learn(lesson)
        self.proposers[layer] = proposer
        self.learned[layer] = len(lesson.views) if proposer.needs_examples else 0
