"""What a kind of tree may hold, and which attribute plays which role."""

from __future__ import annotations

import re
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from treewright.treebank.sentence import PARENT, Layer


class Kind(StrEnum):
    """The kind of a tree: dependency or constituency (phrase structure)."""

    DEPENDENCY = "dependency"  # any node may have children; hybrid trees too
    PHRASE = "phrase"  # only nodes without a token have children


class Role(StrEnum):
    """What an attribute is for, whatever a format calls it."""

    FORM = "form"
    LEMMA = "lemma"
    TAG = "tag"
    FINE_TAG = "fine tag"
    MORPHOLOGY = "morphology"
    RELATION = "relation"
    CATEGORY = "category"
    SENSE = "sense"


TAG_ROLES = (Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY)
LAYER_ROLES = {
    Layer.TAGS: (*TAG_ROLES, Role.LEMMA),
    Layer.SYNTAX: (Role.RELATION, Role.CATEGORY),
    Layer.SENSES: (Role.SENSE,),
}
_ROLE_LAYERS = {role: layer for layer, roles in LAYER_ROLES.items() for role in roles}
_INDEX = re.compile(r"\[\d+\]")


def without_indices(path: str) -> str:
    """`quot[2]/type` is declared as `quot/type`."""
    return _INDEX.sub("", path).lstrip("/") if "[" in path else path


class Feature(Struct, frozen=True, omit_defaults=True):
    """One morphological category: a position of a positional tag, or a `Name=Value` pair."""

    name: str
    values: dict[str, str] = {}


class Attribute(Struct, frozen=True, omit_defaults=True):
    """An attribute that a scheme declares for words or nodes, with the values that it may have."""

    name: str
    on_word: bool = False  # kept on the token, not the node
    values: dict[str, str] = {}  # each with its description
    closed: bool = False  # the file cannot hold any other value
    advisory: bool = False  # the list fits the data only in part, so it explains but does not judge
    closed_on: dict[str, tuple[str, ...]] = {}  # likewise, for single node types
    stand_off: bool = False  # the file has no room for it, so it is saved beside the file
    pattern: str = ""  # a regular expression that the file demands of values
    required: tuple[str, ...] = ()  # the node types that must have it
    positions: tuple[Feature, ...] = ()
    features: tuple[Feature, ...] = ()
    elements: tuple[str, ...] = ()  # the node types that have it; empty means all

    def allows(self, value: str, element: str = "") -> bool:
        if element in self.closed_on:
            return value in self.closed_on[element]
        if self.closed:
            return value in self.values
        return bool(re.fullmatch(self.pattern, value)) if self.pattern else "\n" not in value


class HeadRule(Struct, frozen=True, array_like=True):
    """Search a phrase's children from one side for each label prefix in turn."""

    from_right: bool
    labels: tuple[str, ...]


class Scheme(Struct, frozen=True, omit_defaults=True):
    """An annotation scheme: what a tree may hold, and which attribute plays which role."""

    tree: str
    kind: Kind
    attributes: tuple[Attribute, ...] = ()
    roles: dict[Role, str] = {}
    relation_flags: tuple[str, ...] = ()  # further parts of the relation, as PDT's `is_member`
    captions: tuple[str, ...] = ()  # what to show for a node without a word
    has_words: bool = True
    single_root: bool = False
    root_relation: str = ""
    link_kinds: tuple[str, ...] = ()
    single_links: tuple[str, ...] = ()  # the kinds that a node has one of at most
    link_labels: dict[str, str] = {}  # the attribute that declares them; "" for none at all
    empty_node: dict[str, str] | None = None  # what a new one starts with, if there can be any
    has_multiwords: bool = False
    keeps_spacing: bool = False  # the file can say that no space follows a word
    fixed_boundaries: bool = False  # sentences cannot be split or joined
    nesting: dict[str, tuple[str, ...]] = {}  # node type, or ROOT → the types of its children
    patterns: dict[str, str] = {}  # likewise → a regular expression over "type,type,"
    continuous: bool = False  # the file cannot hold crossing branches
    head_relations: tuple[str, ...] = ()
    head_rules: dict[str, tuple[HeadRule, ...]] = {}
    tagsets: tuple[str, ...] = ()  # the built-in schemes that the data follows
    guidelines: str = ""
    unannotated: tuple[str, ...] = ()  # the attributes, or `PARENT`, that the project leaves alone
    expected: tuple[str, ...] = ()  # an imported sentence with no value for one is unfinished

    def attribute(self, name: str) -> Attribute | None:
        declared = without_indices(name)
        for attribute in self.attributes:
            if attribute.name == declared:
                return attribute
        return None

    def attribute_for(self, role: Role) -> Attribute | None:
        return self.attribute(self.roles[role]) if role in self.roles else None

    def role_of(self, name: str) -> Role | None:
        return next((role for role, player in self.roles.items() if player == name), None)

    @property
    def relation_names(self) -> tuple[str, ...]:
        if Role.RELATION not in self.roles:
            return ()
        return (self.roles[Role.RELATION], *self.relation_flags)

    def names_in(self, layer: Layer) -> tuple[str, ...]:
        names = tuple(self.roles[role] for role in LAYER_ROLES[layer] if role in self.roles)
        return names + self.relation_flags if layer is Layer.SYNTAX else names

    def annotated_in(self, layer: Layer) -> list[str]:
        """The layer's attributes that the project annotates."""
        return [name for name in self.names_in(layer) if name not in self.unannotated]

    def annotates(self, layer: Layer) -> bool:
        if layer is Layer.SYNTAX:
            return PARENT not in self.unannotated
        return bool(self.annotated_in(layer))

    @property
    def layers(self) -> list[Layer]:
        """The layers that the project annotates."""
        return [layer for layer in Layer if self.annotates(layer)]

    def layer_of(self, name: str) -> Layer | None:
        for role, player in self.roles.items():
            if player == name and role in _ROLE_LAYERS:
                return _ROLE_LAYERS[role]
        return Layer.SYNTAX if name in self.relation_flags else None

    def with_attribute(self, attribute: Attribute) -> Scheme:
        if self.attribute(attribute.name) is None:
            return replace(self, attributes=(*self.attributes, attribute))
        kept = (attribute if old.name == attribute.name else old for old in self.attributes)
        return replace(self, attributes=tuple(kept))


def word_scheme(schemes: tuple[Scheme, ...]) -> Scheme:
    """The first tree that has the words: for a tectogrammatical file, the analytical one."""
    return next((scheme for scheme in schemes if scheme.has_words), schemes[0])


def split_tag(value: str, attribute: Attribute | None) -> dict[str, str]:
    """The morphological categories inside a positional, `Name=Value` or dotted tag."""
    if attribute and attribute.positions and len(value) == len(attribute.positions):
        pairs = zip(attribute.positions, value, strict=True)
        return {position.name: letter for position, letter in pairs if letter != "-"}
    if "=" in value:
        return dict(pair.partition("=")[::2] for pair in value.split("|"))
    pieces = [piece for piece in re.split(r"[.|,()+]", value) if piece]
    return dict.fromkeys(pieces, "") if len(pieces) > 1 else {}
