"""Built-in tagsets: descriptions and rules for data that turns out to follow one."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from typing import Any

from msgspec.structs import replace

from treewright.resources import resource
from treewright.treebank.scheme import Feature, HeadRule, Role, Scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

_SAMPLE = 100
_ENOUGH = 0.8
_NEARLY_ALL = 0.99


@cache
def tagsets() -> dict[str, dict[str, Any]]:
    files = sorted(resource("schemes").glob("*.toml"))
    return {file.stem: tomllib.loads(file.read_text("utf-8")) for file in files}


def recognise(scheme: Scheme, sentences: Sequence[Sentence]) -> Scheme:
    """Add each built-in list that covers most of the values that an attribute has."""
    step = max(1, len(sentences) // _SAMPLE)
    views = [TreeView(sentence, scheme) for sentence in sentences[::step]]
    for role, name in scheme.roles.items():
        found = [value for v in views for node in v.tree.nodes if (value := v.get(node, name))]
        if not found:
            continue
        section = "tag" if role is Role.FINE_TAG else str(role)
        shares = {
            tagset: _coverage(table[section], found)
            for tagset, table in tagsets().items()
            if section in table
        }
        best = max(shares, key=shares.__getitem__, default=None)
        if best and shares[best] >= _ENOUGH:
            declared = (attribute := scheme.attribute(name)) and attribute.values
            scheme = _describe(scheme, role, best, tagsets()[best][section])
            if (
                shares[best] < _NEARLY_ALL
                and not declared
                and (attribute := scheme.attribute(name))
            ):
                scheme = scheme.with_attribute(replace(attribute, advisory=True))
    return scheme


def adopt(scheme: Scheme, tagset: str) -> Scheme:
    """Give the scheme every list of a built-in tagset, for data that is still bare."""
    for role in scheme.roles:
        if role in tagsets()[tagset]:
            scheme = _describe(scheme, role, tagset, tagsets()[tagset][role])
    return scheme


def _coverage(section: dict[str, Any], found: list[str]) -> float:
    if "pattern" in section:
        pattern = re.compile(section["pattern"])
        return sum(pattern.fullmatch(value) is not None for value in found) / len(found)
    return sum(
        value.partition(":")[0] in section["values"] or value in section["values"]
        for value in found
    ) / len(found)


def _describe(scheme: Scheme, role: Role, tagset: str, section: dict[str, Any]) -> Scheme:
    attribute = scheme.attribute_for(role)
    if attribute is None:
        return scheme
    known = section.get("values", {})
    # A list that the file itself declares stays the authority; ours only explains it.
    values = {v: text or known.get(v, "") for v, text in attribute.values.items()} or known
    attribute = replace(
        attribute,
        values=values,
        positions=tuple(Feature(*item) for item in section.get("positions", {}).items()),
        features=tuple(Feature(*item) for item in section.get("features", {}).items()),
    )
    rules = {
        category: tuple(
            HeadRule(rule[0] == "<", tuple(rule[1:].split()) or ("",)) for rule in texts
        )
        for category, texts in section.get("heads", {}).items()
    }
    return replace(
        scheme.with_attribute(attribute),
        single_root=scheme.single_root or section.get("single_root", False),
        root_relation=section.get("root_relation", scheme.root_relation),
        head_relations=tuple(section.get("head_relations", scheme.head_relations)),
        head_rules=rules or scheme.head_rules,
        tagsets=tuple(dict.fromkeys((*scheme.tagsets, tagset))),
        guidelines=scheme.guidelines or tagsets()[tagset].get("guidelines", ""),
    )
