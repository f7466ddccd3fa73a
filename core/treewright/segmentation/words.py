"""The tokeniser. A period after a word is split off here, and given back by the splitter."""

from __future__ import annotations

from collections.abc import Container

import regex

CharacterSpan = tuple[int, int]
_LETTER = r"[\p{L}\p{M}\p{N}\u00ad\u200c\u200d--\p{Han}]"
_DOMAINS = "com|org|net|edu|gov|info|eu|de|at|ch|cz|uk|io|html?|php|pdf|jpe?g|png|gif|txt|exe"
_DOMAINS += "|(?i:docx?|xlsx?|pptx?|zip|mp[34])"
_EMOTICON = (
    r"(?:(?<!\S)>)?[:;=][-oO'^,]?(?:\)+|\(+|[\]\[]|(?:[DPp]+|[Oo3SxX$@>*|/\\])(?![\w/]))(?!\d)"
    r"|(?<!\w)(?:[xX]D+|[8B]-\)|[oOöÖ0][._][oOöÖ]|\*[_.-]\*|\._\.|;_;|[oO]O|T_T|\\o/)(?!\w)|\^[_.-]*\^+|-[._]+-|[<>][._][<>]|</?3+(?!\d)"
    r"|(?<!\S)(?:\(-?[:;]|D:|[:;] ?-? [()]+|- >)(?!\S)"  # also with a stray space inside
)
_KINDS = (
    r"""</?[A-Za-z][\w:-]*(?:\s+[\w:-]+\s*=\s*(?:"[^"\n]*"|'[^'\n]*'))*\s*/?>""",  # markup
    r"""(?:https?://|ftp://|www\.|mailto:)(?:[^\s<>"()\[\]]|\([^\s()]*\))*[\w/=#+…-]""",
    r"[a-z][\w-]{0,30}\.[a-z]{2}/[\w/.?=&-]*\w",  # a shortened address
    r"\w[\w.+-]{0,63}@[\w-]+(?:\.[\w-]+)+",
    rf"""\w[\w-]{{0,62}}(?:\.[\w-]+){{0,6}}\.(?:{_DOMAINS})(?![\w-])(?:/[^\s<>"()]*[\w/])?""",
    _EMOTICON,
    r"(?<![\w&])[@#]\d*\p{L}(?:[\w-]*\w)?|(?<!\w)@\w+",
    r"\p{Lu}{1,3}:\p{Lu}{2,}(?!\w)",  # a wiki's shortcut
    r"(?<!\S)['’´`](?:s|n|ne[mnrs]?|mal)(?![\w'’])",  # a word that lost its beginning
    r"&(?:[a-z]+|#\d+);",
    r"(?:\p{L}{1,2}\.){2,}(?!\p{L})|(?:\p{Lu}\.)+\p{Lu}(?!\w)",  # z.B., U.S.
    r"\d+(?:[.,:]\d+)*[,.]-+(?!\w)",  # 5,-
    r"\d{1,2}/\d{1,2}/\d{2,4}(?!\d)|\d+(?:-\d+){2,}(?!\w)",  # dates and telephone numbers
    # A number, unless a hyphen or an ending makes it part of a word: 3-fach, 1990er.
    r"(?:(?<!\S)[-+−](?=\d))?(?>\d+(?:[.,:]\d+)*)(?:/\d{1,2}(?![\d/]))?(?:(?=UNITS(?!\w))|(?![\p{L}_]|-\p{L}))",
    r"\p{L}+\d+(?:\.\d+)+(?!\w)|\d+(?:['’]er|%ige?[mnrs]?)\b",  # v1.2, 90'er, 5%ig
    r"(?<!(?:^|\s)['‘‚`].{0,200})\p{L}+[^\Ws\d]['’´](?![\w'’])",  # hab', where no quotation is open
    r"\p{L}\+\+|[A-Z]#|\p{Lu}{1,2}&\p{Lu}{1,2}(?!\w)",
    # A word, with inner hyphens and apostrophes; a German compound may lack either end.
    rf"(?:(?<=[\s(/,])-(?=\p{{Ll}}{{3}}))?(?:\d+[.,](?=\d))*{_LETTER}+"
    rf"(?:(?:[-‐‑_'’´`]|[*:](?=innen\b|in\b)){_LETTER}+|\(\p{{Ll}}{{1,5}}\)(?<=\p{{Ll}}\(\w+\)))*"
    r"(?:-(?=[,/)]|\s+(?:\p{Ll}|&)))?",
    r"\.{2,}|[!?]+|<?(?:-+|=+)>|<-+|-{2,}|={2,}|_{2,}|\*{3,}|~{2,}",
    r"``|''|‘’|’’|,,|<<|>>|\[\[|\]\]|§§",
    r"\X",
)
_UNITS = (
    r"(?:[kcm]?m|[km]?g|m?l|h|min|sec|qm|[kKMGT]B|[kMG]?Hz|k?W|PS"
    r"|Uhr|Euro|EUR|[ap]m|[AP]M|x|mph|lbs?|ff?|ft)"
)
_TOKEN = "(?=\\S)(?:" + "|".join(_KINDS).replace("UNITS", _UNITS) + ")"
_PLAIN = regex.compile(r"(\p{Latin}[\p{Latin}&&\p{Ll}]*)(?=\s)|\S+", regex.V1)
_RUN_TOGETHER = regex.compile(r"(\p{L}\p{Ll}+)(?!In(?:nen)?$)(\p{Lu}\p{Ll}{2,})")
_DATE = regex.compile(r"([0-3]?\d\.)([01]?\d\.)(\d\d|\d{4})")
_CLITIC = regex.compile(r"(?i)(?<=\p{L})(?:n['’]t|['’`´](?:s|m|d|re|ve|ll))$|(?<=^can)not$")
_ELISION = regex.compile(
    r"(?i)^(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|un|(?:d|n|s|qu)[aeu]ll|all)['’](?=\p{L})"
)


def tokenise(text: str, language: str, known: Container[str]) -> list[CharacterSpan]:
    """The tokens' offsets. The `known` words help to part two that were run together."""
    spans: list[CharacterSpan] = []
    done = 0
    token = regex.compile(_TOKEN, regex.V1)  # not on import: compiling it is slow
    for chunk in _PLAIN.finditer(text):
        if chunk[1] and chunk.start() >= done and not (language == "en" and chunk[1] == "cannot"):
            spans.append(chunk.span())  # most words need none of the rules
            continue
        position = max(done, chunk.start())
        while position < chunk.end() and (match := token.search(text, position)):
            position = done = match.end()
            spans += _parts(match[0], match.start(), language, known)
    return spans


def _parts(word: str, start: int, language: str, known: Container[str]) -> list[CharacterSpan]:
    cut = 0
    if language == "de" and (date := _DATE.fullmatch(word)):  # two ordinals and a year
        return [(start + date.start(part), start + date.end(part)) for part in (1, 2, 3)]
    if language == "en" and (clitic := _CLITIC.search(word)):
        cut = clitic.start()
    elif language in ("fr", "it") and (elision := _ELISION.match(word)):
        cut = elision.end()
    elif (glued := _RUN_TOGETHER.fullmatch(word)) and glued[1] in known:
        # A space is missing between words that the text also has alone; a name stays whole.
        cut = glued.end(1) if word[0].islower() or glued[2] in known else 0
    elif language == "cs" and word.endswith("-li"):
        end = start + len(word)
        return [(start, end - 3), (end - 3, end - 2), (end - 2, end)]
    end = start + len(word)
    return [(start, start + cut), (start + cut, end)] if cut else [(start, end)]
