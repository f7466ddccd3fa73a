"""The features that a TIGER-XML corpus declares, or uses without declaring."""

from __future__ import annotations

import re
from collections.abc import Sequence

from treewright.formats.xml import Element, escape
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import SECONDARY, Sentence

TREE = "phrases"
BLANK = "--"
VIRTUAL_ROOT = "VROOT"
_ROLES = {
    Role.FORM: ("word", "form", "token", "orth"),
    Role.LEMMA: ("lemma",),
    Role.TAG: ("pos", "tag", "postag", "pt"),
    Role.MORPHOLOGY: ("morph", "feats", "msd"),
    Role.SENSE: ("sense",),
    Role.CATEGORY: ("cat", "category"),
}


def declared_features(corpus: Element) -> dict[str, Attribute]:
    features = {}
    for element in corpus.walk():
        if (
            element.name in ("feature", "edgelabel")
            and element.parent
            and element.parent.name == "annotation"
        ):
            name = element.attributes.get("name", "") if element.name == "feature" else "edge"
            values = {v.attributes.get("name", BLANK): v.value for v in element.find_all("value")}
            values.pop(BLANK, None)
            features[name] = Attribute(name, element.attributes.get("domain") == "T", values)
    return features


def tiger_scheme(declared: dict[str, Attribute], text: str) -> Scheme:
    attributes = dict(declared)
    for element, tag in re.findall(r"<(t|nt)(\s[^<>]*)>", text[:1_000_000])[:2000]:
        for name in re.findall(r"""([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""", tag):
            attributes.setdefault(name, Attribute(name, on_word=element == "t"))
    attributes.pop("id", None)
    roles = {Role.RELATION: "edge"}
    for role, names in _ROLES.items():
        roles[role] = next((name for name in names if name in attributes), names[0])
    attributes.setdefault("sense", Attribute("sense", True, stand_off=bool(declared)))
    for role, name in roles.items():
        attributes.setdefault(name, Attribute(name, role not in (Role.CATEGORY, Role.RELATION)))
    del attributes[roles[Role.FORM]]
    return Scheme(
        TREE, Kind.PHRASE, tuple(attributes.values()), roles,
        link_kinds=(SECONDARY,), head_relations=("HD", "hd"),
    )  # fmt: skip


def write_head(features: frozenset[str], sentences: Sequence[Sentence]) -> str:
    def listing(tag: str, opening: str, values: set[str]) -> list[str]:
        quoted = (escape(value or BLANK, '"') for value in sorted(values | {""}))
        return [f"  <{tag}{opening}>", *(f'   <value name="{v}"/>' for v in quoted), f"  </{tag}>"]

    nodes = [node for sentence in sentences for node in sentence.trees[0].nodes]
    lines = [f'  <feature name="{name}" domain="T"/>' for name in sorted(features - {"cat"})]
    categories = {node.attributes.get("cat", "") for node in nodes} | {VIRTUAL_ROOT}
    lines += listing("feature", ' name="cat" domain="NT"', categories)
    lines += listing("edgelabel", "", {node.attributes.get("edge", "") for node in nodes})
    lines += listing("secedgelabel", "", {k.label for s in sentences for k in s.links})
    return "\n".join(["<head>", " <annotation>", *lines, " </annotation>", "</head>", ""])
