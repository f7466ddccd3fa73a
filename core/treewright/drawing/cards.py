"""The labels of each node, measured, before they have a place."""

from __future__ import annotations

import textwrap

from msgspec import Struct
from msgspec.structs import replace

from treewright.drawing.geometry import Box, Drawing, DrawingOptions, Label, Mark, Measure, Style
from treewright.treebank.accepting import unreviewed_attributes
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import EXISTENCE, PARENT, ROOT, Link, Node, Origin, origin_of
from treewright.treebank.view import TreeView

_LONGEST = 30
_LINE = 16  # characters; a value under review is wrapped, never cut
_UNDER_WORDS = (Role.LEMMA, Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.SENSE)


class MeasuredText(Struct, frozen=True, gc=False):
    """A label that is measured, but has no place yet."""

    text: str
    style: Style
    mark: Mark
    node: str
    attribute: str
    width: float

    def at(self, x: float, top: float, link: Link | None = None) -> Label:
        box = Box(x - self.width / 2, top, self.width, self.style.height)
        return Label(box, self.text, self.style, self.mark, self.node, self.attribute, link)


class Card(Struct, frozen=True, gc=False):
    """A node's own labels from top to bottom, and the label of the edge above it."""

    texts: list[MeasuredText]
    relation: MeasuredText | None
    width: float
    height: float

    @property
    def full_width(self) -> float:
        return max(self.width, self.relation.width if self.relation else 0)

    def place(self, drawing: Drawing, x: float, top: float) -> Box:
        box = drawing.nodes[self.texts[0].node] = Box(
            x - self.width / 2, top, self.width, self.height
        )
        for text in self.texts:
            drawing.labels.append(text.at(x, top))
            top += text.style.height
        return box


Memory = dict[str, tuple[object, Card]]
"""The cards of earlier drawings, since an edit changes few of them."""


def default_attributes(scheme: Scheme) -> tuple[str, ...]:
    return tuple(scheme.roles[role] for role in (Role.TAG, Role.SENSE) if role in scheme.roles)


def hideable_attributes(scheme: Scheme) -> list[str]:
    """The attributes that are proposed, and drawn under a node rather than as the node."""
    captions = () if scheme.has_words else scheme.captions
    names = (scheme.roles[role] for role in _UNDER_WORDS if role in scheme.roles)
    return [name for name in names if name not in captions]


def compact_lines(value: str) -> list[str]:
    """A whole value in short lines. Of `Case=Nom|Poss=Yes` that is `Nom Poss`."""
    has_features = "=" in value
    if has_features:
        value = " ".join(map(_short_feature, value.split("|")))
    lines = textwrap.wrap(value, _LINE, break_long_words=not has_features, break_on_hyphens=False)
    return lines or [value]


def _short_feature(feature: str) -> str:
    name, _, value = feature.partition("=")
    if value == "Yes":
        return name
    # Another word's feature, such as `Number[psor]`, would read as this word's own.
    return value if value and "[" not in name else feature


class Cards:
    """The cards of one tree, by node id.

    `visible` are the nodes outside folded subtrees, in the tree's order.
    """

    def __init__(
        self, view: TreeView, look: DrawingOptions, measure: Measure, memory: Memory
    ) -> None:
        self.view = view
        self.look = look
        self._measure = measure
        self._shown = default_attributes(view.scheme) if look.shown is None else look.shown
        unreviewed = set(unreviewed_attributes(view)) - look.hidden
        hideable = hideable_attributes(view.scheme)
        self._reviewing = [name for name in hideable if name in unreviewed]
        if self._reviewing:
            first = [name for name in hideable if name in (*self._reviewing, *self._shown)]
            self._shown = tuple(dict.fromkeys((*first, *self._shown)))
        self._below = {node: view.subtree(node)[1:] for node in look.folded if node in view.nodes}
        hidden = {n.id for below in self._below.values() for n in below if not view.cycles}
        self.visible = [node for node in view.tree.nodes if node.id not in hidden]
        self._written = {end: m.form for m in view.sentence.multiwords for end in (m.first, m.last)}
        self._cards = {}
        doubted = {node for node, _ in look.doubtful}
        for node in self.visible:
            basis = (node, view.tokens.get(node.token), view.scheme, self._shown, self._reviewing)
            known = memory.get(node.id)
            is_plain = not (
                node.id in doubted or node.id in self._below or node.token in self._written
            )
            card = known[1] if known and is_plain and known[0] == basis else self._card(node)
            self._cards[node.id] = card
            if is_plain:
                memory[node.id] = basis, card
        self.root = self.text("root", Style.ROOT, Mark.SETTLED, ROOT)

    def __getitem__(self, node_id: str) -> Card:
        return self._cards[node_id]

    def __contains__(self, node_id: object) -> bool:
        return node_id in self._cards

    def text(
        self, text: str, style: Style, mark: Mark, node: str, attribute: str = ""
    ) -> MeasuredText:
        longest = 2 * _LONGEST if style is Style.WORD else _LONGEST
        if len(text) > longest and (mark is Mark.SETTLED or style is Style.LINK):
            text = text[: longest - 1] + "…"
        return MeasuredText(
            text, style, mark, node, attribute, self._measure(text, style) + 2 * style.padding
        )

    def edge_mark(self, node: Node) -> Mark:
        if self.view.cycles and any(node.id in cycle for cycle in self.view.cycles):
            return Mark.FAULTY
        return self._mark(node, PARENT, origin_of(node, PARENT)) if node.origins else Mark.SETTLED

    def place_root(self, drawing: Drawing, x: float, top: float) -> Box:
        drawing.labels.append(self.root.at(x, top))
        drawing.nodes[ROOT] = drawing.labels[-1].box
        return drawing.nodes[ROOT]

    def _mark(self, node: Node, name: str, origin: Origin) -> Mark:
        if origin is Origin.IMPORTED or origin.reviewed:
            return Mark.SETTLED
        return Mark.DOUBTFUL if (node.id, name) in self.look.doubtful else Mark.PROPOSED

    def _value(self, node: Node, name: str, value: str, style: Style) -> MeasuredText:
        mark = self._mark(node, name, self.view.origin(node, name))
        if not value and mark is Mark.SETTLED:
            mark = Mark.BLANK
        return self.text(value or "–", style, mark, node.id, name)

    def _word(self, node: Node) -> MeasuredText:
        view = self.view
        is_empty = view.is_empty(node) or (view.scheme.has_words and not node.token)
        mark = Mark.SETTLED
        if node.origins and not node.token:  # its caption is a value, such as a t-lemma
            caption = next((c for c in view.scheme.captions if c in node.attributes), "")
            mark = self._mark(node, caption, origin_of(node, caption))
        style = Style.EMPTY if is_empty else Style.WORD
        return self.text(view.form(node) or "∅", style, mark, node.id)

    def _details(self, node: Node, name: str) -> list[MeasuredText]:
        view = self.view
        roles = self.view.scheme.roles
        value = view.get(node, name)
        is_reviewing = name in self._reviewing
        style = Style.SENSE if name == roles.get(Role.SENSE) else Style.DETAIL
        if value:
            lines = compact_lines(value) if is_reviewing else [value]
            return [self._value(node, name, line, style) for line in lines]
        needs_tag = name == roles.get(Role.TAG) and node.token and self.look.placeholders
        if needs_tag or (is_reviewing and not view.origin(node, name).reviewed):
            return [self._value(node, name, "", style)]
        return []

    def _card(self, node: Node) -> Card:
        view = self.view
        roles = self.view.scheme.roles
        if view.is_phrase(node):
            name = roles.get(Role.CATEGORY, "")
            first = self._value(node, name, view.form(node), Style.CATEGORY)
            whole = self._mark(node, EXISTENCE, origin_of(node, EXISTENCE))
            texts = [replace(first, mark=whole) if whole is Mark.DOUBTFUL else first]
        else:
            texts = [self._word(node)]
        for name in self._shown:
            if name != texts[0].attribute:
                texts += self._details(node, name)
        for note in self._notes(node):
            texts.append(self.text(note, Style.DETAIL, Mark.SETTLED, node.id))
        relation = None
        label = view.relation(node).replace("+is_member", " ⋅member")
        needed = self.look.placeholders and node.parent and view.scheme.kind == "dependency"
        if Role.RELATION in roles and (label or needed):
            relation = self._value(node, roles[Role.RELATION], label, Style.RELATION)
        return Card(
            texts, relation, max(t.width for t in texts), sum(t.style.height for t in texts)
        )

    def _notes(self, node: Node) -> list[str]:
        notes = [f"in “{self._written[node.token]}”"] if node.token in self._written else []
        if below := self._below.get(node.id):
            inside = {n.id for n in below}
            words = [self.view.form(n) for n in self.view.terminals if n.id in inside]
            notes.append(f"▸ {' '.join(words if len(words) < 3 else [words[0], '…', words[-1]])}")
        return notes
