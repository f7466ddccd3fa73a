"""WordNet's own database files. An entry is read when it is asked for."""

from __future__ import annotations

import os
import re
import sys
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from treewright.errors import FileError
from treewright.formats.source import read_bytes
from treewright.treebank.senses import Inventory, Sense

_FILES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_ENDINGS = {
    "n": "s> ses>s xes>x zes>z ches>ch shes>sh men>man ies>y",
    "v": "s> ies>y es>e es> ed>e ed> ing>e ing>",
    "a": "er> est> er>e est>e",
    "r": "",
}
_MOST_RELATED = 12


def installed_wordnet() -> str:
    homes = [os.environ.get("WNSEARCHDIR", ""), os.path.join(os.environ.get("WNHOME", ""), "dict")]
    homes += ["/usr/share/wordnet", "/usr/local/WordNet-3.0/dict", "/opt/homebrew/opt/wordnet/dict"]
    if sys.platform == "win32":
        homes.append(r"C:\Program Files (x86)\WordNet\2.1\dict")
    return next((h for h in homes if os.path.isabs(h) and os.path.isfile(f"{h}/data.noun")), "")


class _Synset(NamedTuple):
    topic: str
    type: str
    words: list[tuple[str, int]]
    pointers: list[tuple[str, str, str]]  # symbol, offset, word class
    gloss: str


class WordNet(Inventory):
    """A sense inventory that reads WordNet's database files on demand."""

    def __init__(self, folder: str) -> None:
        super().__init__("WordNet")
        inner = os.path.join(folder, "dict")
        self._folder = inner if os.path.isdir(inner) else folder
        self._data = {kind: self._file(f"data.{name}") for kind, name in _FILES.items()}
        self._index = {k: sorted(self._file(f"index.{n}").splitlines()) for k, n in _FILES.items()}
        self._irregular = {
            (kind, words[0]): words[1:]
            for kind, name in _FILES.items()
            if os.path.isfile(os.path.join(self._folder, f"{name}.exc"))
            for line in self._file(f"{name}.exc").decode(errors="replace").splitlines()
            if (words := line.split())
        }
        self._listed = lru_cache(20_000)(self._read)
        self._topic = lru_cache(100_000)(self._guess)

    def _file(self, name: str) -> bytes:
        return read_bytes(os.path.join(self._folder, name))

    def listed(self, lemma: str) -> list[Sense]:
        return self._listed(lemma)

    def topic(self, word: str) -> tuple[str, str]:
        return self._topic(word)

    def _read(self, word: str) -> list[Sense]:
        return [
            self._sense(lemma, self._synset(kind, offset), kind)
            for kind in _FILES
            for lemma, _, offsets in self._entries(word, kind)[:1]
            for offset in offsets
        ]

    def _guess(self, word: str) -> tuple[str, str]:
        entries = [(kind, entry) for kind in _FILES for entry in self._entries(word, kind)]
        if not entries:
            return "", ""
        kind, entry = max(entries, key=lambda pair: pair[1][1])
        return kind, self._synset(kind, entry[2][0]).topic

    def _entries(self, word: str, kind: str) -> list[tuple[str, int, list[str]]]:
        """The word and what it may be a form of: lemma, number of attested senses, and synsets."""
        rules = (rule.split(">") for rule in _ENDINGS[kind].split())
        bases = [word, *self._irregular.get((kind, word), ())]
        bases += [word.removesuffix(old) + new for old, new in rules if word.endswith(old)]
        found = []
        index = self._index[kind]
        for base in filter(None, bases):
            place = bisect_left(index, start := f"{base} ".encode())
            if place < len(index) and index[place].startswith(start):
                try:
                    fields = index[place].decode().split()
                    count = int(fields[2])
                    found.append((base, int(fields[-count - 1]), fields[-count:]))
                except (ValueError, IndexError):
                    raise self._damage(f"index.{_FILES[kind]}", f"the entry of “{base}”") from None
        return found

    def _synset(self, kind: str, offset: str) -> _Synset:
        kind = kind.replace("s", "a")
        try:
            data = self._data[kind]
            start = int(offset)
            line = data[start : data.index(b"\n", start)].decode(errors="replace")
            fields, _, gloss = line.partition("|")
            number, topic, own, size, *rest = fields.split()
            end = 2 * int(size, 16)
            words = [
                (re.sub(r"\(\w+\)$", "", word).lower(), int(place, 16))
                for word, place in zip(rest[:end:2], rest[1:end:2], strict=True)
            ]
            starts = range(end + 1, end + 1 + 4 * int(rest[end]), 4)
            pointers = [(rest[at], rest[at + 1], rest[at + 2]) for at in starts]
            fit_a_key = all(0 <= place < 100 for _, place in words)
            if number == offset and words and fit_a_key and own in "nvars":
                return _Synset(topic, own, words, pointers, gloss.strip())
        except (ValueError, LookupError):
            pass
        raise self._damage(f"data.{_FILES.get(kind)}", f"the synset at byte {offset}")

    def _sense(self, lemma: str, synset: _Synset, kind: str) -> Sense:
        pointers = synset.pointers[:_MOST_RELATED]
        others = [self._synset(other, offset) for _, offset, other in pointers]
        heads = (self._synset("a", p[1]).words[0] for p in synset.pointers if p[0] == "&")
        head = "{}:{:02}".format(*next(heads, ("", 0))) if synset.type == "s" else ":"
        number = next((number for word, number in synset.words if word == lemma), 0)
        key = f"{lemma}%{'nvars'.index(synset.type) + 1}:{synset.topic}:{number:02}:{head}"
        synonyms = ", ".join(word for word, _ in synset.words if word != lemma).replace("_", " ")
        gloss = synset.gloss.partition('"')[0].strip(" ;:")
        return Sense(
            key,
            f"{gloss} ({synonyms})" if synonyms else gloss,
            tuple(re.findall(r'"([^"]+)"', synset.gloss)),
            kind,
            " ".join(" ".join([*(word for word, _ in s.words), s.gloss]) for s in others),
            synset.topic,
        )

    def _damage(self, file: str, what: str) -> FileError:
        return FileError(os.path.join(self._folder, file), f"{what} is damaged")
