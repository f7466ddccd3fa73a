"""A draft translation from examples, with the story of each of its words."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from treewright.cascades.engine import Cascade
from treewright.cascades.grammars import built_in
from treewright.cascades.tokens import Constituent
from treewright.errors import FileError
from treewright.parallel.aligning import Aligner, SentencePair
from treewright.parallel.examples import Examples
from treewright.parallel.generation import ORDERINGS, TargetTreeBuilder
from treewright.parallel.times import in_english, term_of
from treewright.parallel.transfer import Option, Transfer
from treewright.parallel.weights import TranslationWeights

_ENGLISH = frozenset(["the", "and", "of", "is", "are", "with", "you", "i", "to", "it", "that"])
_CLINGS = re.compile(r"[.,;:!?%)\]}”’»]+|n['’]t|['’](s|re|ve|ll|d|m)", re.I)


class TranslatedPart(NamedTuple):
    """Words of the input, what they became, and why.

    `options` are scored examples, the best first.
    """

    source: str
    target: str
    how: str
    options: list[Option]


class DraftTranslation(NamedTuple):
    text: str
    tree: str
    parts: list[TranslatedPart]


def read_dictionary(text: str, file: str) -> dict[str, str]:
    """Parse lines of `word -- translation`. The first for a word counts."""
    entries: dict[str, str] = {}
    for number, line in enumerate(text.splitlines(), 1):
        word, mark, translation = line.partition("--") if "--" in line else line.partition("\t")
        if line.strip() and not line.startswith("#"):
            if not (mark and word.strip()):
                raise FileError(file, "a line is: word -- translation", number)
            entries.setdefault(word.strip().lower(), translation.strip())
    return entries


class Translator:
    """Drafts translations from an example base and a dictionary.

    The time expressions and the automata of generation serve an English target only.
    """

    def __init__(
        self,
        examples: Examples,
        weights: TranslationWeights,
        dictionary: Mapping[str, str],
        is_english: bool,
    ) -> None:
        self.examples = examples
        self.weights = weights
        self.dictionary = dictionary
        self._cascade = Cascade(built_in("generation")) if is_english else None

    def draft(self, tree: Constituent, barred: Container[object] = ()) -> DraftTranslation:
        """Translate one sentence. `barred` has the keys of examples not to use."""
        times = {c: term for c in tree.chunks() if self._cascade and (term := term_of(c))}
        transfer = Transfer(
            tree, self.examples, self.weights, barred, {w for c in times for w in c.words()}
        )
        words = transfer.words
        builder = TargetTreeBuilder(tree, transfer.matcher, self._cascade, self.examples.fluency)
        plain: dict[int, tuple[str, list[str], str]] = {}
        for chunk, term in times.items():
            source = " ".join(word.form for word in chunk.words())
            plain[words.index(chunk.words()[0])] = source, in_english(term), "a time expression"
        for number in transfer.waiting:
            word = words[number]
            entry = self.dictionary.get(word.form.lower()) or self.dictionary.get(
                word.lemma.lower()
            )
            plain[number] = (
                word.form,
                (entry or word.form).split(),
                "the dictionary" if entry else "unknown, so copied",
            )
        parts = {}
        for number in sorted({*plain, *transfer.chosen}):
            if number in plain:
                for place, form in enumerate(plain[number][1]):
                    builder.add_word(
                        words[number], Constituent("", form, form), number + place / 1000
                    )
                parts[number] = TranslatedPart(
                    plain[number][0], " ".join(plain[number][1]), plain[number][2], []
                )
            else:
                builder.add_link(transfer.chosen[number][0], words[number], number)
        tokens = builder.finished()
        for number, options in transfer.chosen.items():
            own = [piece for piece in builder.pieces.values() if int(piece.place) == number]
            source = " ".join(words[n].form for n in options[0].words)
            how = (
                ORDERINGS[max(piece.ordering for piece in own)]
                if own
                else "left out, as in its example"
            )
            parts[number] = TranslatedPart(
                source, " ".join(piece.token.form for piece in own), how, options
            )
        forms = [word.form for token in tokens for word in token.words()]
        return DraftTranslation(
            self._spelled(forms, words),
            " ".join(map(str, tokens)),
            [parts[n] for n in sorted(parts)],
        )

    def _spelled(self, forms: list[str], words: list[Constituent]) -> str:
        """Join the words into text, with spacing, articles and the first capital mended."""
        text = "".join(form if _CLINGS.fullmatch(form) else f" {form}" for form in forms).strip()
        text = re.sub(r"([(\[“«]) ", r"\1", text)
        if self._cascade:
            text = re.sub(r"\b([Aa])n? (?=(\w))", _indefinite_article, text)
        return text[:1].upper() + text[1:] if words and words[0].form[:1].isupper() else text


def _indefinite_article(match: re.Match[str]) -> str:
    """Choose “a” or “an” by the next letter. Before u and h, spelling does not tell."""
    article, letter = match.groups()
    if letter in "uh":
        return match[0]
    return f"{article}n " if letter.lower() in "aeio" else f"{article} "


def is_english(sentences: Iterable[Sequence[str]]) -> bool:
    forms = [form.lower() for words in islice(sentences, 500) for form in words]
    return 12 * sum(form in _ENGLISH for form in forms) > len(forms)


def learned_translator(
    pairs: Sequence[SentencePair],
    weights: TranslationWeights,
    dictionary: Mapping[str, str],
    to_english: bool,
) -> Translator:
    """Align the pairs and make a translator of them. Each example's key is its pair's number."""
    aligner = Aligner(pairs)
    examples = Examples()
    for number, pair in enumerate(pairs):
        examples.add(number, pair, aligner.linking(pair))
    examples.prepare()
    return Translator(examples, weights, dictionary, to_english)
