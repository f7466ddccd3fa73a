"""Deciding what each period belongs to, and where sentences end."""

from __future__ import annotations

import itertools
import re
import statistics
from collections.abc import Iterator
from copy import copy

from treewright.segmentation.abbreviations import Vocabulary
from treewright.segmentation.words import CharacterSpan, tokenise

_FINAL = re.compile(r"[.!?…。！？؟।]+")
_UNSPACED_FINAL = "。！？"
_CLOSERS = frozenset([*"\"'“”‘’«»‹›)]」』）", "''"])
_SMILEY = re.compile(r"[:;]-?[()DP]+")
_ORDINAL = re.compile(r"\d{1,3}|\d{1,2}\.\d{1,2}|[IVX]{1,5}")
_LONGEST = 1000  # tokens; text without punctuation is cut here, to stay workable


class Segmenter:
    """Cuts one text into sentences and words, using what the text shows of its abbreviations."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.vocabulary = Vocabulary(text)
        self.wrapped = _is_wrapped(text)

    def sentences(self) -> Iterator[list[CharacterSpan]]:
        spans = self._with_periods(
            tokenise(self.text, self.vocabulary.language, self.vocabulary.bare)
        )
        words = [self.text[start:end] for start, end in spans]
        first = 0
        final = None  # the token that may end the sentence, while closing marks follow it
        for place, word in enumerate(words[:-1]):
            following = words[place + 1]
            gap = self.text[spans[place][1] : spans[place + 1][0]]
            if _FINAL.fullmatch(word) or (word.endswith(".") and len(word) > 1):
                final = word
            elif word not in _CLOSERS and not _SMILEY.fullmatch(word):
                final = None
            breaks = gap.count("\n")
            ends = breaks > 1 or (breaks and not self.wrapped) or place - first >= _LONGEST
            if final and not ends and not _SMILEY.fullmatch(following):
                spaced = bool(gap) or (final[-1] in _UNSPACED_FINAL and following not in _CLOSERS)
                ends = spaced and self._ends(final, word, words[place + 1 : place + 4])
            if ends:
                yield spans[first : place + 1]
                first = place + 1
                final = None
        if spans:
            yield spans[first:]

    def words(self, line: str) -> list[str]:
        """Tokenise any one sentence, by what this text has taught."""
        other = copy(self)
        other.text = line
        spans = other._with_periods(tokenise(line, self.vocabulary.language, self.vocabulary.bare))
        return [line[start:end] for start, end in spans]

    def _ends(self, final: str, last: str, following: list[str]) -> bool:
        word = next((w for w in following if any(map(str.isalnum, w))), following[0])
        if following[0] in ",;:)" or _FINAL.fullmatch(following[0]):
            return False
        if not _FINAL.fullmatch(final):  # one period can end both an abbreviation and a sentence
            stem = final[:-1]
            is_initial = len(stem) == 1 or (
                "." in stem and len(stem) <= 3 and self.vocabulary.language != "en"
            )
            return not (
                self.vocabulary.is_title(stem) or is_initial
            ) and self.vocabulary.starts_sentence(word)
        if word[0].islower() and final[0] in "?!":
            return final == last  # after a closing quote, "he asked" may follow
        if word[0].islower():
            return final == last and not self.vocabulary.writes_capitals and final[:2] != ".."
        return True

    def _with_periods(self, spans: list[CharacterSpan]) -> list[CharacterSpan]:
        """Give abbreviations, initials and ordinals their period back."""
        text = self.text
        vocabulary = self.vocabulary
        joined: list[CharacterSpan] = []
        for place, (start, end) in enumerate(spans):
            if text[start:end] == "." and joined and joined[-1][1] == start:
                word = text[joined[-1][0] : start]
                after = spans[place + 1] if place + 1 < len(spans) else (end, end)
                following = (
                    "" if "\n" in text[end : after[0]] and not self.wrapped else text[slice(*after)]
                )
                opens_line = text[max(0, joined[-1][0] - 1) : joined[-1][0]] in ("", "\n")
                if _ORDINAL.fullmatch(word) and (vocabulary.has_ordinals or opens_line):
                    keeps = bool(following) and (
                        opens_line
                        or following == ")"
                        or following in vocabulary.months
                        or not (vocabulary.starts_sentence(following) or following in _CLOSERS)
                    )
                elif len(word) == 1 and word.isupper() and following[:1].isupper():  # an initial?
                    keeps = (
                        following.lower() not in vocabulary.common
                        or vocabulary.is_abbreviation(word)
                    )
                else:
                    keeps = vocabulary.is_abbreviation(word.rpartition("-")[2]) or word.endswith(
                        "str"
                    )
                if keeps:
                    joined[-1] = (joined[-1][0], end)
                    continue
            joined.append((start, end))
        return joined


def _is_wrapped(text: str) -> bool:
    """Whether the text is broken to a width. If not, a line end ends a sentence."""
    lines = [line.rstrip() for line in text[:200_000].split("\n")]
    inner = [(a, b) for a, b in itertools.pairwise(lines) if a and b]
    if not inner:
        return False
    widths = sorted(len(line) for line, _ in inner)
    width = widths[len(widths) * 9 // 10]
    open_ended = sum(not _FINAL.search(line[-2:]) for line, _ in inner) > len(inner) / 2
    return open_ended and width <= 130 and statistics.median(widths) > 0.8 * width
