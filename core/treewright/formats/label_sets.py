"""Schemes for text without trees, made from a built-in set of labels."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.formats.conll import ConllU
from treewright.formats.export import Export
from treewright.formats.tagged import bare_scheme
from treewright.treebank.annotated import annotated_names, annotating, with_layers_of
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.tagsets import adopt, tagsets


def scheme_for_text(tagset: str, old: Scheme) -> Scheme:
    """All that a treebank with these labels can hold. It annotates trees, and what `old` did."""
    structure = tagsets()[tagset]["structure"]
    has_fine_tags = structure.get("fine_tags", False) or Role.FINE_TAG in old.roles
    scheme = bare_scheme(Kind(structure["kind"]), has_fine_tags)
    flags = structure.get("relation_flags", [])
    further = [
        *(Attribute(name, on_word=True) for name in structure.get("word_attributes", ())),
        *(Attribute(name) for name in structure.get("node_attributes", ())),
        *(Attribute(flag, values={"0": "", "1": ""}, closed=True) for flag in flags),
    ]
    scheme = replace(
        scheme,
        attributes=(*scheme.attributes, *further),
        relation_flags=tuple(flags),
        link_kinds=tuple(structure.get("link_kinds", ())),
        empty_node=structure.get("empty_node"),
        has_multiwords=structure.get("multiwords", False),
        continuous=structure.get("continuous", False),
    )
    scheme = with_layers_of(adopt(scheme, tagset), [old])
    if scheme.annotates(Layer.SYNTAX):
        return scheme
    names = [*annotated_names(scheme), PARENT, scheme.roles[Role.RELATION]]
    return annotating(scheme, names, scheme.expected)


def export_format(scheme: Scheme) -> str:
    """The format that holds all of what is annotated on a text with this scheme."""
    for tagset in reversed(scheme.tagsets):
        structure = tagsets().get(tagset, {}).get("structure", {})
        if structure.get("kind") == scheme.kind:
            return str(structure["export_as"])
    return Export.name if scheme.kind is Kind.PHRASE else ConllU.name
