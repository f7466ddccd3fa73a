"""Carrying sentences from one scheme to another, and saying what stays behind."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from treewright.formats.base import Format
from treewright.formats.document import Losses, no_place
from treewright.treebank.heads import HeadPreferences, learn_head_preferences
from treewright.treebank.reshaping import as_dependencies, as_phrases
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import (
    ENHANCED,
    ROOT,
    SECONDARY,
    EmptyNode,
    Link,
    Node,
    Sentence,
    Token,
    Tree,
    Word,
    spell,
)
from treewright.treebank.view import TreeView


def convert_sentences(
    sentences: Sequence[Sentence],
    source: Scheme,
    target: Scheme,
    losses: Losses,
    file_format: type[Format],
) -> list[Sentence]:
    views = [TreeView(sentence, source) for sentence in sentences]
    to_dependencies = (source.kind, target.kind) == (Kind.PHRASE, Kind.DEPENDENCY)
    preferences = learn_head_preferences(views) if to_dependencies else {}
    conversion = _Conversion(source, target, losses, preferences, file_format)
    converted = [conversion.sentence(view) for view in views]
    for sentence in converted:
        if not sentence.tokens:
            losses.add("sentences without words are left out")
    return [sentence for sentence in converted if sentence.tokens]


class _Conversion:
    """Carries sentences from one scheme to another, and notes what is lost."""

    def __init__(
        self,
        source: Scheme,
        target: Scheme,
        losses: Losses,
        heads: HeadPreferences,
        file_format: type[Format],
    ) -> None:
        self.source = source
        self.target = target
        self.losses = losses
        self.heads = heads
        self.names = {a.name: a.name for a in source.attributes if target.attribute(a.name)}
        roles = dict(target.roles)
        if (
            Role.FINE_TAG in roles
            and Role.FINE_TAG not in source.roles
            and "ud" not in source.tagsets
        ) and file_format.has_universal_columns:
            roles[Role.TAG] = roles[Role.FINE_TAG]  # UPOS is for universal tags alone
        for role, name in source.roles.items():
            self.names.pop(name, None)
            if role in roles:
                self.names[name] = roles[role]
        self.universal = file_format.has_universal_columns
        self.repeat_tag = file_format.needs_fine_tags and Role.FINE_TAG not in source.roles
        self.keeps_empty = file_format.holds_empty_nodes_of is source.kind
        self.keeps_ranges = file_format.holds_multiwords

    def sentence(self, view: TreeView) -> Sentence:
        sentence = view.sentence
        for tree in sentence.trees:
            if tree.name != self.source.tree and tree.nodes:
                self.losses.add(f"the tree “{tree.name}” is left out")
        if sentence.multiwords and not self.keeps_ranges:
            self.losses.add("multiword tokens are written as their words")
        view = self._with_usable_nodes(view)
        tokens = tuple(self._token(view, node) for node in view.tree.nodes if node.token)
        nodes = self._nodes(view)
        multiwords = sentence.multiwords if self.keeps_ranges else ()
        spelled = spell(tokens, multiwords)
        text = sentence.text if sentence.text.split() == spelled.split() else spelled
        links = self._links(view, {node.id for node in nodes})
        return Sentence(
            sentence.key, sentence.id, text, tokens, (Tree(self.target.tree, tuple(nodes)),),
            multiwords, links, sentence.comments,
        )  # fmt: skip

    def _with_usable_nodes(self, view: TreeView) -> TreeView:
        """Drop empty nodes that the target cannot hold, and lift what hung from wordless ones."""
        sentence = view.sentence
        nodes = view.tree.nodes
        if not self.source.has_words:  # a deep tree: its nodes' captions become the words
            words = tuple(Word(node.id, view.form(node) or "_") for node in nodes)
            sentence = replace(sentence, tokens=words)
            nodes = tuple(replace(node, token=node.id) for node in nodes)
        gone = {node.id for node in nodes if view.is_empty(node) and not self.keeps_empty}
        if gone:
            self.losses.add("empty nodes and traces are left out")
        wordless = {node.id for node in nodes if node.token is None}
        if self.source.kind is Kind.PHRASE:
            alive = (
                {a for n in nodes if n.token and n.id not in gone for a in view.ancestors(n.id)}
                if gone
                else wordless
            )
            gone |= wordless - alive
        elif wordless and self.target.kind is Kind.DEPENDENCY:
            self.losses.add("nodes without a word are left out, and their children move up")
            gone |= wordless
        if not gone and sentence is view.sentence:
            return view

        def parent_of(node: Node) -> str | None:
            while node.parent in gone:
                node = view.nodes[node.parent]
            return node.parent

        kept = (replace(node, parent=parent_of(node)) for node in nodes if node.id not in gone)
        return TreeView(sentence.with_tree(view.tree.with_nodes(kept)), self.source)

    def _token(self, view: TreeView, node: Node) -> Token:
        token = view.tokens[node.token]
        values = self._values({**token.attributes, **node.attributes}, on_word=True)
        feats = values.get("feats", "=")
        if self.universal and "=" not in feats:  # FEATS holds Name=Value pairs only
            morph = values.pop("feats").replace("|", ",").replace(" ", "_")
            values["misc"] = "|".join(filter(None, [values.get("misc"), f"Morph={morph}"]))
        if self.repeat_tag and "upos" in values:
            values["xpos"] = values["upos"]
        kind = EmptyNode if view.is_empty(node) else Word
        return kind(token.id, token.form, values, token.space)

    def _values(
        self, values: dict[str, str], *, on_word: bool, report: bool = True
    ) -> dict[str, str]:
        kept = {}
        for name, value in values.items():
            attribute = self.target.attribute(self.names.get(name, "#"))
            if attribute and attribute.on_word == on_word:
                kept[attribute.name] = value
            elif (
                not attribute
                and report
                and name[0] != "#"
                and name not in self.source.relation_flags
            ):
                self.losses.add(no_place(name))
        return kept

    def _nodes(self, view: TreeView) -> list[Node]:
        relation = self.target.roles.get(Role.RELATION, "")
        if self.source.kind is self.target.kind:
            return [self._node(view, node, relation) for node in view.tree.nodes]
        if self.target.kind is Kind.PHRASE:
            if all(node.parent is None for node in view.terminals):
                return [Node(node.id, None, node.token) for node in view.terminals]
            self.losses.add("dependencies become phrases, one over each word with dependents")
            return as_phrases(view, relation, self.target.roles[Role.CATEGORY])
        if view.phrases:
            self.losses.add("phrases become dependencies by head rules, without their categories")
        arcs = as_dependencies(view, self.heads)
        return [
            Node(word, head, view.nodes[word].token, {relation: label} if label else {})
            for word, (head, label) in arcs.items()
        ]

    def _node(self, view: TreeView, node: Node, relation: str) -> Node:
        values = self._values(node.attributes, on_word=False, report=node.token is None)
        if relation in values and not self.target.relation_flags:
            values[relation] = view.relation(node).replace("+is_member", "_M")  # as in CoNLL 2009
        return Node(node.id, node.parent, node.token, values)

    def _links(self, view: TreeView, ids: set[str]) -> tuple[Link, ...]:
        kept = []
        for link in view.sentence.links:
            wanted = SECONDARY if self.source.kind is Kind.PHRASE else ENHANCED
            fits = link.kind == wanted and wanted in self.target.link_kinds and not link.sentence
            if fits and link.source in ids and link.target in (ROOT, *ids):
                kept.append(link)
            elif link.source in view.nodes:
                self.losses.add(f"{link.kind} links have no place in this format")
        return tuple(kept)
