"""A text with one sentence on each line, as parallel corpora have them."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.formats.decoding import nfc
from treewright.formats.tagged import bare_sentence
from treewright.segmentation import Segmenter
from treewright.treebank.sentence import Sentence, Word


def sentences_in_lines(lines: list[str], *, is_tokenised: bool = False) -> list[Sentence]:
    """Make a sentence of each line.

    An empty line is a sentence without words, so that the numbers stay those of the lines.
    """
    segmenter = None if is_tokenised else Segmenter("\n\n".join(lines[:3000]))
    found = []
    for number, line in enumerate(lines, 1):
        forms = segmenter.words(line) if segmenter else line.split()
        words = [Word(str(place), nfc(form)) for place, form in enumerate(forms, 1)]
        found.append(replace(bare_sentence(words, " ".join(line.split())), key=str(number)))
    return found
