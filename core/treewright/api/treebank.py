"""A treebank as scripts see it. The examples run in a copy of the demo treebanks."""

from __future__ import annotations

import html
import os
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from treewright.api.contents import Contents, SentenceSlot
from treewright.api.handles import Node, Sentence
from treewright.api.outputs import described
from treewright.counting import counted
from treewright.formats.reading import Corpus
from treewright.results import ProblemInfo, SaveResult

if TYPE_CHECKING:
    import networkx

_DRAWN = 3  # sentences, in a notebook


class Treebank:
    """The sentences of a file or folder, or of one annotator or version in a project.

    `treewright.read` and `Project.treebank` make one. Every function that takes a treebank's
    path takes this as well, and then sees the edits that are not saved yet.

    >>> bank = treewright.read("german/garten.export")
    >>> len(bank.sentences)
    32
    >>> for node in bank.nodes:
    ...     if node.relation == "OA" and node.parent.category == "S":
    ...         node.relation = "DA"
    >>> treewright.agree(bank, "german/garten.export")["layers"]["relation"]["observed"] < 1
    True
    """

    def __init__(self, contents: Contents, tree: str = "") -> None:
        self._contents = contents
        self._tree = tree
        self._slots: list[SentenceSlot] = []
        self._sentences: list[Sentence] = []

    @property
    def path(self) -> str:
        """The file or folder that it comes from."""
        return self._contents.path

    @property
    def sentences(self) -> list[Sentence]:
        """The sentences of all documents, in order."""
        contents = self._contents
        if self._slots is not contents.slots:
            self._slots = contents.slots
            schemes = {}
            for document in {slot.document for slot in self._slots}:
                own = contents.schemes(document)
                schemes[document] = next((s for s in own if s.tree == self._tree), own[0])
            self._sentences = [
                Sentence(contents, slot, schemes[slot.document]) for slot in self._slots
            ]
        return self._sentences

    @property
    def nodes(self) -> Sequence[Node]:
        """The nodes of all sentences. A loop passes over those that its own edits remove."""
        return _Nodes(self)

    @property
    def problems(self) -> list[ProblemInfo]:
        """What reading had to guess, miss or skip."""
        return described(self._contents.problems())

    def save(
        self, path: str | os.PathLike[str] | None = None, *, to: str = "", encoding: str = ""
    ) -> SaveResult:
        """Write the edits to the treebank's own files, or write a copy to `path`.

        Only the lines of what was edited change. A copy takes the format `to`, or that of its
        suffix. What the file cannot hold is logged, and returned as `losses`.

        >>> bank = treewright.read("english/river.conllu")
        >>> bank.sentences[0].words[1].lemma = "shore"
        >>> bank.save("copy.conllu")["losses"]
        {}
        >>> treewright.read("copy.conllu").sentences[0].words[1].lemma
        'shore'
        """
        if path is not None:
            return self._contents.export(os.fspath(path), to, encoding)
        if to:
            raise TypeError("another format needs a path to write to")
        return self._contents.save(encoding)

    def to_networkx(self, *, links: bool = False) -> networkx.DiGraph[tuple[int, str]]:
        """All trees as one graph, whose nodes are pairs of a sentence's index and a node id."""
        import networkx

        graph: networkx.DiGraph[tuple[int, str]]
        graph = networkx.MultiDiGraph() if links else networkx.DiGraph()
        for index, sentence in enumerate(self.sentences):
            tree = sentence.to_networkx(links=links)
            graph.add_nodes_from(((index, node), data) for node, data in tree.nodes(data=True))
            edges = tree.edges(data=True)
            graph.add_edges_from(((index, a), (index, b), data) for a, b, data in edges)
        return graph

    def _corpus(self) -> Corpus:
        return self._contents.corpus()

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self._contents.slots)

    def __repr__(self) -> str:
        return f"<Treebank {self.path}: {counted(len(self), 'sentence')}>"

    def _repr_html_(self) -> str:
        heading = html.escape(f"{self.path}: {counted(len(self), 'sentence')}")
        pictures = (f"<div>{sentence._repr_svg_()}</div>" for sentence in self.sentences[:_DRAWN])
        return f"<p>{heading}</p>{''.join(pictures)}"


class _Nodes(Sequence[Node]):
    """All nodes of a treebank. Handles are made as a loop reaches them."""

    def __init__(self, treebank: Treebank) -> None:
        self._treebank = treebank

    def __iter__(self) -> Iterator[Node]:
        contents = self._treebank._contents
        for sentence in self._treebank.sentences:
            if sentence._slot.is_gone:
                continue
            reshapings = contents.reshapings
            for node_id in sentence._view.nodes:
                node = Node(sentence, node_id)
                if contents.reshapings == reshapings or node._exists:
                    yield node

    def __len__(self) -> int:
        return sum(len(sentence._view.nodes) for sentence in self._treebank.sentences)

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]

    def __reversed__(self) -> Iterator[Node]:
        return reversed(list(self))

    def index(self, value: Any, start: int = 0, stop: int = sys.maxsize) -> int:
        return list(self).index(value, start, stop)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'node')}>"
