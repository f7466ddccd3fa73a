"""What every format provides, and the shared work of those with one block per sentence."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import ClassVar, NamedTuple

from treewright.errors import FileError
from treewright.formats import limits
from treewright.formats.decoding import BAD_BYTE, nfc
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import (
    Document,
    Losses,
    Problem,
    Severity,
    Span,
    Unreadable,
    with_keys,
)
from treewright.formats.rows import paragraphs
from treewright.formats.source import Source
from treewright.treebank.scheme import Kind, Scheme, word_scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.tagsets import recognise
from treewright.treebank.view import TreeView


class Relocation(NamedTuple):
    """The companions' new names, and the new text of each file that refers to a renamed one."""

    names: dict[str, str]
    texts: dict[str, str]


class Format(ABC):
    """A file format: what it can hold, how it is recognised, and its reader and writer.

    One instance serves one file, so it may keep what the file's header says.
    """

    name: ClassVar[str]  # for --from and --to; projects store it
    title: ClassVar[str]
    suffixes: ClassVar[tuple[str, ...]]

    is_xml: ClassVar[bool] = False
    is_writable: ClassVar[bool] = True  # new files can be made
    is_streamable: ClassVar[bool] = False  # a file can be cut at empty lines into valid files
    holds_text: ClassVar[bool] = True
    holds_annotation: ClassVar[bool] = True
    holds_trees: ClassVar[bool] = True
    holds_multiwords: ClassVar[bool] = False
    holds_empty_nodes_of: ClassVar[Kind | None] = None  # the kind of tree that they come from
    has_universal_columns: ClassVar[bool] = False  # one for UD's tags, and one for its features
    needs_fine_tags: ClassVar[bool] = False
    has_schemas: ClassVar[bool] = False  # in files of their own, which may be in other folders
    has_free_roles: ClassVar[bool] = False  # the user can say which attribute plays which role
    has_named_senses: ClassVar[bool] = False  # the user can choose the key of senses in a column

    def __init__(self) -> None:
        self.losses = Losses()

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        """How sure it is that a file is in this format. By default its suffix says so."""
        return Evidence.SIGNATURE if sample.named_as is cls else Evidence.NONE

    @classmethod
    def included_files(cls, source: Source) -> list[str]:
        """The files that are opened with this one, and so are no documents of their own."""
        return []

    @abstractmethod
    def read(self, source: Source) -> Document: ...

    def relocate(self, source: Source, files: dict[str, bytes], target: Path) -> Relocation:
        """What the companions of a file are called beside its copy at `target`."""
        return Relocation({}, {})

    @abstractmethod
    def rewrite(
        self, document: Document, sentences: Sequence[Sentence], verbatim: bool
    ) -> dict[str, str]:
        """The new text of each file that changes when `sentences` replace the document's."""

    @abstractmethod
    def target_scheme(self, scheme: Scheme) -> Scheme:
        """The scheme that a new file gives to sentences coming from `scheme`."""

    @abstractmethod
    def create(self, name: str, sentences: Sequence[Sentence], scheme: Scheme) -> dict[str, str]:
        """The text of a new file and its companions, from sentences in the target scheme."""

    def create_like(
        self, model: Document, path: Path, sentences: Sequence[Sentence]
    ) -> dict[str, str]:
        """Like `create`, for bare words in the scheme of `model`, whose conventions it keeps."""
        scheme = word_scheme(model.schemes)
        return self.create(path.name, sentences, self.target_scheme(scheme))

    def file_with_words(self, document: Document) -> str:
        """The name of the companion that is a document of the words' own tree, if there is one."""
        return document.name

    def check(self, document: Document) -> Iterable[Problem]:
        """What the format's specification forbids, though it could be read."""
        return ()

    def line_of(self, document: Document, index: int, node: str) -> int:
        return document.spans[index].line


class BlockFormat(Format):
    """A format whose sentences are separate stretches of one file."""

    separator: ClassVar[str] = "\n\n"
    blocks_stand_alone: ClassVar[bool] = True  # each is parsed and written without the others
    scheme: Scheme

    def begin(self, source: Source) -> None:
        """Read the header, and set `scheme` unless the class has one."""

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        """Where each sentence starts and ends. By default, empty lines are between them."""
        return paragraphs(text)

    @abstractmethod
    def parse(self, block: str) -> Sentence:
        """Read one sentence, or raise `Unreadable`."""

    @abstractmethod
    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        """Write a sentence, keeping what it can of the `block` that `old` was read from."""

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return self.scheme

    def frame(self, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        """What a new file has before and after its sentences."""
        return "", self.separator if sentences else ""

    def frame_like(self, text: str, name: str, sentences: Sequence[Sentence]) -> tuple[str, str]:
        """Like `frame`, with the header of a file that has this text."""
        return self.frame(name, sentences)

    def prepare(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        """Adapt sentences to a new file, such as by giving them legal ids."""
        return sentences

    def read(self, source: Source) -> Document:
        text = source.text().content
        self.begin(source)
        sentences = []
        spans = []
        line = 1
        counted = 0
        for start, end in self.blocks(text):
            line += text.count("\n", counted, start)
            counted = start
            block = text[start:end]
            try:
                sentence = self.parse(block if block.isascii() else _composed(block))
                if len(sentence.trees[0].nodes) > limits.MAX_NODES:
                    raise Unreadable(f"more than the limit of {limits.MAX_NODES:,} nodes")
            except Unreadable as error:
                source.report(source.name, line + error.offset, error.cause, Severity.UNREADABLE)
                continue
            sentences.append(sentence)
            spans.append(Span(start, end, line))
        skipped = [p for p in source.problems if p.severity is Severity.UNREADABLE]
        if skipped and not sentences:
            raise FileError(skipped[0].file, skipped[0].message, skipped[0].line)
        schemes = (recognise(self.scheme, sentences),)
        return Document(
            source.path, source.name, self.name, source.options, source.files,
            schemes, with_keys(sentences), spans, source.problems, source.decoded,
        )  # fmt: skip

    def rewrite(
        self, document: Document, sentences: Sequence[Sentence], verbatim: bool
    ) -> dict[str, str]:
        source = Source.of(document)
        text = source.text().content
        self.begin(source)
        self.scheme = document.schemes[0]
        spans = document.spans
        index_of = {sentence.key: index for index, sentence in enumerate(document.sentences)}
        kept = {index_of.get(sentence.key) for sentence in sentences}
        pieces = [text[: spans[0].start] if spans else text]
        passed = 0  # the gaps before this sentence are written
        for place, sentence in enumerate(sentences):
            index = index_of.get(sentence.key)
            gaps = []
            while index is not None and passed < index:
                gap = text[spans[passed].end : spans[passed + 1].start]
                passed += 1
                if gap.strip() or (place and passed in kept):
                    gaps.append(gap)
            if place and not gaps:
                gaps = [self.separator]
            pieces += gaps
            if index is None:
                pieces.append(self.render(sentence, None, ""))
                continue
            old = document.sentences[index]
            block = text[spans[index].start : spans[index].end]
            pieces.append(
                block if verbatim and sentence == old else self.render(sentence, old, block)
            )
        between = (text[spans[i].end : spans[i + 1].start] for i in range(passed, len(spans) - 1))
        pieces += [gap for gap in between if gap.strip()]
        if spans:
            pieces.append(text[spans[-1].end :])
        elif sentences:
            pieces.append(self.separator)
        return {document.name: "".join(pieces)}

    def create(self, name: str, sentences: Sequence[Sentence], scheme: Scheme) -> dict[str, str]:
        self.scheme = scheme
        sentences = self.prepare(sentences)
        return {name: self._framed(sentences, *self.frame(name, sentences))}

    def create_like(
        self, model: Document, path: Path, sentences: Sequence[Sentence]
    ) -> dict[str, str]:
        source = Source.of(model)
        self.begin(source)
        self.scheme = model.schemes[0]
        sentences = self.prepare(sentences)
        frame = self.frame_like(source.text().content, path.name, sentences)
        return {path.name: self._framed(sentences, *frame)}

    def _framed(self, sentences: Sequence[Sentence], before: str, after: str) -> str:
        body = self.separator.join(self.render(sentence, None, "") for sentence in sentences)
        return before + body + after

    def view(self, sentence: Sentence) -> TreeView:
        return TreeView(sentence, self.scheme)


def _composed(block: str) -> str:
    if match := BAD_BYTE.search(block):
        cause = f"byte {ord(match[0]) - 0xDC00:#x} is not valid UTF-8; mend it or give --encoding"
        raise Unreadable(cause, block.count("\n", 0, match.start()))
    return nfc(block)
