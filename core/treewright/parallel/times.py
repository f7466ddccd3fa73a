"""German time expressions as formal terms, and those in English."""

from __future__ import annotations

import re

from treewright.cascades.tokens import Constituent
from treewright.parallel.words import known

TIME = "PP.T"
_IDLE = ("an", "am", "in", "im", "um", "dem", "der", "den", "uhr")
TimeTerm = dict[str, str]


def term_of(chunk: Constituent) -> TimeTerm:
    """Read a time expression into a term such as `{"weekday": "Thursday", "part": "evening"}`.

    It is empty unless every word is understood.
    """
    term = TimeTerm()
    times = known()["times"]
    words = chunk.words() if chunk.tag == TIME else []
    for word in words:
        form = word.form.lower()
        kinds = [kind for kind, table in times.items() if form in table]
        if kinds:
            kind = kinds[-1] if word.tag == "NN" else kinds[0]  # morgen, and der Morgen
            term[kind] = times[kind][form]
        elif re.fullmatch(r"[0-9]{1,2}\.", form):
            term["day"] = form[:-1]
        elif re.fullmatch(r"[0-9]{4}|[0-9]{1,2}([.:][0-9]{2})?", form):
            term["year" if len(form) == 4 and form.isdigit() else "hour"] = form.replace(".", ":")
        elif form not in _IDLE:
            return {}
    return term


def in_english(term: TimeTerm) -> list[str]:
    day, part, hour = (term.get(kind, "") for kind in ("day", "part", "hour"))
    if day:
        day += "th" if 10 < int(day) < 14 else {"1": "st", "2": "nd", "3": "rd"}.get(day[-1], "th")
    date = [term.get("relative"), term.get("weekday"), term.get("month"), day, term.get("year")]
    words = " ".join(filter(None, date)).split()
    if hour:
        lead = ["at"]
        words = [hour] if ":" in hour else [hour, "o'clock"]
    elif not words and part == "noon":
        lead = ["at"]
    elif not words:
        lead = ["in"]
        words = ["the"]
    elif "relative" in term:
        lead = []
    elif day or "weekday" in term:
        lead = ["on"]
    else:
        lead = ["in"]
    if "limit" in term:
        lead = [term["limit"]]
    if part:
        words.append(part)
    return lead + words
