"""Bringing an `s` element in line with a sentence, touching only what differs."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.formats.decoding import nfc
from treewright.formats.document import UNDECIDED_AT_ROOT, Losses, no_place
from treewright.formats.phrases import bottom_up, is_partly_attached
from treewright.formats.tiger.header import BLANK, VIRTUAL_ROOT
from treewright.formats.tiger.parsing import GraphElements, label_of, values_of
from treewright.formats.xml import Element, XmlFile
from treewright.treebank.reshaping import has_gap
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import ROOT, SECONDARY, Node, Sentence
from treewright.treebank.view import TreeView


def with_corpus_ids(sentence: Sentence) -> Sentence:
    """Name the nodes `s1_1` and `s1_500`, since TIGER ids are unique in the whole corpus."""
    tree = sentence.trees[0]
    words = [node for node in tree.nodes if node.token]
    ids = {node.id: f"{sentence.id}_{number}" for number, node in enumerate(words, 1)}
    phrases = enumerate((n for n in tree.nodes if not n.token), max(500, len(words) + 1))
    ids.update((node.id, f"{sentence.id}_{number}") for number, node in phrases)
    nodes = (replace(n, id=ids[n.id], parent=ids.get(n.parent or "", n.parent)) for n in tree.nodes)
    links = (
        replace(k, source=ids[k.source], target=ids.get(k.target, k.target)) for k in sentence.links
    )
    return replace(sentence, trees=(tree.with_nodes(nodes),), links=tuple(links))


def render_sentence(
    xml: XmlFile, sentence: Sentence, scheme: Scheme, declared: frozenset[str], losses: Losses
) -> None:
    _Update(xml, TreeView(sentence, scheme), declared, losses).run()


class _Update:
    """Brings an `s` element in line with a sentence, touching only what differs."""

    def __init__(
        self, xml: XmlFile, view: TreeView, declared: frozenset[str], losses: Losses
    ) -> None:
        self.sentence = xml.root
        self.step = xml.step
        self.view = view
        self.declared = declared
        self.losses = losses
        self.graph = GraphElements(xml.root, view.scheme)
        self.elements = dict(self.graph.nodes)

    def run(self) -> None:
        view = self.view
        graph = self.graph
        before = {n: graph.edges.get(n, (ROOT,))[0] for n in graph.nodes if n != ROOT}
        if is_partly_attached(view):
            self.losses.add(UNDECIDED_AT_ROOT)
        self._remove_nodes()
        self._place(view.terminals, "t", graph.terminals)
        if new := [phrase for phrase in bottom_up(view) if phrase.id not in self.elements]:
            for phrase in new:
                self._add_phrase(phrase.id, phrase.id, phrase.parent)
        for node in view.tree.nodes:
            self._set_values(node)
        self._set_edges()
        self._set_secondary_edges()
        if before != {node.id: node.parent or ROOT for node in view.tree.nodes}:
            self._set_root()

    def _file_id(self, node_id: str) -> str:
        return self.elements[node_id].attributes["id"] if node_id in self.elements else node_id

    def _remove_nodes(self) -> None:
        gone = {
            self._file_id(n): n for n in self.elements if n != ROOT and n not in self.view.nodes
        }
        if gone:
            for element in list(self.sentence.walk()):
                node_id = gone.get(element.attributes.get("idref", ""))
                if node_id is None or element.name == "secedge" or element.parent is None:
                    continue
                if element.name == "fenode":  # a frame keeps its words when their phrase goes
                    for child in self._surviving_children(node_id):
                        heir = element.make(
                            "fenode", {**element.attributes, "idref": self._file_id(child)}
                        )
                        element.parent.insert(
                            element.parent.children.index(element), heir, self.step
                        )
                elif element.name != "edge":
                    self.losses.add(
                        f"<{element.name}> elements that point at a removed node are left out"
                    )
                element.detach()
        for node_id in gone.values():
            self.elements.pop(node_id).detach()

    def _surviving_children(self, node_id: str) -> list[str]:
        found: list[str] = []
        waiting = [node_id]
        for parent in waiting:
            for child, (above, _) in self.graph.edges.items():
                if above == parent and child not in waiting:
                    (found if child in self.view.nodes else waiting).append(child)
        return found

    def _place(self, nodes: list[Node], name: str, container: Element) -> None:
        previous = -1
        for node in nodes:
            if node.id not in self.elements:
                self.elements[node.id] = container.make(name, {"id": node.id})
            element = self.elements[node.id]
            if element.parent is None or container.children.index(element) < previous:
                element.detach()
                container.insert(min(previous + 1, len(container.children)), element, self.step)
            previous = container.children.index(element)

    def _add_phrase(self, node_id: str, file_id: str, parent: str | None) -> Element:
        container = self.graph.nonterminals
        if container is None:
            container = self.graph.nonterminals = self.graph.element.make("nonterminals")
            self.graph.element.append(container, self.step)
        above = self.elements.get(parent or ROOT) or self.elements.get(ROOT)
        element = self.elements[node_id] = container.make("nt", {"id": file_id})
        place = container.children.index(above) if above else len(container.children)
        container.insert(place, element, self.step)
        return element

    def _set_values(self, node: Node) -> None:
        element = self.elements[node.id]
        token = self.view.token(node)
        roles = self.view.scheme.roles
        form = roles[Role.FORM] if token else ""
        if token and nfc(element.attributes.get(form, "")) != token.form:
            element.set(form, token.form)
        old = values_of(element, form)
        new = {**(token.attributes if token else {}), **node.attributes}
        new.pop("edge", None)
        # Declared features must be on every node of their kind.
        expected = (
            []
            if element.line
            else [
                a.name
                for a in self.view.scheme.attributes
                if a.name in (self.declared or (roles[Role.TAG], roles[Role.CATEGORY]))
                and a.name != "edge"
                and a.on_word == bool(token)
            ]
        )
        for name in dict.fromkeys([*expected, *old, *new]):
            if old.get(name) == new.get(name) and name not in expected:
                continue
            if self.declared and name not in self.declared and name not in element.attributes:
                self.losses.add(no_place(name))
            else:
                element.set(name, new.get(name, BLANK))

    def _set_edges(self) -> None:
        view = self.view
        tops = view.children[ROOT] + view.children[None]
        needed = any("edge" in node.attributes for node in tops)
        if ROOT not in self.elements and (needed or (len(tops) > 1 and not self.graph.nodes)):
            root = self._add_phrase(ROOT, f"{view.sentence.id}_{VIRTUAL_ROOT}", None)
            root.set(view.scheme.roles[Role.CATEGORY], VIRTUAL_ROOT)
            self._set_root()
        for node in view.tree.nodes:
            parent = node.parent if node.parent in view.nodes else ROOT
            old_parent, edge = self.graph.edges.get(node.id, (ROOT, None))
            label = node.attributes.get("edge", "")
            if edge is not None and old_parent == parent:
                if label_of(edge) != label:
                    edge.set("label", label or BLANK)
                continue
            if edge is not None:
                edge.detach()
            was_loose = node.id in self.graph.nodes and edge is None and ROOT in self.graph.nodes
            if parent in self.elements and not (parent == ROOT and was_loose and not label):
                self._add_edge(self.elements[parent], node, edge, label)

    def _add_edge(self, parent: Element, node: Node, edge: Element | None, label: str) -> None:
        if edge is None:
            edge = parent.make("edge", {"label": label or BLANK, "idref": self._file_id(node.id)})
        elif label_of(edge) != label:
            edge.set("label", label or BLANK)
        starts = {self._file_id(n.id): self.view.start(n) for n in self.view.tree.nodes}
        earlier = [
            place
            for place, other in enumerate(parent.children, 1)
            if other.name == "edge"
            and starts.get(other.attributes.get("idref", ""), 0) <= self.view.start(node)
        ]
        parent.insert(max(earlier, default=0), edge, self.step)

    def _set_secondary_edges(self) -> None:
        wanted = []
        for link in self.view.sentence.links:
            if link.kind == SECONDARY and not link.sentence:
                wanted.append(link)
            else:
                self.losses.add(f"{link.kind} links have no place in this format")
        for link, edge in self.graph.secondary_edges():
            if link in wanted:
                wanted.remove(link)
            else:
                edge.detach()
        for link in wanted:
            source = self.elements[link.source]
            values = {"label": link.label or BLANK, "idref": self._file_id(link.target)}
            source.append(source.make("secedge", values), self.step)

    def _set_root(self) -> None:
        view = self.view
        graph = self.graph.element
        tops = view.children[ROOT] + view.children[None] or list(view.tree.nodes)
        largest = max(tops, key=lambda node: (view.spans[node.id].bit_count(), node.token is None))
        root = self._file_id(ROOT if ROOT in self.elements else largest.id)
        if graph.attributes.get("root") != root:
            graph.set("root", root)
        crossing = "true" if any(map(has_gap, view.spans.values())) else "false"
        if graph.attributes.get("discontinuous", "false") != crossing:
            graph.set("discontinuous", crossing)
