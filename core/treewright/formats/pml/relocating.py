"""Naming the layers and schemas of a PML file that is copied elsewhere."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote, unquote

from treewright.formats.base import Relocation
from treewright.formats.decoding import unpack
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.writing import changed_layers
from treewright.formats.source import Source, read_bytes, stem_of


def relocate_layers(source: Source, files: dict[str, bytes], target: Path) -> Relocation:
    """Place the companions beside `target`. Each keeps its name unless that is taken."""
    inputs = {os.path.realpath(source.locate(name)) for name in files}
    stem = stem_of(target)
    names = {source.name: target.name}
    for name in (name for name in files if name != source.name):
        base = posixpath.basename(name)
        own = stem + "".join(Path(base).suffixes[-2 if base.endswith(".gz") else -1 :])
        is_layer = b"pml_schema" not in unpack(files[name], name)[:2000]
        for choice in (base, own if is_layer else f"{stem}-{base}", f"{target.name}-{base}"):
            there = target.parent / choice
            same = there.is_file() and read_bytes(str(there)) == files[name]
            ours = (choice != base or choice == own) and os.path.realpath(there) not in inputs
            if choice not in names.values() and (same or ours or not there.exists()):
                break
        names[name] = choice
    is_renamed = any(new != old for old, new in names.items() if old != source.name)
    return Relocation(names, _relinked(source, names) if is_renamed else {})


def _relinked(source: Source, names: Mapping[str, str]) -> dict[str, str]:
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
    return changed_layers(reading)
