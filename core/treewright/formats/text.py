"""Raw text: cut into sentences and words on reading, and never altered by annotation."""

from __future__ import annotations

from collections.abc import Iterator

from treewright.formats.base import BlockFormat
from treewright.formats.decoding import nfc
from treewright.formats.detection import Evidence, Sample
from treewright.formats.source import Source
from treewright.formats.tagged import bare_scheme, bare_sentence, note_unwritten
from treewright.segmentation import Segmenter
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Word


class RawText(BlockFormat):
    name = "text"
    title = "Raw text"
    suffixes = (".txt", ".text")
    holds_annotation = False
    holds_trees = False
    separator = "\n"
    blocks_stand_alone = False

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        is_named_as_treebank = getattr(sample.named_as, "holds_trees", False)
        return Evidence.NONE if is_named_as_treebank else Evidence.WEAK

    def begin(self, source: Source) -> None:
        self.scheme = bare_scheme()

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        # `parse` is given a block alone, so what the context decided waits here for it.
        for spans in Segmenter(text).sentences():
            following = [start for start, _ in spans[1:]] + [_skip_blanks(text, spans[-1][1])]
            self._words = [
                (text[a:b], text[b:c] if c < len(text) else " ")
                for (a, b), c in zip(spans, following, strict=True)
            ]
            yield spans[0][0], spans[-1][1]

    def parse(self, block: str) -> Sentence:
        words = [
            Word(str(n), nfc(form), {}, space) for n, (form, space) in enumerate(self._words, 1)
        ]
        return bare_sentence(words, " ".join(block.split()))

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        note_unwritten(sentence, (), self.losses)
        return block if old and old.text == sentence.text else sentence.text

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return bare_scheme()


def _skip_blanks(text: str, position: int) -> int:
    while position < len(text) and text[position].isspace():
        position += 1
    return position
