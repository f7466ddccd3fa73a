"""Taking another parser's output for a sentence as its proposal."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.proposals.filling import ProposalBuilder, settled
from treewright.treebank.draft import fresh_id
from treewright.treebank.scheme import LAYER_ROLES, Kind, Role
from treewright.treebank.sentence import EXISTENCE, PARENT, ROOT, Layer, Node, Origin, Sentence
from treewright.treebank.view import TreeView


def apply_external_parse(view: TreeView, other: TreeView, layer: Layer) -> Sentence:
    """Fill the layer's blanks from `other`, which has the same words, where that fits."""
    filling = ProposalBuilder(view, None)
    ids = {b.id: a.id for a, b in zip(view.terminals, other.terminals, strict=True)}
    pairs = list(zip(view.terminals, other.terminals, strict=True))
    if layer is not Layer.SYNTAX:
        for role in (role for role in LAYER_ROLES[layer] if role in view.scheme.roles):
            blanks = [
                pair
                for pair, v in zip(pairs, settled(view, view.terminals, role, True), strict=True)
                if v is None
            ]
            filling.fill(
                view.scheme.roles[role],
                [a for a, _ in blanks],
                [other.value(b, role) for _, b in blanks],
            )
    elif view.scheme.kind is other.scheme.kind is Kind.PHRASE:
        return _with_phrases(view, other, ids)
    elif view.scheme.kind is other.scheme.kind:
        heads = {node.id: node.parent for node in view.terminals}
        known = settled(view, view.terminals, Role.RELATION, False)
        for (node, theirs), relation in zip(pairs, known, strict=True):
            head = above = ids.get(theirs.parent or "", ROOT if theirs.parent == ROOT else None)
            for _ in heads:  # bounded, since a file's tree may have a cycle
                if above == node.id:
                    break
                above = heads.get(above or "")
            is_second_root = head == ROOT and view.scheme.single_root and ROOT in heads.values()
            if head and node.parent is None and above != node.id and not is_second_root:
                heads[node.id] = head
                filling.attach(node, head)
            if head and heads[node.id] == head and relation is None:
                filling.fill_relations([node], [other.relation(theirs)])
    return filling.sentence()


def _with_phrases(view: TreeView, other: TreeView, ids: dict[str, str]) -> Sentence:
    """The sentence with the other's phrases as a proposal.

    That is only for bare words. Once the annotator has built something, our own model goes on.
    """
    if other.cycles or any(node.parent or node.token is None for node in view.tree.nodes):
        return view.sentence
    above = {phrase for word in other.terminals for phrase in other.ancestors(word.id)}
    ids |= {phrase.id: fresh_id() for phrase in other.phrases if phrase.id in above}
    nodes = dict(view.nodes)
    for theirs in (other.nodes[node_id] for node_id in ids):
        node = nodes.get(ids[theirs.id]) or Node(
            ids[theirs.id], origins={EXISTENCE: Origin.PROPOSED}
        )
        roles = (role for role in (Role.CATEGORY, Role.RELATION) if role in view.scheme.roles)
        values = {
            view.scheme.roles[r]: v
            for r in roles
            if (v := other.value(theirs, r)) and not view.value(node, r)
        }
        origins = {**(node.origins or {}), **dict.fromkeys([PARENT, *values], Origin.PROPOSED)}
        nodes[node.id] = replace(
            node,
            parent=ids.get(theirs.parent or "", ROOT),
            attributes=node.attributes | values,
            origins=origins,
        )
    return view.sentence.with_tree(view.tree.with_nodes(nodes.values()))
