"""The table that says how much each token counts in the choice of an example."""

from __future__ import annotations

import math
import re
from functools import lru_cache

from treewright.cascades.tokens import Constituent
from treewright.errors import FileError
from treewright.resources import resource

KINDS = ("full", "stem", "pos", "missingS", "missingP")
_CLASSES = {"V": "V.*", "VV": "VV.*", "VFIN": "V.FIN", "APP": "APP.*", "any": ".*"}
_EXTRAS = ("frequency", "neighbour", "fluency")


def default_weights() -> str:
    return resource("parallel/weights.tsv").read_text("utf-8")


class TranslationWeights:
    """A parsed table of weights. The first row that fits counts; with none, the weight is 1."""

    def __init__(self, text: str = "", file: str = "the weights") -> None:
        self.extras = dict.fromkeys(_EXTRAS, 0.0)
        self._rows: list[tuple[list[re.Pattern[str]], float]] = []
        for line, row in enumerate(
            (text or default_weights()).removeprefix("\ufeff").splitlines(), 1
        ):
            if not (cells := row.split()) or cells[0].startswith("#"):
                continue
            try:
                weight = float(cells[-1].replace(",", "."))
            except ValueError:
                weight = math.nan
            if not math.isfinite(weight):
                raise FileError(file, f"“{cells[-1]}” is no weight", line)
            if len(cells) == 2 and cells[0] in _EXTRAS:
                self.extras[cells[0]] = weight
            elif len(cells) != 5:
                raise FileError(file, "a row has word, token, match, path and weight", line)
            elif not {*cells[2].split("|")} <= {*KINDS, "any"}:
                raise FileError(file, f"a match is {', '.join(KINDS)} or any", line)
            else:
                patterns = (
                    "|".join(_CLASSES.get(x) or re.escape(x) for x in c.split("|"))
                    for c in cells[:4]
                )
                self._rows.append((list(map(re.compile, patterns)), weight))
        self._find = lru_cache(100_000)(self._first)

    def of(self, word: Constituent, other: Constituent, kind: str, path: str) -> float:
        """The weight of the token `other` in choosing an example for `word`."""
        return self._find(word.tag, word.lemma, other.tag, kind, path)

    def _first(self, tag: str, lemma: str, *rest: str) -> float:
        for (first, *others), weight in self._rows:
            if (first.fullmatch(tag) or first.fullmatch(lemma)) and all(
                map(re.fullmatch, others, rest)
            ):
                return weight
        return 1
