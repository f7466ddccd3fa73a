"""One word per line, with its tag and lemma if any, as TnT and TreeTagger write it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from treewright.formats.base import BlockFormat
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Losses, no_place
from treewright.formats.rows import Row, paragraphs, patch_fields, patch_rows
from treewright.formats.source import Source
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import Node, Sentence, Tree, Word

TREE = "dependencies"
MARKUP = re.compile(r"\s*(%%.*|</?[A-Za-z?!][^<>]*>)?\s*")
_SENTENCE_END = re.compile(r"^[ \t]*(</s>|[.!?。！？]+(?:[ \t].*)?)[ \t\r]*$", re.MULTILINE)
_COLUMNS = ("pos", "lemma")
_SAMPLE_LINES = 2000


def bare_scheme(kind: Kind = Kind.DEPENDENCY, fine_tags: bool = False) -> Scheme:
    """The scheme for words that come without a tree, which lives in the project until exported."""
    of_words = {Role.TAG: "pos", Role.LEMMA: "lemma", Role.MORPHOLOGY: "morph", Role.SENSE: "sense"}
    of_words |= {Role.FINE_TAG: "xpos"} if fine_tags else {}
    of_nodes = {Role.RELATION: "relation"} | ({Role.CATEGORY: "cat"} if kind is Kind.PHRASE else {})
    attributes = [
        Attribute(name, on_word=True, stand_off=name == "sense") for name in of_words.values()
    ]
    return Scheme(
        TREE,
        kind,
        (*attributes, *map(Attribute, of_nodes.values())),
        of_words | of_nodes,
        keeps_spacing=True,
    )


def bare_sentence(words: list[Word], text: str) -> Sentence:
    nodes = tuple(Node(word.id, None, word.id) for word in words)
    return Sentence("", "", text, tuple(words), (Tree(TREE, nodes),))


def note_unwritten(sentence: Sentence, held: tuple[str, ...], losses: Losses) -> None:
    if any(node.parent or node.attributes for tree in sentence.trees for node in tree.nodes):
        losses.add("trees have no place in this format; export as CoNLL-U to keep them")
    for name in (name for token in sentence.tokens for name in token.attributes):
        if name not in held and not name.startswith("#"):
            losses.add(no_place(name))


class TaggedText(BlockFormat):
    """The format with one word per line, and its tag and lemma if any."""

    name = "tagged"
    title = "Word-per-line text"
    suffixes = (".tt", ".tts", ".vrt", ".vert", ".tsv", ".tagged")
    holds_trees = False

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        lines = sample.text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
        lines = [line.strip() for line in lines if not MARKUP.fullmatch(line)]
        if _is_word_per_line(lines, is_named=sample.named_as is cls):
            return Evidence.LAYOUT
        return Evidence.NONE

    def begin(self, source: Source) -> None:
        self.scheme = bare_scheme()

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        stretches = list(paragraphs(text))
        closed = "</s>" in text
        for start, end in stretches:
            # Without empty lines, </s> or else final punctuation ends a sentence.
            ends = _SENTENCE_END.finditer(text, start, end) if closed or len(stretches) == 1 else ()
            for stop in [*(m.end() for m in ends if not closed or m[1] == "</s>"), end]:
                if not all(map(MARKUP.fullmatch, text[start:stop].split("\n"))):
                    yield start, stop
                start = stop + 1

    def parse(self, block: str) -> Sentence:
        words = []
        for word_id, line in _lines(block):
            if word_id:
                form, *rest = _split(line)
                values = {n: v for n, v in zip(_COLUMNS, rest, strict=False) if v not in ("", "_")}
                if rest[2:]:
                    values["#rest"] = "\t".join(rest[2:])
                words.append(Word(word_id, form, values))
        return bare_sentence(words, " ".join(word.form for word in words))

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        note_unwritten(sentence, _COLUMNS, self.losses)

        def patch(line: str, before: Row, after: Row) -> str:
            if "\t" not in line and any(" " in field for field in after):
                return "\t".join(after)
            return patch_fields(line, _split(line), before, after)

        lines = _lines(block) if old else []
        return "\n".join(patch_rows(lines, _rows(old) if old else {}, _rows(sentence), patch))

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return bare_scheme()


def _is_word_per_line(lines: list[str], *, is_named: bool) -> bool:
    """Whether most lines are a word with up to two values. A fitting suffix lowers the bar."""
    if not lines:
        return False
    # Words that have no tag yet stand alone among the others.
    tagged = [line for line in lines if len(line.split()) > 1] or lines
    with_tabs = sum("\t" in line and line.split("\t")[0].count(" ") < 3 for line in tagged)
    if with_tabs > 0.8 * len(tagged):
        return True
    rows = [line.split() for line in tagged]
    width, count = Counter(map(len, rows)).most_common(1)[0]
    count = max(count, sum(len(row) in (2, 3) and row[1] == row[1].upper() for row in rows))
    if is_named:
        return width <= 3 and count > 0.5 * len(tagged)
    return len(lines) > 3 and width <= 3 and count > 0.95 * len(tagged)


def _split(line: str) -> list[str]:
    return re.split(r" *\t\s*", line.strip()) if "\t" in line.strip() else line.split()


def _lines(block: str) -> list[tuple[str | None, str]]:
    numbers = iter(range(1, len(block) + 1))
    return [(None if MARKUP.fullmatch(x) else str(next(numbers)), x) for x in block.split("\n")]


def _rows(sentence: Sentence) -> dict[str, Row]:
    rows = {}
    for word in sentence.words:
        row = [word.form or "_", *(word.attributes.get(name, "_") for name in _COLUMNS)]
        row += word.attributes["#rest"].split("\t") if "#rest" in word.attributes else []
        if word.form.startswith("%%"):
            row[0] = "\\" + word.form
        needed = 2 if " " in row[0] or MARKUP.fullmatch(row[0]) else 1
        while len(row) > needed and row[-1] == "_":
            row.pop()
        rows[word.id] = row
    return rows
