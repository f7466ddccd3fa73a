"""NEGRA export, formats 3 and 4."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from treewright.formats.base import BlockFormat
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Document, Problem, Severity, unique_ids
from treewright.formats.export.header import (
    TABLES,
    export_scheme,
    read_tables,
    version_of,
    written_tables,
)
from treewright.formats.export.parsing import parse_sentence, row_ids
from treewright.formats.export.rendering import render_sentence
from treewright.formats.source import Source
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

_KEYWORD = re.compile(r"^[ \t]*#(BOS|BOT|FORMAT)[ \t]+\S", re.MULTILINE)
_MARKERS = re.compile(r"^[ \t]*#([BE])OS(?=\s|\Z).*", re.MULTILINE)
_OUTSIDE = re.compile(
    r"#BOT\b.*?#EOT\b[^\n]*|(?:%%|#FORMAT\b)[^\n]*|(?P<stray>[^\s\x1a][^\n]*)", re.DOTALL
)


class Export(BlockFormat):
    """The NEGRA export format, versions 3 and 4."""

    name = "export"
    title = "NEGRA export"
    suffixes = (".export", ".negra", ".exp")
    separator = "\n"
    version = 4

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        return Evidence.SIGNATURE if _KEYWORD.search(sample.text) else Evidence.NONE

    def begin(self, source: Source) -> None:
        text = source.text().content
        self.version = version_of(text)
        self.scheme = export_scheme(read_tables(text))

    def read(self, source: Source) -> Document:
        document = super().read(source)
        text = source.text().content
        position = 0
        line = 1
        counted = 0
        for start, end in (*self.blocks(text), (len(text), len(text))):
            found = _OUTSIDE.finditer(text, position, start) if start - position > 1 else ()
            if stray := next((match for match in found if match["stray"]), None):
                line += text.count("\n", counted, stray.start())
                counted = stray.start()
                source.report(source.name, line, "text outside #BOS … #EOS", Severity.UNREADABLE)
            position = end
        return document

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        start = None
        for marker in _MARKERS.finditer(text):
            if start is not None:
                yield start, marker.end() if marker[1] == "E" else marker.start() - 1
            start = marker.start() if marker[1] == "B" else None
        if start is not None:
            yield start, len(text)

    def parse(self, block: str) -> Sentence:
        return parse_sentence(block, self.version)

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        return render_sentence(sentence, old, block, self.version, self.scheme, self.losses)

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return export_scheme({})

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        numbers = [match[1] if (match := re.fullmatch(r"s?(\d+)", s.id)) else "" for s in sentences]
        pairs = list(zip(sentences, unique_ids(sentences, numbers, ""), strict=True))
        for sentence, number in pairs:
            if sentence.id not in ("", number, f"s{number}"):
                self.losses.add("sentence ids are replaced by numbers, and kept as a comment")
        return [
            replace(s, id=n, attributes={"#bos": f"0 0 0 %% {s.id}"} if s.id not in ("", n) else {})
            for s, n in pairs
        ]

    def frame(self, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        tables = "#BOT ORIGIN\n0\t--\n#EOT ORIGIN\n#BOT EDITOR\n0\t--\t--\n#EOT EDITOR\n"
        return "#FORMAT 4\n" + tables, "\n" if sentences else ""

    def frame_like(self, text: str, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        return f"#FORMAT {self.version}\n{written_tables(text)}", "\n"

    def check(self, document: Document) -> Iterable[Problem]:
        text = Source.of(document).text().content
        self.version = version_of(text)
        tables = read_tables(text)
        seen = set()
        for sentence, span in zip(document.sentences, document.spans, strict=True):
            block = text[span.start : span.end]
            last_line = span.line + block.count("\n")
            if not sentence.id.isdigit():
                yield Problem(document.path, span.line, "#BOS needs a sentence number")
            if sentence.id in seen:
                yield Problem(document.path, span.line, f"sentence {sentence.id} stands twice")
            seen.add(sentence.id)
            if block.rpartition("\n")[2].split()[1:2] != [sentence.id]:
                yield Problem(
                    document.path, last_line, f"#EOS must repeat the number {sentence.id}"
                )
            if len(sentence.tokens) > 500:
                yield Problem(document.path, span.line, "the format allows 500 words a sentence")
            lines = {row: span.line + n for n, (row, _) in enumerate(row_ids(block, self.version))}
            for holder in (*sentence.tokens, *sentence.trees[0].nodes):
                for name, table in TABLES.items():
                    value = holder.attributes.get(name)
                    if value and tables.get(table) and value not in tables[table]:
                        message = f"“{value}” is not in the table {table}"
                        yield Problem(document.path, lines[holder.id], message)

    def line_of(self, document: Document, index: int, node: str) -> int:
        nodes = document.sentences[index].trees[0].nodes
        place = next((i for i, other in enumerate(nodes, 1) if other.id == node), 0)
        return document.spans[index].line + place
