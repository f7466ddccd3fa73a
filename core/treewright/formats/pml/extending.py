"""A new PML document in the schemas of another, with the same layers."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Collection, Sequence
from pathlib import Path
from urllib.parse import quote

from msgspec.structs import replace

from treewright.formats.decoding import redeclare
from treewright.formats.document import Losses
from treewright.formats.pml.declarations import MARKERS, Type
from treewright.formats.pml.layers import LayerFile
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.writing import update_layers
from treewright.formats.source import stem_of
from treewright.formats.xml import Element, xml_name
from treewright.treebank.renaming import with_ids
from treewright.treebank.sentence import ELEMENT, Sentence


def can_extend(reading: LayerReader) -> bool:
    """Whether the file has a plain list of trees over words, and not bundles of them."""
    schemes = reading.schemes
    is_listed = reading.sites[0].trees[0].container is not None
    return is_listed and len(schemes) == 1 and schemes[0].has_words


def layers_like(reading: LayerReader, path: Path, sentences: Sequence[Sentence]) -> dict[str, str]:
    """The text of each layer of a document at `path`, with these bare words in place of the old."""
    old = {element for layer in reading.layers.values() for element in layer.xml.root.walk()}
    model = next(sentence for sentence in reading.sentences if sentence.words)
    new = [_like(model, sentence) for sentence in sentences]
    update_layers(reading, reading.sentences, new, Losses(), verbatim=True)
    stem = stem_of(path)
    names = {reading.main.name: path.name}
    for name, layer in reading.layers.items():
        if name not in names and not old.issuperset(layer.xml.root.walk()):
            names[name] = _layer_name(posixpath.basename(name), stem, names.values())
    texts = {}
    for name, new_name in names.items():
        layer = reading.layers[name]
        _prune(layer.xml.root, layer.schema.root.type, old, xml_name(stem))
        _refer_from(layer, path.parent, names)
        texts[new_name] = redeclare(layer.xml.serialise(), "utf-8")
    return texts


def _like(model: Sentence, sentence: Sentence) -> Sentence:
    """The sentence with ids for its words, and its forms wherever the model repeats a form."""
    word = model.words[0]
    copies = [
        name
        for name in word.attributes
        if posixpath.basename(name) in ("token", "form") and word.attributes[name] == word.form
    ]
    tree = sentence.trees[0]
    kind = {k: v for k, v in model.trees[0].node(word.id).attributes.items() if k == ELEMENT}
    sentence = replace(
        sentence,
        tokens=tuple(replace(t, attributes=dict.fromkeys(copies, t.form)) for t in sentence.tokens),
        trees=(tree.with_nodes(replace(node, attributes=kind) for node in tree.nodes),),
    )
    return with_ids(sentence, {t.id: xml_name(f"{sentence.id}w{t.id}") for t in sentence.tokens})


def _layer_name(old: str, stem: str, taken: Collection[str]) -> str:
    name = stem + old[len(stem_of(Path(old))) :]
    return f"{stem}-{old}" if name in taken else name


def _prune(element: Element, of: Type, old: set[Element], stem: str) -> None:
    """Remove what the model said of its own text, as far as the schema lets it go."""
    for name in element.attributes:
        if name.endswith("id"):
            element.set(name, stem if name != "id" else f"{element.name}-{stem}")
    for child in list(element.children):
        if child not in old or child.name == "head":
            continue
        child_type, is_required = _declared(of, child.name)
        if child_type and (is_required or not old.issuperset(child.walk())):
            _prune(child, child_type, old, stem)
        elif old.issuperset(child.walk()):
            child.detach()


def _declared(of: Type | None, name: str) -> tuple[Type | None, bool]:
    """The type of a child element, and whether it is required."""
    while of:
        if MARKERS.get(of.kind) == name:
            return of.inner, False
        if member := of.members.get(name):
            return member.type, member.required
        of = of.content
    return None, False


def _refer_from(layer: LayerFile, folder: Path, names: dict[str, str]) -> None:
    """Let a layer's head name the new layers, and find the schema and lexicons from `folder`."""
    targets = [(layer.reffiles[i], other.name) for i, other in layer.opened_companions().items()]
    if layer.schema_element and layer.schema_file:
        targets.append((layer.schema_element, layer.schema_file))
    has_moved = folder != Path(layer.source.locate(layer.name)).parent
    for element, old in targets:
        if old in names:
            element.set("href", quote(names[old]))
        elif has_moved and not os.path.isabs(old):
            href = Path(os.path.relpath(layer.source.locate(old), folder)).as_posix()
            element.set("href", quote(href))
