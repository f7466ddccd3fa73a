"""Carrying a project's changes to its schemes over to those of a changed file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from treewright.carrying.rows import three_way
from treewright.treebank.annotated import with_layers_of
from treewright.treebank.scheme import Scheme

StructT = TypeVar("StructT", bound=Struct)


def carried_schemes(
    base: Sequence[Scheme], ours: Sequence[Scheme], theirs: Sequence[Scheme]
) -> tuple[Scheme, ...]:
    """Their schemes, with all that we changed in those of the `base`."""
    old, own = ({scheme.tree: scheme for scheme in side} for side in (base, ours))
    schemes = []
    for scheme in theirs:
        if scheme.tree in old and scheme.tree in own:
            scheme = _carried(old[scheme.tree], own[scheme.tree], scheme)
        schemes.append(scheme)
    return tuple(schemes)


def _carried(base: Scheme, ours: Scheme, theirs: Scheme) -> Scheme:
    if base == theirs:
        return ours
    attributes = []
    for name in dict.fromkeys(each.name for each in (*ours.attributes, *theirs.attributes)):
        old, own, new = (scheme.attribute(name) for scheme in (base, ours, theirs))
        attribute = _by_field(old, own, new) if old and own and new else three_way(old, own, new)
        if attribute:
            attributes.append(attribute)
    merged = replace(_by_field(base, ours, theirs), attributes=tuple(attributes))
    return merged if merged.roles == ours.roles else with_layers_of(merged, [ours])


def _by_field(base: StructT, ours: StructT, theirs: StructT) -> StructT:
    old, own, new = map(asdict, (base, ours, theirs))
    return replace(ours, **{name: three_way(old[name], own[name], new[name]) for name in own})
