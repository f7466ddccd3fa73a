"""A grammar at work on a treebank's sentences."""

from __future__ import annotations

from functools import cached_property
from math import exp

from treewright.errors import TreewrightError
from treewright.proposals.grammars.backtracking import shift_reduce, top_down
from treewright.proposals.grammars.binary import BinaryGrammar
from treewright.proposals.grammars.cyk import LONGEST, Chart
from treewright.proposals.grammars.earley import earley
from treewright.proposals.grammars.grammar import Grammar, Parse, Parsing, as_skeleton
from treewright.proposals.phrases.skeleton import Skeleton
from treewright.proposals.phrases.writing_back import with_what_fits, written_back
from treewright.treebank.origins import without_proposals
from treewright.treebank.progress import mark_touched
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.sentence import Layer, Origin, Sentence
from treewright.treebank.view import TreeView

_STEPWISE = {"Earley": earley, "Shift-reduce": shift_reduce, "Top-down": top_down}
ALGORITHMS = ("Probabilistic CYK", "CYK", *_STEPWISE)


class GrammarBench:
    """Tries a grammar on sentences, with any of the `ALGORITHMS`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar

    @cached_property
    def _binary(self) -> BinaryGrammar:
        return BinaryGrammar(self.grammar)

    def parse(self, view: TreeView, algorithm: str, most: int, steps: int) -> Parsing:
        words = Skeleton.of(view)
        leaves = self.grammar.leaves(words)
        if len(leaves) > LONGEST:
            raise TreewrightError(f"The bench takes sentences of up to {LONGEST} words.")
        if algorithm in _STEPWISE:
            return _STEPWISE[algorithm](self.grammar, leaves, most, steps)
        chart = Chart(self._binary, leaves)
        trace = []
        forms = [words.words[word] for word in self.grammar.parsed_words(words)]
        for length in range(1, len(leaves) + 1):
            for start in range(len(leaves) - length + 1):
                cell = sorted(chart.cell(start, start + length).items(), key=lambda e: -e[1])
                found = ", ".join(
                    symbol if algorithm == "CYK" else f"{symbol} {exp(score):.3g}"
                    for symbol, score in cell
                    if symbol[0] != '"'
                )
                ends = forms[start : start + length]
                text = " ".join(ends if length < 4 else [ends[0], "…", ends[-1]])
                if found:
                    trace.append((f"{start + 1}–{start + length}", text, found))
        probability = None if algorithm == "CYK" else chart.log_probability
        return Parsing(chart.parses(most), ("Span", "Words", "Symbols"), trace, probability)

    def why_not_covered(self, view: TreeView) -> str:
        """Why the grammar cannot parse a sentence; empty if it can."""
        words = Skeleton.of(view)
        known = self._binary.numbers
        leaves = self.grammar.leaves(words)
        for word, symbols in zip(self.grammar.parsed_words(words), leaves, strict=True):
            if not any(symbol in known for symbol in symbols):
                tag = f" or its tag {words.labels[word]}" if words.labels[word] else ""
                return f"No rule has “{words.words[word]}”{tag}."
        if len(leaves) > LONGEST:
            return f"It has more than {LONGEST} words."
        is_parsed = not leaves or Chart(self._binary, leaves).log_probability is not None
        return "" if is_parsed else "No parse."

    def adopted(self, view: TreeView, parse: Parse) -> Sentence:
        """The sentence with this tree in place of its own. Phrases that both have stay whole."""
        words = Skeleton.of(view)
        tree = as_skeleton(parse.derivation, words, self.grammar.parsed_words(words))
        settled = TreeView(without_proposals(view.sentence), view.scheme)
        own = Skeleton.of(settled)
        # A tag that was only proposed, and that the grammar did not give, stays unaccepted.
        for word in range(tree.root):
            if tree.labels[word] == words.labels[word]:
                tree.labels[word] = own.labels[word]
        sentence = written_back(settled, with_what_fits(tree, own), Origin.ENTERED)
        if view.scheme.continuous:
            sentence = without_crossings(sentence, view.scheme)[0]
        return mark_touched(view.sentence, sentence, view.scheme, Layer.SYNTAX)
