"""Learning from pairs of trees, rewriting new ones, and finding out whether that helps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from msgspec import Struct, field

from treewright.proposals.model import sample_evenly
from treewright.proposals.phrases.skeleton import Skeleton, bracket_f1
from treewright.proposals.phrases.writing_back import written_back
from treewright.proposals.transformations.applying import applied
from treewright.proposals.transformations.backing_off import BackOff
from treewright.proposals.transformations.comparing import compared
from treewright.proposals.transformations.markov import TransformationHmm
from treewright.proposals.transformations.operations import grades
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Origin, Sentence
from treewright.treebank.view import TreeView

Pair = tuple[Skeleton, Skeleton]
_FOLDS = 4
_MOST_JUDGED = 400
_MARGIN = 0.01  # a smaller gain is mostly luck


def is_transformable(view: TreeView) -> bool:
    return view.scheme.kind is Kind.PHRASE and bool(view.terminals) and not view.cycles


def paired(views: Iterable[tuple[TreeView, TreeView]]) -> list[Pair]:
    """The skeletons of those pairs that are sound phrase trees over the same words."""
    return [
        (Skeleton.of(source), Skeleton.of(target))
        for source, target in views
        if is_transformable(source) and is_transformable(target) and source.forms == target.forms
    ]


class TreeTransformer(Struct):
    """Rewrites phrase trees as the pairs that it learned from were rewritten.

    Edge labels are predicted apart, in the new tree, so that they do not multiply the states.
    """

    markov: TransformationHmm = field(default_factory=TransformationHmm)
    edges: BackOff = field(default_factory=BackOff)
    edge_labels: list[str] = []
    continuous: bool = True  # no target had a gap

    @classmethod
    def learned(cls, pairs: Iterable[Pair], *, backs_off: bool = True) -> TreeTransformer:
        transformer = cls(TransformationHmm(backs_off))
        for pair in pairs:
            transformer.add(*pair)
        return transformer

    def add(self, source: Skeleton, target: Skeleton) -> None:
        transformations, makers = compared(source, target, sparing=self.markov.backs_off)
        self.markov.add(source, transformations)
        self.continuous &= target.is_continuous
        for node in target.postorder[:-1]:
            context, options = self._edge_context(source, target, node, *makers[node])
            if target.edges[node] not in options:
                self.edge_labels.append(target.edges[node])
                options.append(target.edges[node])
            self.edges.add(context, options.index(target.edges[node]))

    def transformed(self, source: Skeleton, continuous: bool = False) -> Skeleton:
        tree, makers = applied(source, self.markov.predicted(source), continuous or self.continuous)
        for node in tree.postorder[:-1]:
            context, options = self._edge_context(source, tree, node, *makers[node])
            chances: Counter[str] = Counter()
            for outcome, chance in self.edges.likeliest(context).items():
                chances[options[outcome]] += chance  # type: ignore[assignment]
            tree.edges[node] = max(chances, key=chances.__getitem__, default=tree.edges[node])
        return tree

    def rewritten(self, view: TreeView, origin: Origin | None) -> Sentence:
        if not is_transformable(view):
            return view.sentence
        tree = self.transformed(Skeleton.of(view), view.scheme.continuous)
        return written_back(view, tree, origin)

    def commonest(self, count: int) -> list[str]:
        """The changes that were seen most often."""
        seen: Counter[str] = Counter()
        for state, total in zip(self.markov.states, self.markov.totals, strict=True):
            if state.new != state.old or state.inserts or state.move:
                seen[str(state)] += total
        return [f"{change} ({total:,}×)" for change, total in seen.most_common(count)]

    def _edge_context(
        self, source: Skeleton, tree: Skeleton, node: int, maker: int, inserts: int
    ) -> tuple[tuple[str, ...], list[str]]:
        """The context for predicting a node's edge label, and the labels to choose from."""
        sisters = tree.children[tree.parents[node]]
        left = tree.labels[sisters[sisters.index(node) - 1]] if node != sisters[0] else ""
        old = source.edges[maker]
        mother = source.parents[maker]
        own = tree.labels[node]
        above = tree.labels[tree.parents[node]]
        context = (f"{old} {bool(inserts)}", own, above, source.labels[mother], left)
        # The outcomes are its old label, its old mother's, and then any label by name.
        return context, [old, source.edges[mother], *self.edge_labels]


class ConversionScore(Struct):
    """Bracket F1 on held-out sentences, and the grades of the operations predicted for them."""

    sentences: int = 0
    before: float | None = None
    after: float | None = None
    grades: dict[str, int] = {}

    @property
    def helps(self) -> bool:
        return (self.after or 0) > (self.before or 0) + _MARGIN

    def __str__(self) -> str:
        if not self.sentences:
            return "There are too few sentences to hold any out."
        total = sum(self.grades.values())
        good, indifferent = (self.grades.get(grade, 0) / total for grade in ("good", "indifferent"))
        return (
            f"On {self.sentences:,} held-out sentences, bracket F1 goes from "
            f"{100 * (self.before or 0):.1f} to {100 * (self.after or 0):.1f}. Operations: "
            f"{good:.0%} good, {indifferent:.0%} indifferent, "
            f"{abs(1 - good - indifferent):.0%} bad."
        )


def cross_validate(
    pairs: Sequence[Pair], progress: Callable[[int, int], object] | None = None
) -> ConversionScore:
    """Measure how well a transformer learns these pairs.

    It cross-validates, and stops when enough sentences are judged.
    """
    held_out: list[Pair] = []
    results: list[Skeleton] = []
    counts: Counter[str] = Counter()
    if len(pairs) < 2:
        return ConversionScore()
    for fold in range(min(_FOLDS, len(pairs))):
        if len(held_out) >= _MOST_JUDGED:
            break
        transformer = TreeTransformer.learned(p for n, p in enumerate(pairs) if n % _FOLDS != fold)
        for source, target in sample_evenly(pairs[fold::_FOLDS], _MOST_JUDGED):
            if progress:
                progress(len(held_out), min(len(pairs), _MOST_JUDGED))
            held_out.append((source, target))
            results.append(transformer.transformed(source))
            counts += grades(transformer.markov.predicted(source), compared(source, target)[0])
    after = bracket_f1(zip(results, (target for _, target in held_out), strict=True))
    return ConversionScore(len(held_out), bracket_f1(held_out), after, dict(counts))


class Corrector(Struct):
    """Mends a parser's recurring mistakes. `transformer` is there only if that helps."""

    verdict: ConversionScore = field(default_factory=ConversionScore)
    transformer: TreeTransformer | None = None

    @classmethod
    def learned(cls, pairs: Sequence[Pair]) -> Corrector:
        verdict = cross_validate(pairs)
        return cls(verdict, TreeTransformer.learned(pairs) if verdict.helps else None)

    def corrected(self, view: TreeView, origin: Origin | None) -> Sentence:
        return self.transformer.rewritten(view, origin) if self.transformer else view.sentence

    def explanation(self) -> list[str]:
        if self.transformer is None:
            return [f"Learned corrections are off. {self.verdict}"]
        return [f"Learned corrections are on. {self.verdict}", *self.transformer.commonest(30)]
