"""What a text says about itself: its language, its abbreviations and its capitalisation."""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from functools import cache

from treewright.resources import resource

_WORD = re.compile(r"(?<![\w.-])([^\W\d_]+)(?:(\.)(?![.\w])[ \t]*([^\s]?)|(?![\w-]))")
_VOWEL = re.compile("[aeiouyà-åè-ïò-öø-ýěůąęāēīūőű]|[^a-zß-ž]")


@cache
def languages() -> dict[str, dict[str, str]]:
    return tomllib.loads(resource("languages.toml").read_text("utf-8"))


class Vocabulary:
    """One text's word counts, and the language and abbreviations that they suggest."""

    def __init__(self, text: str) -> None:
        self.bare: Counter[str] = Counter()  # as written, with no period after it
        self.dotted: Counter[str] = Counter()
        self.mid_sentence: Counter[str] = Counter()  # with a period that no new sentence follows
        for word, period, following in _WORD.findall(text):
            if period:
                self.dotted[word] += 1
            else:
                self.bare[word] += 1
            if following and (following.islower() or following in ",;:" or following.isdigit()):
                self.mid_sentence[word] += 1
        votes = {
            name: sum(self.bare[w] + self.bare[w.title()] for w in language["common"].split())
            for name, language in languages().items()
        }
        best = max(votes, key=votes.__getitem__)
        self.language = best if votes[best] else ""
        known = languages().get(self.language, {})
        lists = [known] if known else languages().values()
        self.listed = {word for entry in lists for word in entry["abbreviations"].split()}
        self.titles = {word for entry in lists for word in entry["titles"].split()}
        self.common = set(known.get("common", "").split())
        self.months = set(known.get("months", "").split())
        self.has_ordinals = bool(self.months) or not known
        lower = self.mid_sentence.total()
        self.writes_capitals = lower < 0.4 * self.dotted.total() + 3

    def is_abbreviation(self, word: str) -> bool:
        """Whether a word is a listed abbreviation, or is short and all but never lacks a period."""
        if self.is_title(word) or word in self.listed or word[:1].lower() + word[1:] in self.listed:
            return True
        dotted = self.dotted[word]
        bare = self.bare[word]
        if not word.islower():
            bare += self.bare[word.lower()]
        if not word.isalpha() or word.lower() in self.common or bare > dotted / 4:
            return False
        if len(word) == 1:
            return word.isascii() or word.isupper()
        is_hum = re.fullmatch("[hmr]+|p?[fs]+t", word.lower())
        if len(word) <= 5 and not (word.isupper() or is_hum or _VOWEL.search(word.lower())):
            return self.language != "cs" or not re.search("[rl]", word[1:])
        inside = self.mid_sentence[word] if self.writes_capitals else 0
        return (len(word) <= 6 and 2 * inside > dotted > 1) or (
            len(word) <= 4 and dotted >= 4 and not bare
        )

    def is_title(self, word: str) -> bool:
        """Whether this is an abbreviation that something always follows, so it ends no sentence."""
        return word in self.titles or word[:1].lower() + word[1:] in self.titles

    def starts_sentence(self, word: str) -> bool:
        """Whether a word's capital shows a new sentence, as on one that is normally lower-case."""
        lower = word.lower()
        return word[:1].isupper() and (
            lower in self.common or self.bare[lower] > self.bare[word] / 2
        )
