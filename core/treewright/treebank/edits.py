"""Edits to a tree: pure functions that refuse rather than make a sound tree unsound."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.draft import Draft, fresh_id, with_origin, with_value
from treewright.treebank.enhanced import follow_basic_edge
from treewright.treebank.origins import has_proposals
from treewright.treebank.progress import mark_relabelled, mark_touched
from treewright.treebank.rejections import with_rejection
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    ELEMENT,
    EXISTENCE,
    PARENT,
    ROOT,
    Layer,
    Node,
    Origin,
    Sentence,
    origin_of,
)
from treewright.treebank.view import TreeView

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff\ud800-\udfff]+")


def clean(value: str) -> str:
    """Typed or pasted text as one line, which every format can hold."""
    return unicodedata.normalize("NFC", _CONTROLS.sub(" ", value).strip())


def set_value(sentence: Sentence, scheme: Scheme, node: str, name: str, value: str) -> Sentence:
    """Set an attribute of a node or its word. An empty value clears it."""
    return set_value_in(TreeView(sentence, scheme), node, name, value)


def set_value_in(view: TreeView, node_id: str, name: str, value: str) -> Sentence:
    """Like `set_value`, for a caller who has the view already."""
    value = clean(value)
    node = _existing(view, node_id)
    if refusal := why_not_set(view, node, name, value):
        raise RefusedEdit(refusal)
    if value and view.get(node, name) and name != ELEMENT and not has_proposals(view.sentence):
        return _replace_value(view, node, name, value)
    return _enter_value(view, node, name, value)


def _enter_value(view: TreeView, node: Node, name: str, value: str) -> Sentence:
    scheme = view.scheme
    draft = Draft(view.sentence, scheme)
    draft.set(node.id, name, value, Origin.ENTERED)
    draft.links = list(follow_basic_edge(draft.links, node, draft.nodes[node.id], scheme))
    if name in scheme.relation_names:  # whoever labels an edge wants that edge
        _settle_edge(draft, node.id)
        for part in scheme.relation_names:  # a relation and its flags are drawn as one label
            if origin_of(draft.nodes[node.id], part) is Origin.PROPOSED:
                draft.nodes[node.id] = with_origin(draft.nodes[node.id], part, Origin.ACCEPTED)
    if view.is_phrase(node):
        _settle_phrase(draft, node.id)
    return mark_touched(view.sentence, draft.freeze(), scheme, scheme.layer_of(name))


def _replace_value(view: TreeView, node: Node, name: str, value: str) -> Sentence:
    """`_enter_value` for one value in another's place where nothing is proposed.

    That accepts nothing and leaves no gap. Scripts do it to whole treebanks, so it is kept quick.
    """
    sentence = view.sentence
    holder = view.holder(node, name)
    if isinstance(holder, Node):
        changed = with_value(node, name, value, Origin.ENTERED)
        nodes = [changed if other is node else other for other in view.tree.nodes]
        trees = [t.with_nodes(nodes) if t is view.tree else t for t in sentence.trees]
        links = follow_basic_edge(sentence.links, node, changed, view.scheme)
        edited = replace(sentence, trees=tuple(trees), links=tuple(links))
    else:
        word = with_value(holder, name, value, Origin.ENTERED)  # type: ignore[type-var]
        tokens = [word if other is holder else other for other in sentence.tokens]
        edited = replace(sentence, tokens=tuple(tokens))
    return mark_relabelled(view, edited, view.scheme.layer_of(name))


def why_not_set(view: TreeView, node: Node, name: str, value: str) -> str:
    """Why the node cannot take this value; empty if it can."""
    attribute = view.scheme.attribute(name)
    if attribute is None:
        return f"This treebank has no attribute “{name}”."
    element = node.attributes.get(ELEMENT, "")
    on_wrong_type = attribute.elements and element not in attribute.elements
    is_category = view.scheme.kind is Kind.PHRASE and view.scheme.role_of(name) is Role.CATEGORY
    if on_wrong_type or (attribute.on_word and not node.token) or (is_category and node.token):
        return f"{_capital(view.name(node.id))} has no {view.scheme.role_of(name) or name}."
    if value and not attribute.allows(value, element):
        return f"The schema does not allow “{value}” as {name}."
    return ""


def caption_of(view: TreeView, node: Node) -> str:
    """The attribute that stands for a node without a word."""
    return next(
        (name for name in view.scheme.captions if not why_not_set(view, node, name, "")), ""
    )


def why_not_attach(view: TreeView, node_id: str, parent: str) -> str:
    """Why the node cannot hang from this parent; empty if it can."""
    node = view.nodes[node_id]
    if node_id == parent:
        return "A node cannot hang from itself."
    if view.scheme.kind is Kind.DEPENDENCY and any(
        view.is_empty(view.nodes[end]) for end in (node_id, parent) if end != ROOT
    ):
        return "An empty node takes enhanced edges only."
    if parent != ROOT and view.scheme.kind is Kind.PHRASE and view.nodes[parent].token:
        return f"{view.name(parent)} is a word: attach to a phrase, or group the two."
    if view.scheme.nesting:
        above = ROOT if parent == ROOT else view.nodes[parent].attributes.get(ELEMENT, "")
        if node.attributes.get(ELEMENT, "") not in view.scheme.nesting.get(above, ()):
            return f"The schema does not allow {view.name(node_id)} under {view.name(parent)}."
    if node_id in view.ancestors(parent) and _loose_edge(view, node_id, parent) is None:
        return f"That would make a cycle: {view.name(parent)} is below {view.name(node_id)}."
    return ""


def attach(sentence: Sentence, scheme: Scheme, node: str, parent: str | None) -> Sentence:
    """Hang a node from `parent`, from `ROOT`, or from nothing yet (`None`)."""
    draft = Draft(sentence, scheme)
    view = draft.view
    old = _existing(view, node)
    if parent is not None:
        if parent != ROOT:
            _existing(view, parent)
        if refusal := why_not_attach(view, node, parent):
            raise RefusedEdit(refusal)
        if node in view.ancestors(parent) and (loose := _loose_edge(view, node, parent)):
            draft.attach(loose, None, None)
    for phrase in (node, parent):
        if phrase in view.nodes and view.is_phrase(view.nodes[phrase]):
            _settle_phrase(draft, phrase)
    draft.attach(node, parent, Origin.ENTERED)
    draft.prune(old.parent)
    _follow_root_rule(draft, old, parent)
    draft.links = list(follow_basic_edge(draft.links, old, draft.nodes[node], scheme))
    return mark_touched(sentence, draft.freeze(), scheme, Layer.SYNTAX)


def group(
    sentence: Sentence, scheme: Scheme, nodes: Sequence[str], category: str = "", phrase: str = ""
) -> Sentence:
    """Put nodes, adjacent or not, under a new phrase whose id is `phrase` if given."""
    draft = Draft(sentence, scheme)
    view = draft.view
    if scheme.kind is not Kind.PHRASE:
        raise RefusedEdit("A dependency tree has no phrases: attach the words instead.")
    if not nodes:
        raise RefusedEdit("Select the words or phrases to group first.")
    members = [_existing(view, node) for node in dict.fromkeys(nodes)]
    members = [m for m in members if not set(view.ancestors(m.id)).intersection(nodes)]
    phrase = phrase or fresh_id()
    parent = _common_parent(view, members)
    element = _phrase_element(view, members, parent)
    draft.nodes[phrase] = Node(phrase, None, None, element, {EXISTENCE: Origin.ENTERED})
    # Under a proposed phrase the new one stays free, so that the rest is proposed around it.
    if all(origin_of(member, PARENT) is not Origin.PROPOSED for member in members):
        draft.attach(phrase, parent, Origin.ENTERED)
    for member in members:
        if view.is_phrase(member):
            _settle_phrase(draft, member.id)
        draft.attach(member.id, phrase, Origin.ENTERED)
    for member in members:
        draft.prune(member.parent)
    grouped = draft.freeze()
    if category:
        grouped = set_value(grouped, scheme, phrase, scheme.roles.get(Role.CATEGORY, ""), category)
    return mark_touched(sentence, replace(grouped, status=sentence.status), scheme, Layer.SYNTAX)


def dissolve(sentence: Sentence, scheme: Scheme, phrase: str) -> Sentence:
    """Remove a node that has no word; its children move up to its parent.

    A phrase that is only proposed, or that hangs from such a one, is not proposed again.
    """
    draft = Draft(sentence, scheme)
    view = draft.view
    node = _existing(view, phrase)
    if len(view.nodes) == 1:
        raise RefusedEdit("A tree keeps at least one node.")
    if node.token is not None:
        raise RefusedEdit(f"{view.name(phrase)} is a word; only a phrase can be dissolved.")
    parent = None if node.parent == phrase else node.parent
    if view.is_phrase(node) and (node.parent is None or origin_of(node, PARENT) is Origin.PROPOSED):
        return _rejected(draft, node)
    for child in view.children[phrase]:
        if parent not in (None, child.id) and (refusal := why_not_attach(view, child.id, parent)):
            if phrase not in view.ancestors(phrase):
                raise RefusedEdit(refusal)
            parent = None
        draft.attach(child.id, None if parent == child.id else parent, Origin.ENTERED)
    draft.remove([phrase])
    draft.prune(parent)
    return mark_touched(sentence, draft.freeze(), scheme, Layer.SYNTAX)


def set_relation(sentence: Sentence, scheme: Scheme, node: str, relation: str) -> Sentence:
    """Set a whole relation: `Sb+is_member` sets the flag too, and `Sb` leaves it as it is."""
    for flag in reversed(scheme.relation_flags):
        if relation.endswith(f"+{flag}"):
            relation = relation.removesuffix(f"+{flag}")
            sentence = set_value(sentence, scheme, node, flag, "1")
    return set_value(sentence, scheme, node, scheme.roles.get(Role.RELATION, "relation"), relation)


def set_label(view: TreeView, node: str, name: str, value: str) -> Sentence:
    """Set a value as a person types it: a relation may bring its flags along."""
    scheme = view.scheme
    if scheme.relation_flags and name == scheme.roles.get(Role.RELATION):
        return set_relation(view.sentence, scheme, node, value)
    return set_value_in(view, node, name, value)


def set_whole_value(
    sentence: Sentence, scheme: Scheme, node: str, name: str, value: str
) -> Sentence:
    """As `set_value`, but a relation comes with all its flags: `Sb` takes `is_member` away."""
    if name != scheme.roles.get(Role.RELATION):
        return set_value(sentence, scheme, node, name, value)
    attributes = _existing(TreeView(sentence, scheme), node).attributes
    for flag in scheme.relation_flags:
        if attributes.get(flag, "0") != "0" and flag not in value.split("+")[1:]:
            sentence = set_value(sentence, scheme, node, flag, "")
    return set_relation(sentence, scheme, node, value)


def confirm(
    sentence: Sentence, scheme: Scheme, node_id: str, hidden: Collection[str] = ()
) -> Sentence:
    """Accept what is proposed for one node, but not its `hidden` attributes."""
    draft = Draft(sentence, scheme)
    view = draft.view
    node = _existing(view, node_id)
    if view.is_phrase(node):
        _settle_phrase(draft, node_id)
    elif scheme.kind is Kind.DEPENDENCY:
        _settle_edge(draft, node_id)
    touched: set[Layer | None] = {Layer.SYNTAX}
    loose_edge = not origin_of(draft.nodes[node_id], PARENT).reviewed
    for name in (name for layer in Layer for name in scheme.names_in(layer)):
        if name in hidden or (loose_edge and name in scheme.relation_names):
            continue
        if not view.origin(node, name).reviewed:
            draft.set(node_id, name, view.get(node, name), Origin.ACCEPTED)
            touched.add(scheme.layer_of(name))
    draft.links = list(follow_basic_edge(draft.links, node, draft.nodes[node_id], scheme))
    confirmed = draft.freeze()
    for layer in (layer for layer in Layer if layer in touched):
        confirmed = mark_touched(sentence, confirmed, scheme, layer)
    return confirmed


def confirm_phrase(sentence: Sentence, scheme: Scheme, phrase: str) -> Sentence:
    """Accept a phrase with the phrases and edge labels inside it."""
    draft = Draft(sentence, scheme)
    relation = scheme.roles.get(Role.RELATION, "")
    _settle_phrase(draft, _existing(draft.view, phrase).id)
    for node in draft.view.subtree(phrase)[1:]:
        if origin_of(node, relation) is Origin.PROPOSED:
            draft.set(node.id, relation, draft.view.get(node, relation), Origin.ACCEPTED)
    return mark_touched(sentence, draft.freeze(), scheme, Layer.SYNTAX)


def add_node(
    sentence: Sentence, scheme: Scheme, parent: str, node_id: str, element: str = ""
) -> Sentence:
    """A node without a word under `parent`, such as an elided argument on a deep layer."""
    view = TreeView(sentence, scheme)
    above = _existing(view, parent)
    if scheme.kind is Kind.PHRASE or (scheme.has_words and not scheme.nesting):
        raise RefusedEdit("Every node of this tree is a word.")
    element = element or next(iter(scheme.nesting.get(above.attributes.get(ELEMENT, ""), ())), "")
    nodes = list(view.tree.nodes)
    new = Node(
        node_id, None, None, {ELEMENT: element} if element else {}, {EXISTENCE: Origin.ENTERED}
    )
    nodes.insert(nodes.index(above), new)
    added = attach(sentence.with_tree(view.tree.with_nodes(nodes)), scheme, node_id, parent)
    return mark_touched(sentence, replace(added, status=sentence.status), scheme, Layer.SYNTAX)


def shift_node(sentence: Sentence, scheme: Scheme, node_id: str, step: int) -> Sentence:
    """Move a node in its tree's own order, which only a layer without words has."""
    view = TreeView(sentence, scheme)
    if scheme.has_words:
        raise RefusedEdit("The order of this tree is that of its words.")
    nodes = list(view.tree.nodes)
    place = nodes.index(_existing(view, node_id))
    nodes.insert(max(0, place + step), nodes.pop(place))
    return sentence.with_tree(view.tree.with_nodes(nodes))


def _existing(view: TreeView, node_id: str) -> Node:
    if node_id not in view.nodes:
        raise RefusedEdit(f"The sentence has no node “{node_id}”.")
    return view.nodes[node_id]


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _loose_edge(view: TreeView, node_id: str, parent: str) -> str | None:
    """A merely proposed edge between `parent` and the node above it; it yields to a person."""
    if view.scheme.kind is Kind.PHRASE:
        return None
    path = [parent, *view.ancestors(parent)]
    below = reversed(path[: path.index(node_id)])
    return next((n for n in below if origin_of(view.nodes[n], PARENT) is Origin.PROPOSED), None)


def _rejected(draft: Draft, phrase: Node) -> Sentence:
    view = draft.view
    for child in view.children[phrase.id]:
        draft.attach(child.id, phrase.parent, Origin.PROPOSED)
    draft.remove([phrase.id])
    sentence = with_rejection(draft.freeze(), view, phrase.id)
    return mark_touched(view.sentence, sentence, view.scheme, Layer.SYNTAX)


def _settle_phrase(draft: Draft, phrase: str) -> None:
    """Working on a proposed phrase accepts it and the phrases inside, but no edge label."""
    category = draft.view.scheme.roles.get(Role.CATEGORY, "")
    for below in draft.view.subtree(phrase):
        node = draft.nodes[below.id]
        for name in (EXISTENCE, category, *([PARENT] if node.id != phrase else [])):
            if origin_of(node, name) is Origin.PROPOSED:
                node = with_origin(node, name, Origin.ACCEPTED)
        draft.nodes[node.id] = node


def _settle_edge(draft: Draft, node_id: str) -> None:
    node = draft.nodes[node_id]
    if origin_of(node, PARENT) is not Origin.PROPOSED:
        return
    if draft.view.scheme.kind is Kind.PHRASE:
        _settle_phrase(draft, node.parent if node.parent in draft.nodes else node_id)
    draft.nodes[node_id] = with_origin(draft.nodes[node_id], PARENT, Origin.ACCEPTED)


def _follow_root_rule(draft: Draft, old: Node, parent: str | None) -> None:
    """Where the scheme fixes the root's relation, that label comes and goes with the root."""
    scheme = draft.view.scheme
    if not scheme.root_relation or Role.RELATION not in scheme.roles:
        return
    name = scheme.roles[Role.RELATION]
    if parent == ROOT:
        draft.set(old.id, name, scheme.root_relation, Origin.ENTERED)
    elif old.attributes.get(name) == scheme.root_relation:
        draft.set(old.id, name, "", None)


def _common_parent(view: TreeView, members: list[Node]) -> str | None:
    """The lowest node above all members that have a place already."""
    placed = [member for member in members if member.parent not in (None, ROOT)]
    if not placed:
        return ROOT if any(member.parent == ROOT for member in members) else None
    chains = [view.ancestors(member.id) for member in placed]
    inside = {member.id for member in members}
    for candidate in chains[0]:
        if candidate not in inside and all(candidate in chain for chain in chains):
            return candidate
    return ROOT if view.nodes[(chains[0] or [placed[0].id])[-1]].parent == ROOT else None


def _phrase_element(view: TreeView, members: list[Node], parent: str | None) -> dict[str, str]:
    """The node type of a new phrase, where the scheme has types."""
    nesting = view.scheme.nesting
    if not nesting:
        return {}
    inside = {member.attributes.get(ELEMENT, "") for member in members}
    above = view.nodes[parent].attributes.get(ELEMENT, "") if parent in view.nodes else ROOT
    for element in nesting.get(above, ()):
        if inside <= set(nesting.get(element, ())):
            return {ELEMENT: element} if element else {}
    raise RefusedEdit("The schema has no kind of phrase that may hold these nodes here.")
