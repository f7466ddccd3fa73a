"""A tree as a networkx graph, or as a picture for a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from msgspec.structs import replace

from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT
from treewright.treebank.view import TreeView

if TYPE_CHECKING:
    import networkx

_VALUES = (Role.LEMMA, Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.CATEGORY, Role.SENSE)


def as_graph(view: TreeView, *, links: bool) -> networkx.DiGraph[str]:
    """Nodes carry the values that `Node` has. Edges carry their `relation` and `kind`."""
    import networkx

    graph: networkx.DiGraph[str] = networkx.MultiDiGraph() if links else networkx.DiGraph()
    graph.add_node(ROOT, form="", **{role.name.lower(): "" for role in _VALUES})
    for node in view.tree.nodes:
        values = {role.name.lower(): view.value(node, role) for role in _VALUES}
        graph.add_node(node.id, form="" if view.is_phrase(node) else view.form(node), **values)
    for node in view.tree.nodes:
        if node.parent is not None and node.parent in graph:
            relation = view.value(node, Role.RELATION)
            graph.add_edge(node.parent, node.id, relation=relation, kind="tree")
    if links:
        for link in view.sentence.links:
            if not link.sentence and link.source in graph and link.target in graph:
                graph.add_edge(link.target, link.source, relation=link.label, kind=link.kind)
    return graph


def as_picture(view: TreeView) -> str:
    """The tree as an SVG element."""
    from treewright.drawing.geometry import DrawingOptions, Shape
    from treewright.drawing.layout import lay_out
    from treewright.drawing.svg import as_svg

    document = as_svg(lay_out(view, DrawingOptions(Shape.TREE, placeholders=False)))
    return document[document.index("<svg") :]


def subtree_view(view: TreeView, top: str) -> TreeView:
    """A tree of only this node and those below it."""
    inside = {node.id for node in view.subtree(top)}
    nodes = [
        replace(node, parent=ROOT) if node.id == top else node
        for node in view.tree.nodes
        if node.id in inside
    ]
    words = {node.token for node in nodes}
    sentence = replace(
        view.sentence,
        tokens=tuple(token for token in view.sentence.tokens if token.id in words),
        trees=(view.tree.with_nodes(nodes),),
        multiwords=(),
        links=tuple(link for link in view.sentence.links if {link.source, link.target} <= inside),
    )
    return TreeView(sentence, view.scheme)
