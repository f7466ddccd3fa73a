"""Penn-style brackets, with the historical corpora's variants and discontinuous brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import ClassVar

from treewright.formats.base import BlockFormat
from treewright.formats.detection import Evidence, Sample
from treewright.formats.penn.parsing import parse_sentence, penn_scheme
from treewright.formats.penn.rendering import render_sentence
from treewright.formats.source import Source
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import Sentence

# CorpusSearch writes comments of three kinds between trees; other tools use comment lines.
COMMENT = r"/\*.*?\*/|/~\*.*?\*~/|<\+.*?\+>|(?:\*x\*|[#%;]|//)[^\n]*"
_NEXT_TREE = re.compile(rf"{COMMENT}|(?P<tree>[()])", re.DOTALL)
_TREE_START = re.compile(
    rf"(?:\s|{COMMENT})*+\(\s*(?:[^\s()]+\s*)?(?:\(|[^\s()]+\s*\(|[^\s()]+\s*\)\s*(?:\(|\Z))",
    re.DOTALL,
)
_BRACKETS = re.compile(r"[()]")
_LINE_START = re.compile(r"\n(?=\()")
_AFTER_BLANK_LINE = re.compile(r"\n[ \t\r]*\n(?=\()")
_TREE_TAIL = re.compile(r"\t[^\n()][^\n]*|[ \t]*\)[^\n]*")
_LOOK_AHEAD = 1 << 18


class Penn(BlockFormat):
    """The format of Penn-style bracketed trees."""

    name = "penn"
    title = "Penn brackets"
    suffixes: ClassVar[tuple[str, ...]] = (
        ".mrg",
        ".ptb",
        ".psd",
        ".penn",
        ".tree",
        ".trees",
        ".brackets",
    )
    holds_empty_nodes_of = Kind.PHRASE
    indexed = False
    historical = False

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        if _TREE_START.match(sample.text) and _has_indices(sample.text) == cls.indexed:
            return Evidence.SYNTAX
        return Evidence.NONE

    def begin(self, source: Source) -> None:
        text = source.text().content
        self.historical = "(-NONE-" not in text and bool(re.search(r"\((ID|CODE) |\(IP-", text))
        self.scheme = penn_scheme(continuous=not self.indexed)

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        position = 0
        while match := _NEXT_TREE.search(text, position):
            position = match.end()
            if match["tree"]:
                position = _tree_end(text, match.start())
                yield match.start(), position

    def parse(self, block: str) -> Sentence:
        return parse_sentence(block, indexed=self.indexed, historical=self.historical)[0]

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        places = (
            parse_sentence(block, indexed=self.indexed, historical=self.historical)[1]
            if old
            else {}
        )
        return render_sentence(sentence, old, block, places, self.scheme, self.losses)

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return penn_scheme(continuous=not self.indexed)

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        for sentence in sentences:
            if sentence.id or sentence.comments:
                self.losses.add("sentence ids and comments have no place in this format")
        return sentences

    def frame(self, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        return "", "\n" if sentences else ""


class DiscoBrackets(Penn):
    """Bracketed trees whose leaves give their words' positions, so that branches can cross."""

    name = "discbrackets"
    title = "Discontinuous brackets"
    suffixes = (".discbracket", ".discbrackets", ".dbr")
    separator = "\n"
    indexed = True


def _has_indices(text: str) -> bool:
    """Whether the leaves give their words' positions, as discontinuous brackets do."""
    leaves = re.findall(r"[^\s()]+(?=\s*\))", text)[:200]
    if "\t" in text and all(leaf.isdigit() for leaf in leaves[:3]):  # the words follow the tree
        return True
    return bool(leaves) and all(re.match(r"\d+=.", leaf) for leaf in leaves)


def _tree_end(text: str, start: int) -> int:
    """Where the tree that begins at `start` ends.

    That is where the brackets balance; if they never do, before the next line that opens a tree.
    """
    gap = _AFTER_BLANK_LINE.search(text, start, start + _LOOK_AHEAD)
    line = _LINE_START.search(text, start)
    next_tree = line.start() if line else len(text)
    depth = 0
    for bracket in _BRACKETS.finditer(
        text, start, gap.start() if gap else max(next_tree, start + _LOOK_AHEAD)
    ):
        depth += 1 if bracket[0] == "(" else -1
        if depth <= 0:
            tail = _TREE_TAIL.match(text, bracket.end())
            return tail.end() if tail else bracket.end()
    return start + len(text[start:next_tree].rstrip())
