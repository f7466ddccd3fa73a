"""The tokeniser. A period after a word is split off here, and given back by the splitter."""

from __future__ import annotations

import regex

Span = tuple[int, int]
_LETTER = r"[\p{L}\p{M}\p{N}\u00ad\u200c\u200d--\p{Han}]"
_DOMAINS = "com|org|net|edu|gov|info|eu|de|at|ch|cz|uk|io|html?|php|pdf|jpe?g|png|gif|docx?|txt|exe"
_EMOTICON = (
    r"(?<!\d)[:;=][-o'^]?(?:\)+|\(+|[\]\[]|(?:[DPp]+|[Oo3S*|/\\])(?![\w/]))(?!\d)"
    r"|(?<!\w)(?:[xX]D+|8-\)|[oO0][._][oO]|[oO]O|T_T|\\o/)(?!\w)|\^[_.-]*\^+|-[._]+-|[<>][._][<>]|</?3(?!\d)"
)
_KINDS = (
    r"""</?[A-Za-z][\w:-]*(?:\s+[\w:-]+\s*=\s*(?:"[^"\n]*"|'[^'\n]*'))*\s*/?>""",  # markup
    r"""(?:https?://|ftp://|www\.|mailto:)(?:[^\s<>"()\[\]]|\([^\s()]*\))*[\w/=#+-]""",
    r"\w[\w.+-]{0,63}@[\w-]+(?:\.[\w-]+)+",
    rf"""\w[\w-]{{0,62}}(?:\.[\w-]+){{0,6}}\.(?:{_DOMAINS})(?![\w-])(?:/[^\s<>"()]*[\w/])?""",
    _EMOTICON,
    r"(?<![\w&])[@#]\p{L}[\w-]*\w|(?<!\w)@\w+",
    r"&(?:[a-z]+|#\d+);",
    r"(?:\p{L}{1,2}\.){2,}(?!\p{L})|(?:\p{Lu}\.)+\p{Lu}(?!\w)",  # z.B., U.S.
    r"\d+(?:[.,:]\d+)*,-+(?!\w)",  # 5,-
    # A number, unless a hyphen or an ending makes it part of a word: 3-fach, 1990er.
    r"(?:(?<!\S)[-+−](?=\d))?(?>\d+(?:[.,:]\d+)*)(?:/\d{1,2}(?![\d/]))?(?:(?=UNITS(?!\w))|(?![\p{L}_]|-\p{L}))",
    r"\p{L}\+\+|[A-Z]#|\p{Lu}{1,2}&\p{Lu}{1,2}(?!\w)",
    # A word, with inner hyphens and apostrophes; a German compound may lack either end.
    rf"(?:(?<=[\s(/,])-(?=\p{{Ll}}{{3}}))?(?:\d+[.,](?=\d))*{_LETTER}+"
    rf"(?:(?:[-‐‑_'’´`]|[*:](?=innen\b|in\b)){_LETTER}+|\(\p{{Ll}}{{1,5}}\)(?<=\p{{Ll}}\(\w+\)))*"
    r"(?:-(?=[,/)]|\s+(?:\p{Ll}|&)))?",
    r"\.{2,}|[!?]+|<?(?:-+|=+)>|<-+|-{2,}|={2,}|_{2,}|``|''|,,|\[\[|\]\]|§§",
    r"\X",
)
_UNITS = (
    r"(?:[kcm]?m|[km]?g|m?l|h|min|sec|qm|[kKMGT]B|[kMG]?Hz|k?W|PS|Uhr|Euro|EUR|[ap]m|x|mph|lbs?|ft)"
)
_TOKEN = regex.compile("(?=\\S)(?:" + "|".join(_KINDS).replace("UNITS", _UNITS) + ")", regex.V1)
_PLAIN = regex.compile(r"(\p{Latin}+)(?=\s)|\S+")
_CLITIC = regex.compile(r"(?i)(?<=\p{L})(?:n['’]t|['’](?:s|m|d|re|ve|ll))$|(?<=^can)not$")
_ELISION = regex.compile(
    r"(?i)^(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|un|(?:d|n|s|qu)[aeu]ll|all)['’](?=\p{L})"
)


def tokenise(text: str, language: str = "") -> list[Span]:
    spans: list[Span] = []
    done = 0
    for chunk in _PLAIN.finditer(text):
        if chunk[1] and chunk.start() >= done and not (language == "en" and chunk[1] == "cannot"):
            spans.append(chunk.span())  # most words need none of the rules
            continue
        position = max(done, chunk.start())
        while position < chunk.end() and (match := _TOKEN.search(text, position)):
            position = done = match.end()
            spans += _split_clitic(match[0], match.start(), language)
    return spans


def _split_clitic(word: str, start: int, language: str) -> list[Span]:
    cut = 0
    if language == "en" and (clitic := _CLITIC.search(word)):
        cut = clitic.start()
    elif language in ("fr", "it") and (elision := _ELISION.match(word)):
        cut = elision.end()
    end = start + len(word)
    return [(start, start + cut), (start + cut, end)] if cut else [(start, end)]
