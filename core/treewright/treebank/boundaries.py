"""Splitting a sentence in two, and joining two."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import count

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.alignment import joined_alignments
from treewright.treebank.draft import fresh_id, with_origin
from treewright.treebank.links import WITHIN_A_SENTENCE
from treewright.treebank.progress import is_finished, open_layers
from treewright.treebank.renaming import ids_of, with_ids
from treewright.treebank.scheme import Kind, Role, Scheme, word_scheme
from treewright.treebank.sentence import (
    PARENT,
    ROOT,
    Layer,
    Node,
    Sentence,
    Status,
    Tree,
    Word,
    spell,
)
from treewright.treebank.view import TreeView

NEW_KEY = "split-"
SENTENCE_IS_GONE = "That sentence is no longer in the document."
NO_NEXT_SENTENCE = "This is the last sentence of its document."


def unused_id(old: str, taken: Collection[str]) -> str:
    """An id for a sentence split off `old`. Formats that number theirs allow only a number."""
    if not old:
        return ""
    if old.isdecimal():
        return str(1 + max(int(name) for name in (old, *taken) if name.isdecimal()))
    return next(name for number in count(2) if (name := f"{old}-{number}") not in taken)


def split_sentence(
    sentence: Sentence, schemes: Sequence[Scheme], token: str, new_id: str
) -> tuple[Sentence, Sentence]:
    """Split a sentence before `token`. Edges across the cut come loose."""
    _need_movable_boundaries(schemes)
    order = {token.id: place for place, token in enumerate(sentence.tokens)}
    cut = order.get(token, 0)
    halves = sentence.tokens[:cut], sentence.tokens[cut:]
    if not all(any(type(token) is Word for token in half) for half in halves):
        raise RefusedEdit("Select the first word of the second sentence.")
    if any(order[m.first] < cut <= order[m.last] for m in sentence.multiwords):
        raise RefusedEdit("A sentence cannot be split inside a multiword token.")
    views = [TreeView(sentence, scheme) for scheme in schemes if sentence.tree(scheme.tree).nodes]
    sides = {n.id: int(order[n.token] >= cut) for v in views for n in v.tree.nodes if n.token}
    for view in views:
        _place_wordless(view, cut, sides)
    keys = sentence.key, fresh_id(NEW_KEY)
    made = []
    for side, tokens in enumerate(halves):
        multiwords = tuple(m for m in sentence.multiwords if (order[m.first] >= cut) == side)
        links = []
        for link in (link for link in sentence.links if sides.get(link.source) == side):
            there = side if link.sentence or link.target == ROOT else sides.get(link.target)
            if there == side:
                links.append(link)
            elif there is not None and link.kind not in WITHIN_A_SENTENCE:
                links.append(replace(link, sentence=keys[there]))
        own = {node for node in sides if sides[node] == side}
        made.append(
            Sentence(
                keys[side], (sentence.id, new_id)[side], spell(tokens, multiwords), tokens,
                tuple(_half(view, sides, side) for view in views), multiwords, tuple(links),
                () if side else sentence.comments, sentence.attributes,
                _reopened([sentence], schemes),
                {node: note for node, note in sentence.notes.items() if sides.get(node, 0) == side},
                alignment=sentence.alignment and sentence.alignment.of_nodes(own),
            )
        )  # fmt: skip
    return made[0], made[1]


def join_sentences(
    first: Sentence, second: Sentence, schemes: Sequence[Scheme], reserved: Iterable[str] = ()
) -> Sentence:
    """Append the second sentence. Its nodes get new ids where theirs are taken or `reserved`."""
    _need_movable_boundaries(schemes)
    taken = {*ids_of(first), *reserved}
    new = {name: fresh_id() for name in ids_of(second) if name in taken}
    second = with_ids(second, new)
    joined = first
    for scheme in (scheme for scheme in schemes if second.tree(scheme.tree).nodes):
        tree = first.tree(scheme.tree)
        has_root = scheme.single_root and any(node.parent == ROOT for node in tree.nodes)
        nodes = list(tree.nodes)
        for node in second.tree(scheme.tree).nodes:
            nodes.append(_loosened(node, scheme) if has_root and node.parent == ROOT else node)
        if scheme.kind is Kind.PHRASE:
            nodes.sort(key=lambda node: node.token is None)
        joined = joined.with_tree(tree.with_nodes(nodes))
    links = []
    for link in (*first.links, *second.links):
        if link.sentence == second.key:
            link = replace(link, target=new.get(link.target, link.target), sentence="")
        elif link.sentence == first.key:
            link = replace(link, sentence="")
        links.append(link)
    tokens = (*first.tokens, *second.tokens)
    multiwords = (*first.multiwords, *second.multiwords)
    # Comments that only state the second sentence's id or text would now be wrong.
    comments = [
        c
        for c in second.comments
        if c.partition("=")[2].strip() not in {second.id, second.text} - {""}
    ]
    notes = first.notes | second.notes
    if "" in first.notes and "" in second.notes:
        notes[""] = f"{first.notes['']} {second.notes['']}"
    return replace(
        joined,
        text=spell(tokens, multiwords),
        tokens=tokens,
        multiwords=multiwords,
        links=tuple(links),
        comments=(*first.comments, *comments),
        status=_reopened([first, second], schemes),
        notes=notes,
        alignment=joined_alignments(first.alignment, second.alignment),
    )


def _need_movable_boundaries(schemes: Sequence[Scheme]) -> None:
    if any(scheme.fixed_boundaries for scheme in schemes):
        raise RefusedEdit(
            "This file bundles each sentence with others, so sentences cannot be split or joined."
        )


def _reopened(sources: Sequence[Sentence], schemes: Sequence[Scheme]) -> dict[Layer, Status]:
    """The status of a sentence made from these. A layer stays done if it was done in them all."""
    status = dict(sources[0].status)
    views = [TreeView(sentence, word_scheme(tuple(schemes))) for sentence in sources]
    for layer in (Layer.TAGS, Layer.SENSES):
        if all(is_finished(view, layer) and layer not in open_layers(view) for view in views):
            if any(is_finished(view, Layer.SYNTAX) for view in views):
                status[layer] = Status.DONE
        elif status.get(layer) is Status.DONE:
            del status[layer]
    if any(node.parent for s in sources for tree in s.trees for node in tree.nodes):
        status[Layer.SYNTAX] = Status.IN_PROGRESS
    return status


def _place_wordless(view: TreeView, cut: int, sides: dict[str, int]) -> None:
    """A phrase across the cut goes. Other wordless nodes follow their words or their kin."""
    for node in view.phrases:
        before = view.spans[node.id] & ((1 << cut) - 1)
        after = view.spans[node.id] >> cut
        if not (before and after):
            sides[node.id] = int(bool(after))
    for link in view.sentence.links:
        if link.source in view.nodes and link.target in sides and link.target not in view.nodes:
            sides.setdefault(link.source, sides[link.target])
    for node in reversed(view.top_down):
        if (
            node.id in sides
            and node.parent in view.nodes
            and not view.is_phrase(view.nodes[node.parent])
        ):
            sides.setdefault(node.parent, sides[node.id])
    for node in (*view.top_down, *view.terminals):
        if not view.is_phrase(node):
            sides.setdefault(node.id, sides.get(node.parent or "", 0))


def _half(view: TreeView, sides: dict[str, int], side: int) -> Tree:
    nodes = [node for node in view.tree.nodes if sides.get(node.id) == side]
    for place, node in enumerate(nodes):
        if node.parent in view.nodes and sides.get(node.parent) != side:
            nodes[place] = _loosened(node, view.scheme)
    return Tree(
        view.tree.name,
        tuple(nodes),
        {k: v for k, v in view.tree.attributes.items() if not side or k[0] == "#"},
    )


def _loosened(node: Node, scheme: Scheme) -> Node:
    name = scheme.roles.get(Role.RELATION, "")
    attributes = {
        k: v for k, v in node.attributes.items() if k != name or v != scheme.root_relation
    }
    return with_origin(replace(node, parent=None, attributes=attributes), PARENT, None)
