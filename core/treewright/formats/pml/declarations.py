"""The data types of a PML schema, once imports, derivations and templates are resolved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from treewright.formats.xml import Element

_NAME = r"[^\W\d][\w.\-·]*"
PATTERNS = {
    "ID": _NAME,
    "NCName": _NAME,
    "PMLREF": f"({_NAME}#)?{_NAME}",
    "nonNegativeInteger": r"\+?\d+",
    "positiveInteger": r"\+?0*[1-9]\d*",
    "integer": r"[-+]?\d+",
    "int": r"[-+]?\d+",
    "boolean": "true|false|0|1",
    "decimal": r"[-+]?(\d+\.?\d*|\.\d+)",
}
ATOMS = ("cdata", "choice", "constant")
MARKERS = {"list": "LM", "alt": "AM"}
CONTENT = "#content"


@dataclass(eq=False)
class Type:
    """A data type of a PML schema.

    `kind` is the declaring element's name, or `knit` for a knitted reference.
    """

    kind: str
    role: str = ""
    members: dict[str, Member] = field(default_factory=dict)  # also attributes and elements
    content: Type | None = None
    values: tuple[str, ...] = ()
    format: str = ""
    pattern: str = ""
    mixed: bool = False

    @property
    def inner(self) -> Type:
        return self.content or ANY

    @cached_property
    def parts(self) -> list[Member]:
        """A node's own members, with those of the structure that a container wraps."""
        inner = self.content if self.kind == "container" else None
        wrapped = inner.inner if inner and inner.kind == "alt" else inner
        extra = wrapped.members.values() if wrapped and wrapped.kind == "structure" else ()
        return [*self.members.values(), *extra]

    def with_role(self, role: str) -> Member | None:
        return next((member for member in self.parts if member.has_role(role)), None)

    @cached_property
    def children(self) -> tuple[str, Type] | None:
        """The member that holds a node's children, and its type; no name if the node does."""
        if self.content and self.kind == "container" and self.content.role == "#CHILDNODES":
            return "", self.content
        member = self.with_role("#CHILDNODES")
        return (member.name, member.type) if member else None

    def node_types(self) -> Iterator[tuple[str, Type]]:
        """What a list or sequence of nodes may hold; list members have no name."""
        if self.kind in MARKERS:
            yield "", self.inner
        else:
            yield from ((m.name, m.type) for m in self.members.values() if m.has_role("#NODE"))


@dataclass(eq=False)
class Member:
    """A named part of a type, written as an element or as an XML attribute."""

    name: str
    type: Type
    role: str = ""
    required: bool = False
    as_attribute: bool = False

    def has_role(self, role: str) -> bool:
        return role in (self.role, self.type.role)

    @cached_property
    def step(self) -> str:
        """Its name in an attribute's path: knitted, `m.rf` is `m`."""
        knitted = "knit" in (self.type.kind, self.type.inner.kind)
        return self.name.removesuffix(".rf") if knitted else self.name

    @cached_property
    def is_structural(self) -> bool:
        """The tree itself expresses these; they are not attributes of its nodes."""
        inner = self.type.inner if self.type.kind in MARKERS else self.type
        roles = ("#CHILDNODES", "#ID", "#ORDER", "#NODE")
        return any(map(self.has_role, roles)) or inner.role == "#NODE"

    def text_in(self, element: Element) -> str | None:
        if self.as_attribute:
            return element.attributes.get(self.name)
        child = element.find(self.name)
        return child.value if child else None


ANY = Type("cdata", format="any")


@dataclass
class Schema:
    """A PML schema with its imports, derivations and templates resolved."""

    root: Member
    references: dict[str, str]  # how each named companion is read: dom, trees or pml
    inferred: bool = False


def items(element: Element, of: Type, own: tuple[str, ...] = ()) -> list[Element]:
    """The members of a list or alternative; a single one may stand without LM or AM.

    `own` names the attributes that belong to a container around the list.
    """
    if marked := element.find_all(MARKERS[of.kind]):
        return marked
    others = any(name not in own and not name.startswith("xmlns") for name in element.attributes)
    return [element] if others or element.children or element.text.strip() else []
