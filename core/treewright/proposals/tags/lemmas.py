"""Lemmas: looked up for known words, and otherwise made by a learned change of the ending."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

import numpy as np
from msgspec import Struct, field
from rapidfuzz.distance import Prefix

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.filling import ProposalBuilder, settled
from treewright.proposals.learners.ranker import Ranker, RankingExamples, narrowed
from treewright.proposals.learners.templates import Templates, hashed
from treewright.proposals.protocol import Tags
from treewright.proposals.words import (
    FORM_FACTS,
    TAG_FACTS,
    TagReader,
    form_facts,
    tags_of,
    values_of,
)
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView

LemmaRule = tuple[str, str, str, str]
"""Casing, a prefix to drop, an ending to drop and an ending to add."""
LemmaExample = tuple[str, Tags, str]
"""Form, tags and lemma."""

_TEMPLATES = Templates(
    """
    rule | rule w.tag | rule w.fine | rule w.full | rule w.end1 w.full | rule w.end2 w.tag
    rule w.end3 w.tag | rule w.end4 | rule w.end3 w.full | rule w.end5 | rule w.start2 w.tag
    casing w.shape w.tag | casing w.shape w.fine | known | known w.tag | known copy w.full
    copy w.full | ending w.tag | ending w.tag w.gender
    longer w.tag | longer w.full | prefix w.full
    """,
    ["w", "rule", "casing", "prefix", "known", "copy", "ending", "longer"],
    FORM_FACTS + TAG_FACTS,
)
_CASINGS: dict[str, Callable[[str], str]] = {
    "same": str,
    "lower": str.lower,
    "capital": str.capitalize,
}
_LONGEST_ENDING = 7


def rule_for(form: str, lemma: str) -> LemmaRule:
    """The shortest rule that turns a form into its lemma."""

    def cost(rule: LemmaRule) -> int:
        return sum(map(len, rule[1:])) + bool(rule[1])

    rules = []
    for casing in ("lower", "same", "capital"):
        word = _CASINGS[casing](form)
        longest_prefix = min(4, max(len(word) - 2, 0))
        for cut in range(longest_prefix, -1, -1):
            shared = Prefix.similarity(word[cut:], lemma)
            rules.append((casing, word[:cut], word[cut + shared :], lemma[shared:]))
    return min(rules, key=cost)


class Lemmatiser(Struct):
    """Looks up known words' lemmas, and ranks learned edit rules for the others.

    `seen` has, by form, the lemmas for each full and coarse tag, with counts.
    """

    seen: dict[str, dict[str, dict[str, int]]] = {}
    lemmas: dict[str, int] = {}  # how many different forms each has
    rules: dict[
        str, dict[str, list[LemmaRule]]
    ] = {}  # by word class, and the ending that they drop
    optional: bool = False
    ranker: Ranker = field(default_factory=lambda: Ranker.for_examples(0, 0.2, 0.5))

    def learn(self, views: Sequence[TreeView], reader: TagReader, seed: int) -> None:
        words = self._remember(views, reader)
        self.ranker = Ranker.for_examples(len(words), 0.2, 0.5)
        self.ranker.train(self._ranking_examples(words, reader), 6, seed)

    def update(self, view: TreeView, reader: TagReader) -> None:
        self.ranker.train(self._ranking_examples(self._remember([view], reader), reader), 4)

    def propose(self, filling: ProposalBuilder, tags: list[Tags], reader: TagReader) -> None:
        view = filling.view
        name = view.scheme.roles.get(Role.LEMMA)
        if not name or not self.seen:
            return
        nodes = []
        words = []
        choices: list[Mapping[str, float]] = []
        known = settled(view, view.terminals, Role.LEMMA, self.optional)
        for node, form, label, lemma in zip(view.terminals, view.forms, tags, known, strict=True):
            if lemma is None:
                by_tag = self.seen.get(form)
                counts = by_tag and (
                    by_tag.get(" ".join(label)) or by_tag.get(reader.coarse(label))
                )
                nodes.append(node)
                choices.append(counts or {})
                if not counts:
                    words.append((form, label, ""))
        guesses = iter(self._guesses(words, reader))
        choices = [counts or next(guesses) for counts in choices]
        filling.fill(name, nodes, [max(counts, key=counts.__getitem__) for counts in choices])
        if filling.alternatives is not None:
            for node, choice in zip(nodes, choices, strict=True):
                scores = np.array(list(choice.values()))
                filling.offer(node, name, list(choice), scores / scores.sum())

    def _guesses(self, words: list[LemmaExample], reader: TagReader) -> list[dict[str, float]]:
        options = [self._candidates(form, reader.coarse(tags)) for form, tags, _ in words]
        open_ones = [number for number, found in enumerate(options) if len(found) > 1]
        guesses = [dict.fromkeys(found, 1.0) for found in options]
        if open_ones:
            codes = self._codes(
                [words[n] for n in open_ones], [options[n] for n in open_ones], reader
            )
            scores = iter(np.exp(self.ranker.scores(codes)).tolist())
            for number in open_ones:
                guesses[number] = dict(zip(options[number], scores, strict=False))
        return guesses

    def _remember(self, views: Iterable[TreeView], reader: TagReader) -> list[LemmaExample]:
        """Count the words, and return those that are new."""
        new = []
        for view in views:
            lemmas = values_of(view, view.terminals, Role.LEMMA)
            for node, tags, lemma in zip(view.terminals, tags_of(view), lemmas, strict=True):
                if not lemma:
                    self.optional = self.optional or any(lemmas)
                    continue
                form = view.form(node)
                full = " ".join(tags)
                by_tag = self.seen.setdefault(form, {})
                if lemma not in by_tag.get(full, ()):
                    new.append((form, tags, lemma))
                    if not any(lemma in counts for counts in by_tag.values()):
                        self.lemmas[lemma] = self.lemmas.get(lemma, 0) + 1
                    rule = rule_for(form, lemma)
                    if _is_general(rule):
                        by_ending = self.rules.setdefault(reader.coarse(tags), {})
                        if rule not in by_ending.setdefault(rule[2], []):
                            by_ending[rule[2]].append(rule)
                for key in (full, reader.coarse(tags)):
                    counts = by_tag.setdefault(key, {})
                    counts[lemma] = counts.get(lemma, 0) + 1
        return new

    def _ranking_examples(
        self, words: list[LemmaExample], reader: TagReader
    ) -> list[RankingExamples]:
        pairs = ((word, self._candidates(word[0], reader.coarse(word[1]))) for word in words)
        contested = [(word, found) for word, found in pairs if len(found) > 1 and word[2] in found]
        if not contested:
            return []
        words, options = map(list, zip(*contested, strict=True))
        codes = self._codes(words, options, reader)
        winners = [list(found).index(word[2]) for word, found in contested]
        sizes = integers(list(map(len, options)))
        return [RankingExamples(codes, np.zeros(len(codes)), sizes, integers(winners))]

    def _candidates(self, form: str, word_class: str) -> dict[str, LemmaRule]:
        found: dict[str, LemmaRule] = {}
        lower = form.lower()
        by_ending = self.rules.get(word_class, {})
        words = {"same": form, "lower": lower, "capital": form.capitalize()}
        for size in range(min(len(form), _LONGEST_ENDING) + 1):
            for rule in by_ending.get(lower[len(lower) - size :], ()):
                word = words[rule[0]]
                if word.startswith(rule[1]) and (
                    lemma := word[len(rule[1]) : len(word) - size] + rule[3]
                ):
                    found.setdefault(lemma, rule)
        found.setdefault(form, ("same", "", "", ""))
        return found

    def _codes(
        self, words: list[LemmaExample], options: list[dict[str, LemmaRule]], reader: TagReader
    ) -> Array:
        """The features of every candidate lemma of these words.

        A word's own lemma, when it is being learned, must not count as known through it.
        """
        places = array("q")
        forms_of = self.lemmas.get
        for number, ((form, _, own), found) in enumerate(zip(words, options, strict=True)):
            lower = form.lower()
            for lemma, rule in found.items():
                known = min(forms_of(lemma, 0) - (lemma == own), 2)
                ends = hashed(lemma[-2:]), hashed(lemma[-4:])
                places.extend((number, *_rule_facts(rule), known, lemma.lower() == lower, *ends))
        forms, tags, _ = zip(*words, strict=True)
        facts = np.concatenate([form_facts(forms), reader.facts(tags)], axis=1)
        return narrowed(_TEMPLATES.codes(facts, np.frombuffer(places, np.int64).reshape(-1, 8)))


@cache
def _rule_facts(rule: LemmaRule) -> tuple[int, int, int]:
    return hashed(f"{rule[2]} {rule[3]}"), hashed(rule[0]), hashed(rule[1])


def _is_general(rule: LemmaRule) -> bool:
    """Whether a rule may apply to other words.

    A long addition to a whole word, such as a PDT lemma's gloss, fits no other word.
    """
    return len(rule[3]) <= 3 + 2 * len(rule[2])
