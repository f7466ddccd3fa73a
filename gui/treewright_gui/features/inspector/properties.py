"""The rows of the inspector: a node's values as its scheme declares them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from treewright.treebank.edits import why_not_set
from treewright.treebank.scheme import Attribute, Role, split_tag, without_indices
from treewright.treebank.sentence import Node, Origin
from treewright.treebank.view import TreeView

_ORDER = (
    Role.LEMMA,
    Role.CATEGORY,
    Role.RELATION,
    Role.SENSE,
    Role.TAG,
    Role.FINE_TAG,
    Role.MORPHOLOGY,
)


class Property(NamedTuple):
    """One row of the inspector.

    `part` names a position or feature inside the attribute. `depth` is for nesting.
    """

    title: str
    value: str
    attribute: str = ""
    part: str = ""
    depth: int = 0
    description: str = ""
    origin: Origin = Origin.IMPORTED


def properties(view: TreeView, node: Node) -> Iterator[Property]:
    """The attributes with a role first, then the others under their PML groups."""
    scheme = view.scheme
    with_role = [scheme.roles[role] for role in _ORDER if role in scheme.roles]
    token = view.token(node)
    further = [
        name for name in (*(token.attributes if token else ()), *node.attributes) if "[" in name
    ]
    declared = [a.name for a in scheme.attributes if a.name not in with_role]
    paths = [
        path
        for name in declared
        for path in (name, *(f for f in further if without_indices(f) == name))
    ]
    paths += [path for path in further if path not in paths]
    paths.sort(key=lambda path: not view.get(node, path))  # what is filled comes first
    groups: list[str] = []
    for name in (*with_role, *_grouped(paths)):
        attribute = scheme.attribute(name)
        if attribute is None or name[0] == "#" or why_not_set(view, node, name, ""):
            continue
        *above, last = name.split("/") if name not in with_role else [str(scheme.role_of(name))]
        for depth, group in enumerate(above):
            if groups[: depth + 1] != above[: depth + 1]:
                yield Property(group, "", depth=depth)
        groups = above
        value = view.get(node, name)
        description = attribute.values.get(value) or attribute.values.get(
            value.partition(":")[0], ""
        )
        yield Property(last, value, name, "", len(above), description, view.origin(node, name))
        for part in _parts(attribute, name, value, len(above) + 1):
            yield part._replace(origin=view.origin(node, name))


def _grouped(paths: list[str]) -> list[str]:
    """The paths in the schema's order, but with each group in one piece."""
    first: dict[str, int] = {}

    def key(path: str) -> list[int]:
        steps = path.split("/")
        return [first.setdefault("/".join(steps[: n + 1]), len(first)) for n in range(len(steps))]

    return sorted(paths, key=key)


def _parts(attribute: Attribute, name: str, value: str, depth: int) -> Iterator[Property]:
    if attribute.positions and len(value) in (0, len(attribute.positions)):
        for position, letter in zip(
            attribute.positions, value or "-" * len(attribute.positions), strict=True
        ):
            yield Property(
                position.name, letter, name, position.name, depth, position.values.get(letter, "")
            )
    elif attribute.features or "=" in value:
        given = split_tag(value, None) if "=" in value else {}
        known = {feature.name: feature.values for feature in attribute.features}
        for feature in dict.fromkeys((*given, *known)):
            text = given.get(feature, "")
            yield Property(
                feature, text, name, feature, depth, known.get(feature, {}).get(text, "")
            )


def part_values(attribute: Attribute, part: str) -> dict[str, str]:
    found = next(
        (f.values for f in (*attribute.positions, *attribute.features) if f.name == part), {}
    )
    return {"-": "does not apply", **found} if attribute.positions else found


def with_part(attribute: Attribute, value: str, part: str, new: str) -> str:
    """The whole tag with one position or feature changed."""
    if attribute.positions:
        letters = list(value or "-" * len(attribute.positions))
        letters[[position.name for position in attribute.positions].index(part)] = new[:1] or "-"
        return "".join(letters)
    features = (split_tag(value, None) if "=" in value else {}) | {part: new}
    return "|".join(
        f"{name}={features[name]}" for name in sorted(features, key=str.lower) if features[name]
    )
