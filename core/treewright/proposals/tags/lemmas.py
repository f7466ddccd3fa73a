"""Lemmas: looked up for known words, and otherwise made by a learned change of the ending."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from msgspec import Struct, field
from rapidfuzz.distance import Prefix

from treewright.compiled import Array, integers
from treewright.proposals.filling import Filling, settled
from treewright.proposals.learners.ranker import Contest, Ranker, narrowed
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

Rule = tuple[str, str, str, str]
"""Casing, a prefix to drop, an ending to drop and an ending to add."""

_TEMPLATES = Templates(
    """
    rule | rule w.tag | rule w.fine | rule w.full | rule w.end1 w.full | rule w.end2 w.tag
    rule w.end3 w.tag | rule w.end4 | rule w.end3 w.full | rule w.end5 | rule w.start2 w.tag
    casing w.shape w.tag | casing w.shape w.fine | known | known w.tag | known copy w.full
    copy w.full | ending w.tag | ending w.tag w.gender
    longer w.tag | longer w.full | prefix w.full
    """,
    ["w", "rule", "casing", "known", "copy", "ending", "longer", "prefix"],
    FORM_FACTS + TAG_FACTS,
)
_CASINGS: dict[str, Callable[[str], str]] = {
    "same": str,
    "lower": str.lower,
    "capital": str.capitalize,
}
_LONGEST_ENDING = 7


def rule_for(form: str, lemma: str) -> Rule:
    def cost(rule: Rule) -> int:
        return sum(map(len, rule[1:])) + bool(rule[1])

    rules = []
    for casing in ("lower", "same", "capital"):
        word = _CASINGS[casing](form)
        for cut in range(min(4, len(word) - 2), -1, -1) if len(word) > 2 else (0,):
            shared = Prefix.similarity(word[cut:], lemma)
            rules.append((casing, word[:cut], word[cut + shared :], lemma[shared:]))
    return min(rules, key=cost)


class Lemmatiser(Struct):
    """`seen` has, by form, the lemmas for each full and coarse tag, with counts."""

    seen: dict[str, dict[str, dict[str, int]]] = {}
    lemmas: dict[str, int] = {}  # how many different forms each has
    rules: dict[str, list[Rule]] = {}  # by the ending that they drop
    optional: bool = False
    ranker: Ranker = field(default_factory=lambda: Ranker.for_examples(0, 0.2, 0.5))

    def learn(self, views: Sequence[TreeView], reader: TagReader, seed: int) -> None:
        words = self._remember(views, reader)
        self.ranker = Ranker.for_examples(len(words), 0.2, 0.5)
        self.ranker.train(self._contests(words, reader), 6, seed)

    def update(self, view: TreeView, reader: TagReader) -> None:
        self.ranker.train(self._contests(self._remember([view], reader), reader), 4)

    def propose(self, filling: Filling, tags: list[Tags], reader: TagReader) -> None:
        view = filling.view
        name = view.scheme.roles.get(Role.LEMMA)
        if not name or not self.seen:
            return
        nodes, lemmas = [], []
        known = settled(view, view.terminals, Role.LEMMA, self.optional)
        for node, label, lemma in zip(view.terminals, tags, known, strict=True):
            if lemma is not None:
                continue
            form = view.form(node)
            by_tag = self.seen.get(form, {})
            if counts := by_tag.get(" ".join(label)) or by_tag.get(reader.coarse(label)):
                options, scores = list(counts), list(counts.values())
            else:
                options, codes = self._candidates(form, label, reader, "")
                scores = np.exp(np.clip(self.ranker.scores(codes), -50, 50)).tolist()
            nodes.append(node)
            lemmas.append(options[scores.index(max(scores))])
            if filling.alternatives is not None:
                filling.offer(node, name, options, np.array(scores) / sum(scores))
        filling.fill(name, nodes, lemmas)

    def _remember(
        self, views: Iterable[TreeView], reader: TagReader
    ) -> list[tuple[str, Tags, str]]:
        """Count the words, and return those that are new."""
        new = []
        for view in views:
            lemmas = values_of(view, view.terminals, Role.LEMMA)
            for node, tags, lemma in zip(view.terminals, tags_of(view), lemmas, strict=True):
                if not lemma:
                    self.optional = self.optional or any(lemmas)
                    continue
                form, full = view.form(node), " ".join(tags)
                by_tag = self.seen.setdefault(form, {})
                if lemma not in by_tag.get(full, ()):
                    new.append((form, tags, lemma))
                    if not any(lemma in counts for counts in by_tag.values()):
                        self.lemmas[lemma] = self.lemmas.get(lemma, 0) + 1
                    rule = rule_for(form, lemma)
                    if rule not in self.rules.setdefault(rule[2], []) and _is_general(rule):
                        self.rules[rule[2]].append(rule)
                for key in (full, reader.coarse(tags)):
                    counts = by_tag.setdefault(key, {})
                    counts[lemma] = counts.get(lemma, 0) + 1
        return new

    def _contests(self, words: list[tuple[str, Tags, str]], reader: TagReader) -> list[Contest]:
        contests = []
        for form, tags, lemma in words:
            options, codes = self._candidates(form, tags, reader, lemma)
            if lemma in options and len(options) > 1:
                sizes, winners = integers([len(options)]), integers([options.index(lemma)])
                contests.append(Contest(codes, np.zeros(len(options)), sizes, winners))
        return contests

    def _candidates(
        self, form: str, tags: Tags, reader: TagReader, own: str
    ) -> tuple[list[str], Array]:
        """`own` is the lemma being learned: this form of it must not count as knowing it."""
        found: dict[str, Rule] = {}
        lower = form.lower()
        words = {casing: change(form) for casing, change in _CASINGS.items()}
        for size in range(min(len(form), _LONGEST_ENDING) + 1):
            for rule in self.rules.get(lower[len(lower) - size :], ()):
                word = words[rule[0]]
                if word.startswith(rule[1]) and (
                    lemma := word[len(rule[1]) : len(word) - size] + rule[3]
                ):
                    found.setdefault(lemma, rule)
        found.setdefault(form, ("same", "", "", ""))
        places = [
            (
                0,
                hashed(f"{rule[2]} {rule[3]}"),
                hashed(rule[0]),
                min(self.lemmas.get(lemma, 0) - (lemma == own), 2),
                lemma.lower() == lower,
                hashed(lemma[-2:]),
                hashed(lemma[-4:]),
                hashed(rule[1]),
            )
            for lemma, rule in found.items()
        ]
        facts = np.concatenate([form_facts([form]), reader.facts([tags])], axis=1)
        return list(found), narrowed(_TEMPLATES.codes(facts, integers(places)))


def _is_general(rule: Rule) -> bool:
    """A long addition to a whole word, such as a PDT lemma's gloss, fits no other word."""
    return len(rule[3]) <= 3 + 2 * len(rule[2])
