"""One `s` element to a sentence."""

from __future__ import annotations

from collections.abc import Iterator

from treewright.formats.decoding import nfc
from treewright.formats.document import Unreadable
from treewright.formats.phrases import undecided_if_bare
from treewright.formats.tiger.header import BLANK, TREE, VIRTUAL_ROOT
from treewright.formats.xml import Element
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import ROOT, SECONDARY, Link, Node, Sentence, Tree, Word


class GraphElements:
    """The elements of a sentence's graph, by node id. The virtual root is under `ROOT`."""

    def __init__(self, sentence: Element, scheme: Scheme) -> None:
        graph = sentence.find("graph")
        if graph is None or (terminals := graph.find("terminals")) is None:
            raise Unreadable("the sentence has no graph with terminals")
        self.element = graph
        self.terminals = terminals
        self.nonterminals = graph.find("nonterminals")
        self.nodes: dict[str, Element] = {}
        self.ids: dict[str, str] = {}  # from the file's
        phrases = self.nonterminals.find_all("nt") if self.nonterminals else []
        targets = {edge.attributes.get("idref") for nt in phrases for edge in nt.find_all("edge")}
        for element in terminals.find_all("t") + phrases:
            name = element.attributes.get("id")
            if name is None or name in self.ids:
                cause = f"the id “{name}” stands twice" if name else f"<{element.name}> has no id"
                raise Unreadable(cause, element.line - 1)
            virtual = element.attributes.get(scheme.roles[Role.CATEGORY]) == VIRTUAL_ROOT
            is_root = virtual and name not in targets and ROOT not in self.nodes
            if is_root:
                self.ids[name] = ROOT
            elif name == ROOT:
                self.ids[name] = "#0"
            else:
                self.ids[name] = name
            self.nodes[self.ids[name]] = element
        self.edges: dict[str, tuple[str, Element]] = {}  # child → parent, and the edge
        for parent, element in self.nodes.items():
            for edge in element.find_all("edge"):
                if child := self.ids.get(edge.attributes.get("idref", "")):
                    self.edges.setdefault(child, (parent, edge))

    def secondary_edges(self) -> Iterator[tuple[Link, Element]]:
        """Yield each secondary edge with its element.

        A `secedge` stands in the dependent and points at its second parent.
        """
        for node_id, element in self.nodes.items():
            if node_id == ROOT:
                continue
            for edge in element.find_all("secedge"):
                target = edge.attributes.get("idref", "")
                yield Link(SECONDARY, node_id, self.ids.get(target, target), label_of(edge)), edge


def label_of(edge: Element) -> str:
    label = edge.attributes.get("label", "")
    return "" if label == BLANK else nfc(label)


def values_of(element: Element, form: str) -> dict[str, str]:
    pairs = element.attributes.items()
    return {k: nfc(v) for k, v in pairs if v not in (BLANK, "") and k not in ("id", form)}


def parse_sentence(element: Element, scheme: Scheme) -> Sentence:
    graph = GraphElements(element, scheme)
    form = scheme.roles[Role.FORM]
    words = []
    nodes = []
    for node_id, source in graph.nodes.items():
        if node_id == ROOT:
            continue
        parent, edge = graph.edges.get(node_id, (ROOT, None))
        label = {"edge": label_of(edge)} if edge is not None and label_of(edge) else {}
        if source.name == "t":
            words.append(
                Word(node_id, nfc(source.attributes.get(form, "")), values_of(source, form))
            )
            nodes.append(Node(node_id, parent, node_id, label))
        else:
            nodes.append(Node(node_id, parent, None, values_of(source, "") | label))
    tree = Tree(TREE, undecided_if_bare(tuple(nodes), words, "edge"))
    text = " ".join(word.form for word in words)
    links = tuple(link for link, _ in graph.secondary_edges())
    return Sentence("", element.attributes.get("id", ""), text, tuple(words), (tree,), (), links)


def check_sentence(sentence: Element, corpus_ids: set[str]) -> Iterator[tuple[int, str]]:
    elements = [e for e in sentence.walk() if e.name in ("s", "t", "nt", "graph", "edge")]
    ids = {element.attributes.get("id") for element in elements} - {None}
    children = set()
    for element in elements:
        if element.name in ("s", "t", "nt"):
            name = element.attributes.get("id", "")
            if not name or name in corpus_ids:
                yield element.line, f"<{element.name}> needs an id that is unique in the corpus"
            corpus_ids.add(name)
            continue
        target = element.attributes.get("root" if element.name == "graph" else "idref")
        if target not in ids:
            yield element.line, f"<{element.name}> points at “{target or ''}”, which is not there"
        elif element.name == "edge":
            if target in children:
                yield element.line, f"“{target}” has a second parent; only a secedge may do that"
            children.add(target)
