"""The Prague Markup Language, read and written as its schema directs."""

from __future__ import annotations

import posixpath
from collections.abc import Iterable, Mapping, Sequence
from urllib.parse import quote, unquote

from treewright.formats.base import Format
from treewright.formats.document import Document, Problem, Span
from treewright.formats.pml.checks import check_layer
from treewright.formats.pml.creating import create_files, scheme_for
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.writing import update_layers
from treewright.formats.source import Source
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.tagsets import recognise


class Pml(Format):
    name = "pml"
    title = "PML"
    suffixes = (".pml", ".a", ".t", ".m", ".treex")
    is_xml = True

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
        return _changed_layers(reading)

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return scheme_for(scheme)

    def create(self, name: str, sentences: Sequence[Sentence], scheme: Scheme) -> dict[str, str]:
        return create_files(name, sentences, scheme, self.losses)

    def check(self, document: Document) -> Iterable[Problem]:
        source = Source.of(document)
        for layer in list(LayerReader(source).layers.values()):
            for line, message in check_layer(layer):
                yield Problem(source.locate(layer.name), line, message)


def relink(source: Source, names: Mapping[str, str]) -> dict[str, str]:
    """The text of each layer whose references must change when files get these names."""
    reading = LayerReader(source)
    for layer in reading.layers.values():
        targets = [
            (layer.reffiles[i], other.name) for i, other in layer.opened_companions().items()
        ]
        if layer.schema_element and layer.schema_file:
            targets.append((layer.schema_element, layer.schema_file))
        for element, old in targets:
            href = unquote(element.attributes["href"])
            moved = posixpath.dirname(href) not in ("", ".")
            if moved or names[old] != posixpath.basename(old):
                element.set("href", quote(names[old]))
    return _changed_layers(reading)


def _changed_layers(reading: LayerReader) -> dict[str, str]:
    return {
        n: layer.xml.serialise() for n, layer in reading.layers.items() if layer.xml.root.changed
    }
