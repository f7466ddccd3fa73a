"""Turning one kind of tree into another."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.treebank.draft import Draft
from treewright.treebank.heads import HeadPreferences, head_children, head_words, node_label
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import ROOT, Node, Sentence
from treewright.treebank.view import TreeView, is_punctuation


def has_gap(span: int) -> bool:
    lowest = span & -span
    return (span + lowest) & span != 0


def as_dependencies(
    view: TreeView, preferences: HeadPreferences
) -> dict[str, tuple[str | None, str]]:
    """Each word's head and relation, from a phrase tree.

    The relation is the edge label of the highest phrase that the word heads, or else that
    phrase's category. Of several nodes under the root, the largest heads the others.
    """
    heads = head_children(view, preferences)
    words = head_words(view, heads)
    tops = [node for node in view.children[ROOT] if node.id in words]

    def weight(node: Node) -> tuple[bool, int]:
        content = view.is_phrase(node) or not is_punctuation(view.form(node))
        return content, view.spans[node.id].bit_count()

    main = max(tops, key=weight, default=None)
    arcs: dict[str, tuple[str | None, str]] = {node.id: (None, "") for node in view.terminals}
    for node in view.top_down:
        if node.id not in words or heads.get(node.parent or "") is node:
            continue
        relation = view.value(node, Role.RELATION)
        if node.parent != ROOT and node.parent not in words:  # undecided, or missing in the file
            arcs[words[node.id]] = (None, relation)
        elif node is main:
            arcs[words[node.id]] = (ROOT, "root")
        else:
            head = words[main.id if main and node.parent == ROOT else str(node.parent)]
            fallback = "punct" if is_punctuation(view.form(node)) else "dep"
            category = node_label(view, node) if view.is_phrase(node) else ""
            arcs[words[node.id]] = (head, relation or category or fallback)
    return arcs


def as_phrases(view: TreeView, relation: str, category: str) -> list[Node]:
    """A phrase over each word that has dependents, named after the word's tag."""
    governors = {node.parent for node in view.terminals}
    words = []
    phrases = []
    for node in view.terminals:
        label = {relation: view.relation(node)} if view.relation(node) else {}
        parent = node.parent if node.parent in (None, ROOT) else f"p{node.parent}"
        if node.parent not in (ROOT, *view.nodes) or node.id in view.ancestors(node.id):
            parent = None
        if node.id in governors and not (view.cycles and _only_cyclic_children(view, node)):
            tag = view.value(node, Role.TAG)
            name = view.form(node) if node.token is None else f"{tag[:1] if '--' in tag else tag}P"
            phrases.append(Node(f"p{node.id}", parent, None, {**label, category: name or "X"}))
            label = {relation: "HD"}
            parent = f"p{node.id}"
        if node.token is not None:
            words.append(Node(node.id, parent, node.token, label))
    # A wordless leaf leaves nothing behind, so neither may the phrases above it.
    alive: set[str | None] = set()
    above = {phrase.id: phrase.parent for phrase in phrases}
    for parent in (word.parent for word in words):
        while parent in above and parent not in alive:
            alive.add(parent)
            parent = above[parent]
    return words + [phrase for phrase in phrases if phrase.id in alive]


def _only_cyclic_children(view: TreeView, node: Node) -> bool:
    return all(child.id in view.ancestors(child.id) for child in view.children[node.id])


def without_crossings(sentence: Sentence, scheme: Scheme) -> tuple[Sentence, bool]:
    """Make every phrase continuous; also say whether more than loose punctuation had to move.

    Loose punctuation sinks into the phrase around it. Then a phrase with a gap keeps the
    block that holds its head, and the rest of it moves up.
    """
    view = TreeView(sentence, scheme)
    if not any(has_gap(span) for span in view.spans.values()):
        return sentence, False
    draft = Draft(sentence, scheme)
    for node in view.children[ROOT] + view.children[None]:
        if node.token and (is_punctuation(view.form(node)) or view.is_empty(node)):
            bit = view.spans[node.id]
            around = [
                p for p in view.top_down if view.spans[p.id] & (bit - 1) and view.spans[p.id] > bit
            ]
            if around:
                lowest = min(reversed(around), key=lambda p: view.spans[p.id].bit_count())
                draft.attach(node.id, lowest.id, None)
    view = TreeView(draft.freeze(), scheme)
    heads = head_children(view, {})
    spans = dict(view.spans)
    children = {key: [child.id for child in nodes] for key, nodes in view.children.items()}
    parents = {node.id: node.parent for node in view.tree.nodes}
    lifted = False
    for phrase in reversed(view.top_down):
        if not children[phrase.id]:
            continue
        blocks: list[list[str]] = []
        for child in sorted(children[phrase.id], key=spans.__getitem__):
            if blocks and not has_gap(spans[blocks[-1][-1]] | spans[child]):
                blocks[-1].append(child)
            else:
                blocks.append([child])
        head = heads[phrase.id].id if phrase.id in heads else None
        kept = next((block for block in blocks if head in block), blocks[0])
        for child in (c for block in blocks if block is not kept for c in block):
            parents[child] = phrase.parent
            children[phrase.parent if phrase.parent in children else None].append(child)
            lifted = True
        spans[phrase.id] = sum(spans[child] for child in kept)
    nodes = (replace(node, parent=parents[node.id]) for node in view.tree.nodes)
    return sentence.with_tree(view.tree.with_nodes(nodes)), lifted
