"""What a sentence lacks to be whole."""

from __future__ import annotations

import re

from treewright.treebank.scheme import TAG_ROLES, Role, Scheme
from treewright.treebank.sentence import (
    ELEMENT,
    EXISTENCE,
    ROOT,
    Layer,
    Node,
    Origin,
    origin_of,
)
from treewright.treebank.view import TreeView

_NEEDED = {
    Role.TAG: Layer.TAGS,
    Role.FINE_TAG: Layer.TAGS,
    Role.RELATION: Layer.SYNTAX,
    Role.CATEGORY: Layer.SYNTAX,
}


def what_is_lacking(view: TreeView) -> str:
    """Why the tree cannot count as finished; empty if it can."""
    nodes = (*view.terminals, *view.phrases)
    if loose := [node for node in nodes if node.parent is None]:
        others = f" and {len(loose) - 1} more are" if len(loose) > 1 else " is"
        return f"{view.name(loose[0].id)}{others} not attached yet."
    if category := view.scheme.roles.get(Role.CATEGORY):
        for phrase in view.phrases:
            if is_added(phrase) and not view.get(phrase, category):
                words = [view.form(node) for node in view.subtree(phrase.id) if node.token]
                return f"The phrase over “{' '.join(words)}” has no category."
    if view.cycles:
        return f"{view.name(view.cycles[0][0])} is in a cycle."
    if view.scheme.single_root and len(view.children[ROOT]) > 1:
        return "This treebank allows one node under the root, and there are several."
    for attribute in view.scheme.attributes:
        if not attribute.required or attribute.name == view.scheme.roles.get(Role.FORM):
            continue
        for node in nodes:
            applies = node.attributes.get(ELEMENT, "") in attribute.required
            if attribute.on_word and node.token is None:
                continue
            if applies and not view.get(node, attribute.name):
                return f"{view.name(node.id)} has no {attribute.name}, which the schema requires."
    return misplaced_children(view)


def misplaced_children(view: TreeView) -> str:
    if not view.scheme.patterns:
        return ""
    for parent in (ROOT, *view.nodes):
        element = ROOT if parent == ROOT else view.nodes[parent].attributes.get(ELEMENT, "")
        children = "".join(f"{c.attributes.get(ELEMENT)}," for c in view.ordered_children(parent))
        if children and not re.fullmatch(view.scheme.patterns.get(element, ".*"), children):
            return f"The schema does not allow these kinds of children under {view.name(parent)}."
    return ""


def is_added(node: Node) -> bool:
    """Whether the node was made here, and so has no blank that came from the file."""
    return origin_of(node, EXISTENCE) is not Origin.IMPORTED


def has_imported(view: TreeView, name: str) -> bool:
    """Whether the file gave any node of the tree a value for this attribute."""
    return any(
        view.get(node, name) and view.origin(node, name) is Origin.IMPORTED
        for node in view.tree.nodes
    )


def tag_names(scheme: Scheme) -> list[str]:
    return [scheme.roles[role] for role in TAG_ROLES if role in scheme.roles]


def untagged_word(view: TreeView) -> Node | None:
    """The first word whose tag was left out, rather than imported, cleared or accepted as blank."""
    scheme = view.scheme
    words = [node for node in view.terminals if node.token]
    names = [scheme.roles[role] for role in (Role.TAG, Role.FINE_TAG) if role in scheme.roles]
    begun = [name for name in names if any(view.column(words, name))]
    for name in (begun or [name for name in names if name in scheme.expected])[:1]:
        came_tagged = has_imported(view, name)
        for word in words:
            is_undecided = not view.get(word, name) and view.origin(word, name) is Origin.IMPORTED
            if is_undecided and (is_added(word) or not came_tagged):
                return word
    return None


def layers_with_new_gaps(old: TreeView, new: TreeView) -> set[Layer]:
    """The layers in which an edit left a node without a head, label or tag that it should have."""
    layers = set()
    for node in (*new.terminals, *new.phrases):
        before = old.nodes.get(node.id)
        if before is node and old.token(node) is new.token(node):
            continue
        if node.parent is None and (before is None or before.parent is not None):
            layers.add(Layer.SYNTAX)
        for role, layer in _NEEDED.items():
            if new.value(node, role):
                continue
            if old.value(before, role) if before else _usually_has(new, node, role):
                layers.add(layer)
    return layers


def _usually_has(view: TreeView, node: Node, role: Role) -> bool:
    """Whether a new node of this kind needs a value, going by the others in its tree."""
    if role is Role.CATEGORY:
        return view.is_phrase(node) and role in view.scheme.roles
    if view.is_phrase(node) and (role is not Role.RELATION or node.parent == ROOT):
        return False
    return any(view.value(other, role) for other in view.tree.nodes)
