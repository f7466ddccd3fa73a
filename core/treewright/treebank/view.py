"""One tree of a sentence, indexed for questions and read through its scheme."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    ELEMENT,
    ROOT,
    EmptyNode,
    Node,
    Origin,
    Sentence,
    Token,
    origin_of,
)

_BRACKET_NAMES = frozenset(["-LSB-", "-RSB-", "-LCB-", "-RCB-"])


class TreeView:
    """Every walk here is iterative and ends on a tree with cycles."""

    def __init__(self, sentence: Sentence, scheme: Scheme) -> None:
        self.sentence = sentence
        self.scheme = scheme
        self.tree = sentence.tree(scheme.tree)
        self.nodes = {node.id: node for node in self.tree.nodes}
        self.tokens: dict[str | None, Token] = {token.id: token for token in sentence.tokens}

    def token(self, node: Node) -> Token | None:
        return self.tokens.get(node.token)

    def is_empty(self, node: Node) -> bool:
        return type(self.tokens.get(node.token)) is EmptyNode

    def is_phrase(self, node: Node) -> bool:
        return node.token is None and self.scheme.kind is Kind.PHRASE

    def holder(self, node: Node, name: str) -> Token | Node:
        """The token or the node, whichever keeps this attribute."""
        token = self.tokens.get(node.token)
        if token is None or name in node.attributes:
            return node
        if name in token.attributes:
            return token
        attribute = self.scheme.attribute(name)
        return token if attribute and attribute.on_word else node

    def get(self, node: Node, name: str) -> str:
        value = node.attributes.get(name)
        if value is None and (token := self.tokens.get(node.token)):
            return token.attributes.get(name, "")
        return value or ""

    def column(self, nodes: Iterable[Node], name: str) -> list[str]:
        """`get` for many nodes, several times as fast."""
        tokens = self.tokens
        values = []
        for node in nodes:
            if name in node.attributes:
                values.append(node.attributes[name])
            elif node.token in tokens:
                values.append(tokens[node.token].attributes.get(name, ""))
            else:
                values.append("")
        return values

    def value(self, node: Node, role: Role) -> str:
        name = self.scheme.roles.get(role)
        return self.get(node, name) if name else ""

    def origin(self, node: Node, name: str) -> Origin:
        return origin_of(self.holder(node, name), name)

    def form(self, node: Node) -> str:
        """The word, or what stands for it on a node that has none."""
        if token := self.tokens.get(node.token):
            return token.form
        names = (self.scheme.roles.get(Role.CATEGORY, ""), *self.scheme.captions, ELEMENT)
        return next((node.attributes[name] for name in names if name in node.attributes), "")

    def relation(self, node: Node) -> str:
        """The whole relation: `Sb+is_member` where a flag is set."""
        flags = [f for f in self.scheme.relation_flags if node.attributes.get(f, "0") != "0"]
        label = self.value(node, Role.RELATION)
        return "+".join([label, *flags]) if flags and label else label

    @cached_property
    def terminals(self) -> list[Node]:
        """The units of annotation in order: words, and a dependency tree's wordless nodes."""
        left_out: set[str | None] = {t.id for t in self.sentence.tokens if type(t) is EmptyNode}
        if self.scheme.kind is Kind.PHRASE:
            left_out.add(None)
        return [node for node in self.tree.nodes if node.token not in left_out]

    @cached_property
    def forms(self) -> list[str]:
        tokens = self.tokens
        return [tokens[n.token].form if n.token in tokens else self.form(n) for n in self.terminals]

    @cached_property
    def phrases(self) -> list[Node]:
        return [node for node in self.tree.nodes if self.is_phrase(node)]

    @cached_property
    def children(self) -> dict[str | None, list[Node]]:
        """Children by parent id; `ROOT` and `None` (undecided) are keys too."""
        children: dict[str | None, list[Node]] = {ROOT: [], None: []}
        children.update((node_id, []) for node_id in self.nodes)
        for node in self.tree.nodes:
            children[node.parent if node.parent in children else None].append(node)
        return children

    def ancestors(self, node_id: str | None) -> list[str]:
        """From the parent upwards, without the root."""
        found: dict[str, None] = {}
        node = self.nodes.get(node_id or "")
        while node and (node := self.nodes.get(node.parent or "")) and node.id not in found:
            found[node.id] = None
        return list(found)

    def subtree(self, node_id: str) -> list[Node]:
        """The node and all below it, parents first."""
        found = [self.nodes[node_id]]
        for node in found:
            found.extend(child for child in self.children[node.id] if child.id != node_id)
        return found

    @cached_property
    def top_down(self) -> list[Node]:
        """Every node that no cycle cuts off, parents first."""
        found = self.children[ROOT] + self.children[None]
        for node in found:
            found.extend(self.children[node.id])
        return found

    @cached_property
    def cycles(self) -> list[list[str]]:
        if len(self.top_down) == len(self.nodes):
            return []
        seen = {node.id for node in self.top_down}
        cycles = []
        for node in self.tree.nodes:
            if node.id not in seen and node.id in (above := self.ancestors(node.id)):
                cycles.append(above)
                seen.update(above)
        return cycles

    @cached_property
    def spans(self) -> dict[str, int]:
        """Each node's tokens as a bit set over the positions in `sentence.tokens`."""
        position = {token.id: index for index, token in enumerate(self.sentence.tokens)}
        spans = {
            n.id: 1 << position[n.token] if n.token in position else 0 for n in self.tree.nodes
        }
        if self.cycles:
            own = dict(spans)
            for node_id, bit in own.items():
                for ancestor in self.ancestors(node_id):
                    spans[ancestor] |= bit
            return spans
        for node in reversed(self.top_down):
            if node.parent in spans:
                spans[node.parent] |= spans[node.id]
        return spans

    def start(self, node: Node) -> int:
        """The position of the node's first token; past the end where it has none."""
        span = self.spans[node.id]
        return (span & -span).bit_length() - 1 if span else len(self.tokens)

    def ordered_children(self, node_id: str | None) -> list[Node]:
        if self.scheme.kind is Kind.PHRASE:
            return sorted(self.children[node_id], key=self.start)
        return self.children[node_id]

    def name(self, node_id: str) -> str:
        """How a message speaks of a node."""
        if node_id == ROOT:
            return "the root"
        form = self.form(self.nodes[node_id])
        return f"“{form}”" if form else "the unlabelled node"


def is_punctuation(form: str) -> bool:
    """Judged by the form alone, so that it holds for any tagset."""
    return form in _BRACKET_NAMES or (bool(form) and not any(map(str.isalnum, form)))
