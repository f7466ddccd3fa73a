"""Edits to the words themselves. They keep the trees, ranges, links and text consistent.

`scheme` is that of the tree which has the words.
"""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.treebank.draft import Draft, fresh_id
from treewright.treebank.edits import clean
from treewright.treebank.progress import mark_touched
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import (
    ELEMENT,
    EXISTENCE,
    PARENT,
    ROOT,
    EmptyNode,
    Layer,
    Multiword,
    Node,
    Origin,
    Sentence,
    Token,
    Word,
    origin_of,
    spell,
)


class _Words:
    """A draft that also knows the order of the tokens and the multiword ranges."""

    def __init__(self, sentence: Sentence, scheme: Scheme, node_id: str) -> None:
        self.draft = Draft(sentence, scheme)
        self.view = self.draft.view
        node = self.view.nodes.get(node_id)
        token = self.view.token(node) if node else None
        if node is None or token is None:
            raise RefusedEdit("Select a word first.")
        self.node = node
        self.token = token
        self.tokens = list(sentence.tokens)
        self.place = self.tokens.index(token)
        ids = [word.id for word in sentence.words]
        self.ranges = [
            (m, ids[ids.index(m.first) : ids.index(m.last) + 1]) for m in sentence.multiwords
        ]

    def range_of(self, token: Token) -> list[str] | None:
        return next((members for _, members in self.ranges if token.id in members), None)

    def node_of(self, token: Token) -> Node:
        return next(node for node in self.draft.nodes.values() if node.token == token.id)

    def insert(self, token: Token, place: int) -> None:
        """Insert a token beside the selected word.

        It joins that word's phrase, or is unattached in a dependency tree.
        """
        words = [
            [t for t in side if type(t) is Word]
            for side in (self.tokens[:place], self.tokens[place:])
        ]
        members = self.range_of(words[0][-1]) if words[0] and words[1] else None
        if members and type(token) is Word and words[1][0].id in members:
            members.insert(members.index(words[1][0].id), token.id)
        later = self.tokens[place].id if place < len(self.tokens) else None
        self.tokens.insert(place, token)
        in_phrase = self.view.scheme.kind is Kind.PHRASE and origin_of(self.node, PARENT).reviewed
        element = {name: value for name, value in self.node.attributes.items() if name == ELEMENT}
        nodes = list(self.draft.nodes.values())
        last = max(number for number, node in enumerate(nodes, 1) if node.token)
        index = next((n for n, node in enumerate(nodes) if later and node.token == later), last)
        parent = self.node.parent if in_phrase else None
        nodes.insert(index, Node(token.id, parent, token.id, element, {EXISTENCE: Origin.ENTERED}))
        self.draft.nodes = {node.id: node for node in nodes}

    def remove(self, token: Token, heir: str | None) -> None:
        """Remove a token and its node. Its dependents go to `heir`."""
        node = self.node_of(token)
        for child in [child for child in self.draft.nodes.values() if child.parent == node.id]:
            self.draft.attach(child.id, heir if heir != child.id else None, Origin.ENTERED)
        self.draft.remove([node.id])
        self.draft.prune(node.parent)
        self.tokens.remove(token)
        if members := self.range_of(token):
            members.remove(token.id)

    def sentence(self) -> Sentence:
        before = self.view.sentence
        multiwords = []
        for multiword, members in self.ranges:
            if len(members) > 1:
                multiwords.append(replace(multiword, first=members[0], last=members[-1]))
            elif members:  # the range is over, so its space goes back to the word
                self.tokens = [
                    replace(t, space=multiword.space) if t.id in members else t for t in self.tokens
                ]
        order = {token.id: place for place, token in enumerate(self.tokens)}
        multiwords.sort(key=lambda multiword: order[multiword.first])
        text = spell(self.tokens, multiwords)
        after = replace(
            self.draft.freeze(),
            tokens=tuple(self.tokens),
            multiwords=tuple(multiwords),
            text=before.text if text == spell(before.tokens, before.multiwords) else text,
        )
        return mark_touched(before, after, self.view.scheme, Layer.SYNTAX)


def _form(text: str) -> str:
    if not clean(text):
        raise RefusedEdit("A word cannot be empty; delete it instead.")
    return clean(text)


def respell(sentence: Sentence, scheme: Scheme, node: str, form: str) -> Sentence:
    words = _Words(sentence, scheme, node)
    words.tokens[words.place] = replace(words.token, form=_form(form))
    return words.sentence()


def split_word(
    sentence: Sentence, scheme: Scheme, node: str, parts: Sequence[str], *, multiword: bool = False
) -> Sentence:
    """Split a word into parts.

    The first part keeps the annotation. With `multiword` the text keeps the word as written.
    """
    words = _Words(sentence, scheme, node)
    old = words.token
    parts = [_form(part) for part in parts]
    if len(parts) < 2 or type(old) is not Word:
        raise RefusedEdit("Put a space where the word should be split.")
    members = words.range_of(old)
    if multiword and members is None:
        _need_multiwords(scheme)
        members = [old.id]
        words.ranges.append((Multiword(old.id, old.id, old.form, {}, old.space), members))
    spaces = []
    offset = 0
    for part in parts[:-1]:
        offset = old.form.find(part, offset) + len(part)
        spaces.append(
            " "
            if members or not scheme.keeps_spacing or old.form[offset : offset + 1] == " "
            else ""
        )
    spaces.append(" " if members else old.space)
    words.tokens[words.place] = replace(old, form=parts[0], space=spaces[0])
    previous = old.id
    for number, (part, space) in enumerate(zip(parts[1:], spaces[1:], strict=True), 1):
        new = Word(fresh_id("w"), part, {}, space)
        words.insert(new, words.place + number)
        if members and new.id not in members:
            members.insert(members.index(previous) + 1, new.id)
        previous = new.id
    return words.sentence()


def merge_with_next(sentence: Sentence, scheme: Scheme, node: str) -> Sentence:
    """Merge a word with the one after it.

    The higher of the two words keeps its id and annotation, and takes the other's dependents.
    """
    words = _Words(sentence, scheme, node)
    first = words.token
    second = next(iter(words.tokens[words.place + 1 :]), None)
    if type(first) is not Word or type(second) is not Word:
        raise RefusedEdit("Only a word and the word right after it can be merged.")
    if words.range_of(first) is not words.range_of(second):
        raise RefusedEdit(
            "These words are in different written tokens; remove the multiword token first."
        )
    second_is_above = words.node_of(second).id in words.view.ancestors(node)
    kept, gone = (second, first) if second_is_above else (first, second)
    heir = words.node_of(kept).id
    lost = words.node_of(gone).id
    moved = (
        replace(k, target=heir) if k.target == lost and not k.sentence else k
        for k in words.draft.links
    )
    words.draft.links = list(dict.fromkeys(k for k in moved if k.sentence or k.source != k.target))
    words.tokens[words.tokens.index(kept)] = replace(
        kept, form=first.form + second.form, space=second.space
    )
    words.remove(gone, heir)
    return words.sentence()


def insert_word(
    sentence: Sentence,
    scheme: Scheme,
    node: str,
    form: str,
    *,
    before: bool = False,
    new_id: str = "",
) -> Sentence:
    words = _Words(sentence, scheme, node)
    new = Word(new_id or fresh_id("w"), _form(form))
    if not before and type(words.token) is Word and not words.range_of(words.token):
        new = replace(new, space=words.token.space)
        words.tokens[words.place] = replace(words.token, space=" ")
    words.insert(new, words.place + (not before))
    return words.sentence()


def insert_empty_node(
    sentence: Sentence,
    scheme: Scheme,
    node: str,
    form: str,
    *,
    before: bool = False,
    new_id: str = "",
) -> Sentence:
    """Insert a trace or an elided word beside a node."""
    if scheme.empty_node is None:
        raise RefusedEdit("This treebank's format has no empty nodes.")
    words = _Words(sentence, scheme, node)
    words.insert(
        EmptyNode(new_id or fresh_id("e"), _form(form), scheme.empty_node),
        words.place + (not before),
    )
    return words.sentence()


def delete_word(sentence: Sentence, scheme: Scheme, node: str) -> Sentence:
    words = _Words(sentence, scheme, node)
    token = words.token
    parent = words.node.parent
    if sentence.words == [token]:
        raise RefusedEdit("A sentence keeps at least one word; join it to a neighbour instead.")
    previous = words.tokens[words.place - 1] if words.place else None
    if (
        type(previous) is type(token) is Word
        and previous
        and not previous.space
        and not words.range_of(token)
    ):
        words.tokens[words.place - 1] = replace(previous, space=token.space)
    children = words.view.children[node]
    stays_sound = not scheme.nesting and not (
        parent == ROOT and scheme.single_root and len(children) > 1
    )
    words.remove(token, parent if stays_sound and parent != node else None)
    return words.sentence()


def make_multiword(sentence: Sentence, scheme: Scheme, nodes: Sequence[str], form: str) -> Sentence:
    """Mark neighbouring words as written in one token."""
    _need_multiwords(scheme)
    words = _Words(sentence, scheme, nodes[0] if nodes else "")
    chosen = {words.view.nodes[node].token for node in nodes}
    places = [place for place, word in enumerate(sentence.words) if word.id in chosen]
    members = sentence.words[places[0] : places[-1] + 1] if places else []
    if len(members) < 2 or len(members) != len(chosen) or any(map(words.range_of, members)):
        raise RefusedEdit("Select neighbouring words that are not in a multiword token yet.")
    words.tokens = [
        replace(token, space=" ") if token in members else token for token in words.tokens
    ]
    words.ranges.append(
        (Multiword("", "", _form(form), {}, members[-1].space), [word.id for word in members])
    )
    return words.sentence()


def remove_multiword(sentence: Sentence, scheme: Scheme, node: str) -> Sentence:
    words = _Words(sentence, scheme, node)
    members = words.range_of(words.token)
    if members is None:
        raise RefusedEdit("This word is not part of a multiword token.")
    del members[:-1]
    return words.sentence()


def _need_multiwords(scheme: Scheme) -> None:
    if not scheme.has_multiwords:
        raise RefusedEdit("This treebank's format has no multiword tokens.")
