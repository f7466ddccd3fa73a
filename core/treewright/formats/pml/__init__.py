"""The Prague Markup Language, read and written as its schema directs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from treewright.formats.base import Format, Relocation
from treewright.formats.conversion import convert_sentences
from treewright.formats.detection import Evidence, NotATreebank, Sample
from treewright.formats.document import Document, Problem, Span
from treewright.formats.pml.checks import check_layer
from treewright.formats.pml.creating import create_files, scheme_for
from treewright.formats.pml.extending import can_extend, layers_like
from treewright.formats.pml.layers import candidates
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.relocating import relocate_layers
from treewright.formats.pml.writing import changed_layers, update_layers
from treewright.formats.source import Source
from treewright.treebank.scheme import Scheme, word_scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.tagsets import recognise

_HEAD = re.compile(r"<(\w+:)?head[\s>].*?<(\w+:)?schema[\s>]", re.DOTALL)
_NAMESPACE = re.compile(r"""xmlns=["']http://ufal.mff.cuni.cz/pdt/pml/["']""")
_REFFILE = re.compile(r"""<reffile\s[^>]*href\s*=\s*["']([^"']+)""")
_TREES = re.compile(r"<(\w+:)?(children|governs|constituents)[\s>]|<s[\s>]")


class Pml(Format):
    """The Prague Markup Language, read and written as its schema directs."""

    name = "pml"
    title = "PML"
    suffixes = (".pml", ".a", ".t", ".m", ".treex")
    is_xml = True
    has_schemas = True
    has_free_roles = True

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        if not sample.xml_root:
            return Evidence.NONE
        if sample.xml_root == "pml_schema":
            raise NotATreebank(sample.path, "this is a PML schema; open a file that uses it", 1)
        if _HEAD.search(sample.text, 0, 8000):
            return Evidence.SIGNATURE
        return Evidence.LAYOUT if _NAMESPACE.search(sample.text, 0, 2000) else Evidence.NONE

    @classmethod
    def included_files(cls, source: Source) -> list[str]:
        text = source.text().content
        if not _TREES.search(text):
            return []
        hrefs = _REFFILE.findall(text, 0, 8000)
        return [source.locate(name) for href in hrefs for name in candidates(href, source.name)]

    def relocate(self, source: Source, files: dict[str, bytes], target: Path) -> Relocation:
        return relocate_layers(source, files, target)

    def read(self, source: Source) -> Document:
        reading = LayerReader(source)
        schemes = tuple(recognise(scheme, reading.sentences) for scheme in reading.schemes)
        spans = [Span(0, 0, site.trees[0].top.element.line) for site in reading.sites]
        return Document(
            source.path, source.name, self.name, source.options, source.files,
            schemes, reading.sentences, spans, source.problems,
        )  # fmt: skip

    def rewrite(
        self, document: Document, sentences: Sequence[Sentence], verbatim: bool
    ) -> dict[str, str]:
        if verbatim and list(sentences) == document.sentences:
            return {}
        reading = LayerReader(Source.of(document))
        update_layers(reading, document.sentences, sentences, self.losses, verbatim=verbatim)
        return changed_layers(reading)

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return scheme_for(scheme)

    def create(self, name: str, sentences: Sequence[Sentence], scheme: Scheme) -> dict[str, str]:
        return create_files(name, sentences, scheme, self.losses)

    def create_like(
        self, model: Document, path: Path, sentences: Sequence[Sentence]
    ) -> dict[str, str]:
        reading = LayerReader(Source.of(model))
        if can_extend(reading):
            return layers_like(reading, path, sentences)
        scheme = word_scheme(model.schemes)
        target = scheme_for(scheme)
        bare = convert_sentences(sentences, scheme, target, self.losses, Pml)
        return self.create(path.name, bare, target)

    def file_with_words(self, document: Document) -> str:
        words = word_scheme(document.schemes).tree
        trees = LayerReader(Source.of(document)).sites[0].trees
        return next((tree.top.layer.name for tree in trees if tree.name == words), document.name)

    def check(self, document: Document) -> Iterable[Problem]:
        source = Source.of(document)
        for layer in list(LayerReader(source).layers.values()):
            for line, message in check_layer(layer):
                yield Problem(source.locate(layer.name), line, message)
