"""Building the translation's tree from the chosen templates, and ordering each of its chunks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from treewright.cascades.engine import Cascade
from treewright.cascades.tokens import Constituent
from treewright.parallel.examples import TranslationExample
from treewright.parallel.fluency import Fluency
from treewright.parallel.matching import TreeMatcher
from treewright.parallel.transfer import Option

ORDERINGS = {
    0: "in its example's order",
    1: "between neighbours like its own",
    2: "by an insertion automaton",
    3: "before or after the rest",
    4: "as in the input, which reads better",
}
_PLAIN = 4
_MARGIN = 3.0  # by which another order than the input's must read better
_HEADS = {"NP": r"NN|NE|PRP$|NOUN|PROPN", "PP": r"IN|TO|APP|ADP"}
_NAMES = ("NNP", "NNPS", "NE", "PROPN")
_VERB = r"VB|VV|VERB"


@dataclass(eq=False)
class Piece:
    """A word or chunk of the translation. `place` is that of the input word which gave it.

    `model` is the same thing in `example`, and `source` the input's chunk that this one copies.
    """

    token: Constituent
    place: float
    example: TranslationExample | None = None
    model: Constituent | None = None
    source: Constituent | None = None
    children: list[Piece] = field(default_factory=list)
    ordering: int = 0


class TargetTreeBuilder:
    """Builds the translation's tree, word by word, and then orders each chunk."""

    def __init__(
        self, tree: Constituent, matcher: TreeMatcher, cascade: Cascade | None, fluency: Fluency
    ) -> None:
        self._fluency = fluency
        self.top = Piece(Constituent(tree.tag, children=[]), 0, source=tree)
        self.pieces: dict[str, Piece] = {}  # the words, by their token's id
        self._matcher = matcher
        self._cascade = cascade
        self._copies = {tree: self.top}

    def _copy(self, chunk: Constituent, place: float) -> Piece:
        """The translation's copy of an input chunk, made with those above it if it is new."""
        if chunk not in self._copies:
            self._copies[chunk] = Piece(Constituent(chunk.tag, children=[]), place, source=chunk)
            self._copy(self._matcher.routes[chunk][-1], place).children.append(self._copies[chunk])
        return self._copies[chunk]

    def add_word(self, beside: Constituent, word: Constituent, place: float) -> None:
        """Add a word that comes from no example, in the place of an input word."""
        self._put(self._copy(self._matcher.routes[beside][-1], place), Piece(word, place))

    def _put(self, parent: Piece, piece: Piece) -> None:
        piece.token.id = str(len(self.pieces))
        self.pieces[piece.token.id] = piece
        parent.children.append(piece)

    def add_link(self, option: Option, word: Constituent, number: int) -> None:
        """Add the target words of a template.

        They get the input's structure down to the example's first linked chunk, and the example's
        below.
        """
        example = option.template.example
        ours = self._matcher.routes[word]
        theirs = example.routes[
            example.words[0][option.template.source[option.words.index(number)]]
        ]
        for place in option.template.target:
            model = example.words[1][place]
            depth = 1
            route = example.routes[model]
            while example.partners.get(theirs[-depth]) not in route:
                depth += 1
            inner = list(ours[max(len(ours) - depth, 0) :] if depth < len(theirs) else ours)
            parent = self._copy(inner.pop(0), number)
            # Chunks that the example lacks are the input's own.
            below = route[route.index(example.partners[theirs[-depth]]) + 1 :]
            for chunk in below:
                if same := next((each for each in inner if each.tag == chunk.tag), None):
                    parent = self._copy(same, number)
                    inner = inner[inner.index(same) + 1 :]
                elif not inner and depth == 1 and ours[-1].tag == theirs[-1].tag:
                    made = next((c for c in parent.children if c.model is chunk), None)
                    if made is None:
                        parent.children.append(
                            made := Piece(
                                Constituent(chunk.tag, children=[]), number, example, chunk
                            )
                        )
                    parent = made
            if inner:
                parent = self._copy(inner[-1], number)
            is_name = (
                model.tag in _NAMES
                or model.form == "I"
                or (not model.form[1:].islower() and len(model.form) > 1)
            )
            form = model.form if place or is_name else model.form.lower()
            self._put(
                parent,
                Piece(
                    Constituent(model.tag, form, model.lemma), number + place / 1000, example, model
                ),
            )

    def finished(self) -> list[Constituent]:
        tokens = self._order(self.top).children or []
        return self._cascade.run(tokens) if self._cascade else tokens

    def _order(self, piece: Piece) -> Constituent:
        """Put the children of a piece in order, at every depth, and return its constituent."""
        if not piece.children:
            return piece.token
        for child in piece.children:
            self._order(child)
        waiting = sorted(piece.children, key=lambda child: child.place)
        piece.place = waiting[0].place
        row = self._start(piece, waiting)
        first = min((child.place for child in row), default=0)
        for child in [child for child in waiting if child not in row]:
            row.insert(self._choose_gap(child, row, first), child)
        is_judged = row != waiting and self._fluency.can_judge_order
        if is_judged and self._fluency_of(row) < self._fluency_of(waiting) + _MARGIN:
            row = waiting
            for child in row:
                child.ordering = _PLAIN
        piece.token.children = [child.token for child in row]
        return piece.token

    def _fluency_of(self, row: list[Piece]) -> float:
        return self._fluency.of([word.form for piece in row for word in piece.token.words()])

    def _start(self, piece: Piece, children: list[Piece]) -> list[Piece]:
        """The children to place first: the head and all that its example has, in that order."""
        words = [child for child in children if child.example and not child.children]
        heads = [
            word for word in words if re.match(_HEADS.get(piece.token.tag, _VERB), word.token.tag)
        ]
        if not heads:
            return children[:1]
        head = heads[-1] if piece.token.tag == "NP" else heads[0]
        example = head.example
        assert example and head.model
        node = example.routes[head.model][-1]
        siblings = node.children or []
        models = {child: child.model for child in children if child.model in siblings}
        # A chunk stands where the partner of its match stands.
        match = next(
            (source for source, target in example.partners.items() if target is node), None
        )
        if match and piece.source:
            for ours, theirs in self._matcher.match(piece.source, match).pairs.items():
                if self._copies.get(ours) in children and example.partners.get(theirs) in siblings:
                    models[self._copies[ours]] = example.partners[theirs]
        return sorted(models, key=lambda child: siblings.index(models[child]))

    def _choose_gap(self, child: Piece, row: list[Piece], first: float) -> int:
        """Choose where in `row` a child goes, and note in its `ordering` how that was decided."""
        # Where the input's order would put it, which decides between several gaps.
        plain = max((n + 1 for n, other in enumerate(row) if other.place < child.place), default=0)
        if gaps := list(_like_gaps(child, row)):
            child.ordering = 1
            return min(gaps, key=lambda gap: abs(gap - plain))
        tokens = [other.token for other in row]
        place = self._cascade.place_for(child.token, tokens) if self._cascade else None
        if place is not None:
            child.ordering = 2
            return place
        child.ordering = 3
        return plain


def _like_gaps(child: Piece, row: list[Piece]) -> Iterator[int]:
    """The gaps in `row` between the same tags as the child had beside it in its own example."""
    if child.example and child.model and child.model.tag:
        siblings = child.example.routes[child.model][-1].children or []
        own = [None, *(sibling.tag for sibling in siblings), None][siblings.index(child.model) :]
        tags = [None, *(other.token.tag for other in row), None]
        yield from (n for n in range(len(row) + 1) if (tags[n], tags[n + 1]) == (own[0], own[2]))
