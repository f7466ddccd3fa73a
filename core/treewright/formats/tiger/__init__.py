"""TIGER-XML. Each `s` is parsed by itself, so one broken sentence leaves the others readable."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.base import BlockFormat
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Document, Problem, Severity, Unreadable, unique_ids
from treewright.formats.source import Source
from treewright.formats.tiger.header import declared_features, tiger_scheme, write_head
from treewright.formats.tiger.parsing import check_sentence, parse_sentence
from treewright.formats.tiger.rendering import render_sentence, with_corpus_ids
from treewright.formats.xml import XmlError, XmlFile, escape, xml_name
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence

_MARKERS = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|(?P<start><s(?:\s[^<>]*)?>)|(?P<end></s\s*>)"
    r"|(?P<outside></(?:body|subcorpus)\s*>)",
    re.DOTALL,
)
_DECLARATIONS = re.compile(r"<annotation\s*>.*?</annotation\s*>", re.DOTALL)
_DOCTYPE = re.compile(r"<!DOCTYPE[^>\[]*\[.*?\]\s*>", re.DOTALL)


class TigerXml(BlockFormat):
    name = "tiger"
    title = "TIGER-XML"
    suffixes = (".xml", ".tig", ".tiger")
    is_xml = True
    has_free_roles = True
    separator = "\n"
    declared: frozenset[str] = frozenset()
    doctype = ""

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        has_parts = re.search(r"<(graph|body|head)[\s>/]", sample.text)
        if sample.xml_root in ("corpus", "subcorpus", "s") and has_parts:
            return Evidence.SYNTAX
        return Evidence.NONE

    def begin(self, source: Source) -> None:
        text = source.text().content
        pieces = []
        position = 0
        for start, end in self.blocks(text):
            pieces += [text[position:start], "<s/>", "\n" * text.count("\n", start, end)]
            position = end
        try:
            frame = XmlFile("".join(pieces) + text[position:]).root
        except XmlError as error:
            raise FileError(source.path, error.cause, error.line) from None
        for element in frame.walk():
            if "external" in element.attributes:
                name = element.attributes["external"]
                message = (
                    f"the external part “{name}” is not read with this file; open it by itself"
                )
                source.report(source.name, element.line, message, Severity.NOTE)
        features = declared_features(frame)
        self.declared = frozenset(features)
        self.doctype = (
            match[0].replace("\n", " ")
            if (match := _DOCTYPE.search(pieces[0] if pieces else ""))
            else ""
        )
        self.scheme = tiger_scheme(features, text)

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        start = None
        for marker in _MARKERS.finditer(text):
            if marker.lastgroup is None:
                continue
            if start is not None:
                yield start, marker.end() if marker["end"] else marker.start()
            start = marker.start() if marker["start"] and not marker[0].endswith("/>") else None
        if start is not None:
            yield start, len(text)

    def parse(self, block: str) -> Sentence:
        return parse_sentence(self._xml(block).root, self.scheme)

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        if old is None:
            block = (
                f"""<s id="{escape(sentence.id, '"')}">\n <graph root="">\n  <terminals>\n"""
                "  </terminals>\n  <nonterminals>\n  </nonterminals>\n </graph>\n</s>"
            )
        xml = self._xml(block)
        render_sentence(xml, sentence, self.scheme, self.declared, self.losses)
        return xml.root.serialise()

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return tiger_scheme({}, "")

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        ids = unique_ids(sentences, [xml_name(sentence.id) for sentence in sentences], "s")
        for sentence in sentences:
            if sentence.comments:
                self.losses.add("comments have no place in this format")
        prepared = [with_corpus_ids(replace(s, id=i)) for s, i in zip(sentences, ids, strict=True)]
        used = {name for s in prepared for token in s.tokens for name in token.attributes}
        self.declared = self.declared or frozenset({"word", "pos", "cat", *used})
        return prepared

    def frame(self, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        return _frame(name, write_head(self.declared, sentences))

    def frame_like(self, text: str, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        declarations = _DECLARATIONS.search(text)
        return _frame(name, f"<head>\n{declarations[0]}\n</head>\n" if declarations else "")

    def check(self, document: Document) -> Iterable[Problem]:
        source = Source.of(document)
        self.begin(source)
        text = source.text().content
        ids: set[str] = set()
        for span in document.spans:
            for line, message in check_sentence(self._xml(text[span.start : span.end]).root, ids):
                yield Problem(document.path, span.line + line - 1, message)

    def _xml(self, block: str) -> XmlFile:
        try:
            return XmlFile(self.doctype + block)
        except XmlError as error:
            raise Unreadable(error.cause, error.line - 1) from None


def _frame(name: str, head: str) -> tuple[str, str]:
    corpus = f'<corpus id="corpus-{xml_name(name.partition(".")[0])}">'
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n{corpus}\n{head}<body>\n',
        "\n</body>\n</corpus>\n",
    )
