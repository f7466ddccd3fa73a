"""The 34 templates, and patterns that find a distant article, preposition or clause."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache

TEMPLATES = [
    "E02",
    "E03",
    "E04",
    "E05",
    "Wm2Wm1",
    "Wm1",
    "Wm1W1",
    "W0",
    "W1",
    "W2",
    "W1W2",
    "Tm3",
    "Tm2",
    "Tm2Tm1",
    "Tm1",
    "Tm1T1",
    "T0",
    "T1",
    "T1T2",
    "T2",
    "Tm1E02",
    "Tm1E03",
    "Tm1Em12",
    "Tm1Em13",
    "Wm2Em12",
    "Wm2Em13",
    "Wm2Em14",
    "Wm1E02",
    "Wm1E03",
    "Wm1E04",
    "Em12",
    "Em13",
    "Em23Em13E03",
    "Em13E03",
]
_TERMS = [
    [
        (kind, int(offset.replace("m", "-")), int(size or 0))
        for kind, offset, size in re.findall(r"([WTE])(m?\d)(\d?)", template)
    ]
    for template in TEMPLATES
]
# Word classes, from STTS, universal, Penn or positional tags.
_CLASSES = {
    "both": "APPRART",
    "article": "ART|DET|DT|PDAT|PIDAT|PIAT|PPOSAT|PRELAT|PWAT",
    "preposition": "APPR|ADP|IN|R[RVF].{13}",
    "adjective": "ADJA|ADJ|CARD|NUM|CD|JJ.?|[AC].{14}",
    "adverb": "ADV|ADJD|RB.?|D.{14}",
    "noun": "NN.{0,2}|NE|NOUN|PROPN|N.{14}",
    "verb": "V.FIN|VERB|AUX|VB[DPZ]|V.{14}",
    "pronoun": "PPER|PDS|PIS|PRON|PRP|P.{14}",
}
Graph = dict[str, tuple[str, str]]
"""A rule's name → the word classes it takes, and the rules that may follow. `END` is the noun."""

_UP_TO_THE_NOUN: Graph = {
    "modifier": ("adverb comma", "modifier adjective inner"),
    "inner": ("article preposition both noun pronoun", "inner modifier adjective"),
    "adjective": ("adjective", "END adjective modifier inner"),
}
PATTERNS: dict[str, Graph] = {
    "det": {"START": ("article both", "END adjective modifier inner"), **_UP_TO_THE_NOUN},
    "kas": {
        "START": ("preposition both", "END article adjective modifier"),
        "article": ("article", "END adjective modifier inner"),
        **_UP_TO_THE_NOUN,
    },
    "scmp": {  # read from the noun onwards
        "START": ("comma colon", "first"),
        "first": ("article adjective adverb noun pronoun preposition both", "first verb"),
        "verb": ("verb", "END"),
    },
}
_REACH = 10


@cache
def word_class(tag: str) -> str:
    return next((name for name, pattern in _CLASSES.items() if re.fullmatch(pattern, tag)), "")


def _paths(
    graph: Graph, classes: Sequence[str], place: int, rule: str
) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Where each complete path from here ends, and the rules on it."""
    if rule == "END":
        yield place, ()
    elif place < len(classes) and classes[place] in graph[rule][0].split():
        for following in graph[rule][1].split():
            for end, path in _paths(graph, classes, place + 1, following):
                yield end, (rule, *path) if path[:1] != (rule,) else path


def pattern_features(name: str, forms: Sequence[str], tags: Sequence[str], place: int) -> list[str]:
    """One feature for each path, and one for the word that it starts from."""
    if name not in PATTERNS:
        return []
    window = (
        range(place + 1, min(len(forms), place + _REACH))
        if name == "scmp"
        else range(max(0, place - _REACH), place)
    )
    classes = [{",": "comma", ":": "colon"}.get(forms[n]) or word_class(tags[n]) for n in window]
    found = []
    for start in range(min(len(classes), 1) if name == "scmp" else len(classes)):
        for end, path in _paths(PATTERNS[name], classes, start, "START"):
            if name == "scmp" or end == len(classes):
                found += [" ".join(path), f"{forms[window[start]].lower()} {'inner' in path}"]
    return list(dict.fromkeys(found))


def template_features(
    forms: Sequence[str], tags: Sequence[str], place: int
) -> list[tuple[str, str]]:
    def term(kind: str, offset: int, size: int) -> str:
        if not 0 <= place + offset < len(forms):
            return "#"
        return tags[place + offset] if kind == "T" else forms[place + offset][-size:]

    return [
        (name, " ".join(term(*t) for t in terms))
        for name, terms in zip(TEMPLATES, _TERMS, strict=True)
    ]


def own_features(
    name: str, forms: Sequence[str], tags: Sequence[str], place: int
) -> list[tuple[str, str]]:
    """The features that only this property's classifier looks at."""
    found = [("pattern", feature) for feature in pattern_features(name, forms, tags, place)]
    if name == "num" and re.search("(?:[äöü]|äu)[^aeiouäöü]+e[^aeiouäöü]*$", forms[place].lower()):
        found.append(("umlaut", ""))
    if name == "gen" and place and word_class(tags[place - 1]) == "adjective":
        found.append(("Em12E02", f"{forms[place - 1][-2:]} {forms[place][-2:]}"))
    return found
