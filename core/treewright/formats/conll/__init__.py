"""CoNLL-U, CoNLL-U Plus and CoNLL-X."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from msgspec.structs import replace

from treewright.formats.base import BlockFormat
from treewright.formats.conll.checks import check_conll
from treewright.formats.conll.columns import CONLL_U, CONLL_X, Columns
from treewright.formats.conll.detecting import Dialect, dialect_of, has_universal_comments
from treewright.formats.conll.parsing import SentenceParser
from treewright.formats.conll.rendering import render_sentence, with_metadata
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Document, Problem, unique_ids
from treewright.formats.rows import paragraphs
from treewright.formats.source import Source
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import Sentence

_HEADER = re.compile(r"\s*#\s*global\.columns\s*=(.*)\n?")
_TEXT_COMMENT = re.compile(r"^#\s*text\s*=", re.MULTILINE)
_WORD_LINE = re.compile(r"^\s*\d+\s", re.MULTILINE)
_CONTINUATION = re.compile(r"\s*(?!1[\s-]|0\.1\s)\d")


class ConllU(BlockFormat):
    name = "conllu"
    title = "CoNLL-U"
    suffixes: ClassVar[tuple[str, ...]] = (".conllu", ".conllup")
    is_streamable = True
    holds_multiwords = True
    holds_empty_nodes_of: ClassVar[Kind | None] = Kind.DEPENDENCY
    has_universal_columns: ClassVar[bool] = True
    has_named_senses: ClassVar[bool] = True
    dialect = Dialect.UNIVERSAL
    columns = Columns(CONLL_U)
    _states_text = False

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        if cls.dialect is Dialect.UNIVERSAL and has_universal_comments(sample.text):
            return Evidence.SIGNATURE
        if dialect_of(sample.text, getattr(sample.named_as, "dialect", None)) is cls.dialect:
            return Evidence.SYNTAX
        # Then the reader names the line that is wrong.
        return Evidence.WEAK if sample.named_as is cls else Evidence.NONE

    def begin(self, source: Source) -> None:
        header = _HEADER.match(source.text().content)
        names = tuple(header[1].split()) if header else self.columns.names
        self.columns = Columns(names, source.options.roles.get(Role.SENSE, "Sense"))
        self.scheme = self.columns.scheme()
        self._parser = SentenceParser(self.columns)
        self._states_text = bool(_TEXT_COMMENT.search(source.text().content, 0, 100_000))

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        header = _HEADER.match(text)
        numbered = self.columns.names[0] == "ID"
        first = -1
        last = -1
        has_words = False
        for start, end in paragraphs(text, header.end() if header else 0):
            # A stray empty line does not end a sentence whose numbering goes on.
            if has_words and not (numbered and _CONTINUATION.match(text, start)):
                yield first, last
                first = -1
                has_words = False
            first = start if first < 0 else first
            last = end
            has_words = has_words or not numbered or _has_word_line(text, start, end)
        lines = text[first:last].split("\n") if first >= 0 else []
        if any(line.strip() and not line.lstrip().startswith("#") for line in lines):
            yield first, last

    def parse(self, block: str) -> Sentence:
        return self._parser.parse(block)

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        if old is None and self._states_text:
            sentence = with_metadata(sentence)
        return render_sentence(sentence, old, block, self.columns, self.losses)

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return self.columns.scheme()

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        ids = unique_ids(sentences, [re.sub(r"[\s/]", "_", s.id) for s in sentences], "")
        return [with_metadata(replace(s, id=i)) for s, i in zip(sentences, ids, strict=True)]

    def frame_like(self, text: str, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        header = _HEADER.match(text)
        return f"{header[0].strip()}\n" if header else "", self.separator

    def check(self, document: Document) -> Iterable[Problem]:
        source = Source.of(document)
        self.begin(source)
        return check_conll(source.text(), document.path, self.columns)

    def line_of(self, document: Document, index: int, node: str) -> int:
        span = document.spans[index]
        sentence = document.sentences[index]
        place = next((i for i, token in enumerate(sentence.tokens) if token.id == node), 0)
        passed = {token.id for token in sentence.tokens[: place + 1]}
        ranges = sum(multiword.first in passed for multiword in sentence.multiwords)
        return span.line + len(sentence.comments) + place + ranges


class ConllX(ConllU):
    name = "conllx"
    title = "CoNLL-X"
    suffixes = (".conll", ".conllx")
    holds_empty_nodes_of = None
    has_universal_columns = False
    has_named_senses = False
    needs_fine_tags = True
    dialect = Dialect.SHARED_TASK
    columns = Columns(CONLL_X)

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        for sentence in sentences:
            if sentence.id or sentence.comments:
                self.losses.add("sentence ids and comments have no place in this format")
            if sentence.multiwords:
                self.losses.add("multiword tokens have no place in this format")
        return [replace(s, id="", comments=(), multiwords=()) for s in sentences]


def _has_word_line(text: str, start: int, end: int) -> bool:
    return text.find("\n1\t", start, end) >= 0 or bool(_WORD_LINE.search(text, start, end))
