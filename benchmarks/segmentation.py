"""Token F1 on EmpiriST, and sentence boundaries on the KONVENS 2019 set.

With --dev, the text of the UD training files instead: that is where to develop.
"""

import re
import sys
from itertools import accumulate, pairwise

from corpora import DATA, heading, line, treebank
from treewright.comparison.matching import mapped_offsets
from treewright.segmentation import Segmenter
from treewright.treebank.sentence import surface_tokens

MARKUP = re.compile(r"^<[^>\n]+/>$", re.MULTILINE)  # EmpiriST's own lines are not scored


def segmented(text):
    return [[text[start:end] for start, end in spans] for spans in Segmenter(text).sentences()]


def spans(gold, system):
    """The pieces of both sides as ranges of characters. Where a gold mends typos, we follow it."""
    texts = ["".join("".join(side).split()) for side in (system, gold)]
    ends = [list(accumulate(len("".join(p.split())) for p in side)) for side in (gold, system)]
    ends[1] = mapped_offsets(*texts, ends[1])
    return tuple(set(pairwise([0, *side])) for side in ends)


def counts(pairs):
    """Right, wrong and missed, over pairs of gold and system sets."""
    pairs = list(pairs)
    return [
        sum(len(part(g, s)) for g, s in pairs) for part in (set.__and__, set.__rsub__, set.__sub__)
    ]


def f1(pairs):
    right, wrong, missed = counts(pairs)
    return f"{200 * right / (2 * right + wrong + missed):.2f}"


def tokens(gold, system):
    return spans(*([token for sentence in side for token in sentence] for side in (gold, system)))


def boundaries(gold, system):
    sides = spans(*(list(map("".join, side)) for side in (gold, system)))
    return tuple({end for _, end in side} for side in sides)


def report(name, pairs, with_sentences=True):
    right, wrong, missed = counts(boundaries(*pair) for pair in pairs)
    error = (
        f"{100 * (wrong + missed) / (right + missed):.1f}% ({wrong} wrong, "
        f"{missed} missed of {right + missed})"
    )
    line(name, f1(tokens(*pair) for pair in pairs), error if with_sentences else "")


def development(language):
    sentences = treebank(f"conllu/{language}/train.conllu").sentences
    gold = [[token.form for token in surface_tokens(s.tokens, s.multiwords)] for s in sentences]
    if language == "en":  # its contractions are multiword tokens, which we split at once
        gold = [[word.form for word in sentence.words] for sentence in sentences]
    kept = [
        (g, s.text)
        for g, s in zip(gold, sentences, strict=True)
        if "".join("".join(g).split()) == "".join(s.text.split())
    ]
    return [g for g, _ in kept], segmented(" ".join(text for _, text in kept))


def empirist(part):
    for raw in sorted((DATA / "text/empirist" / part / "raw").iterdir()):
        text, gold = (
            MARKUP.sub("", path.read_text("utf-8-sig"))
            for path in (raw, raw.parents[1] / "tokenized" / raw.name)
        )
        yield [gold.split()], segmented(text)


def without_dotted(sentences):
    dotted = re.compile(r"([^\W\d]{1,2}\.){2,}")
    parts = [
        [re.findall(r"\w+\.", t) if dotted.fullmatch(t) else [t] for t in s] for s in sentences
    ]
    return [[part for token in sentence for part in token] for sentence in parts]


def konvens():
    for path in sorted((DATA / "text/konvens2019/tokens").iterdir()):
        text = (path.parents[1] / "txt" / f"{path.stem}_txt.txt").read_text("utf-8-sig")
        yield (
            [row.split() for row in path.read_text("utf-8-sig").splitlines() if row.strip()],
            segmented(text),
        )


if __name__ == "__main__":
    heading("Set", "Token F1", "Sentence-boundary error")
    if "--dev" in sys.argv:
        for language in ("de", "en", "cs"):
            report(f"UD {language}", [development(language)])
    else:
        report("EmpiriST web", list(empirist("test_web")), with_sentences=False)
        report("EmpiriST chat", list(empirist("test_cmc")), with_sentences=False)
        chat = [(gold, without_dotted(system)) for gold, system in empirist("test_cmc")]
        report("EmpiriST chat, had we split z.B. as it does", chat, with_sentences=False)
        report("KONVENS 2019", list(konvens()))
