"""Sentences and nodes as scripts see them: handles over the pure edits.

The examples run in a copy of the demo treebanks.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, overload

from treewright.api import graphs
from treewright.api.contents import Contents, Edits, SentenceSlot
from treewright.errors import RefusedEdit, TreewrightError
from treewright.treebank import boundaries, edits, progress, tokens
from treewright.treebank import sentence as values
from treewright.treebank.accepting import accept_if_needed
from treewright.treebank.draft import fresh_id
from treewright.treebank.scheme import Role, Scheme, word_scheme
from treewright.treebank.sentence import ROOT, Status
from treewright.treebank.view import TreeView

if TYPE_CHECKING:
    import networkx

_log = logging.getLogger(__name__)
_TECHNICAL_ROOT = values.Node(ROOT)


class Sentence:
    """One sentence of a treebank, seen through one of its trees.

    >>> sentence = treewright.read("english/river.conllu").sentences[0]
    >>> sentence.id, sentence.text, sentence.status
    ('river-1', 'The bank approved the loan.', 'done')
    >>> [word.tag for word in sentence.words][:3]
    ['DET', 'NOUN', 'VERB']
    """

    __slots__ = ("_contents", "_scheme", "_slot")

    def __init__(self, contents: Contents, slot: SentenceSlot, scheme: Scheme) -> None:
        self._contents = contents
        self._slot = slot
        self._scheme = scheme

    @property
    def _value(self) -> values.Sentence:
        return self._contents.sentence(self._slot)

    @property
    def _view(self) -> TreeView:
        view = self._slot.views.get(self._scheme.tree)
        if view is None:
            sentence = self._value
            for scheme in self._schemes:  # a sync may have changed it
                if scheme.tree == self._scheme.tree:
                    self._scheme = scheme
            view = self._slot.views[self._scheme.tree] = TreeView(sentence, self._scheme)
        return view

    @property
    def id(self) -> str:
        """The file's name for the sentence; empty if it has none."""
        return self._value.id

    @property
    def text(self) -> str:
        """The sentence as running text."""
        return self._value.text

    @property
    def document(self) -> str:
        """The name of its file, from the treebank's folder."""
        return self._contents.document_name(self._slot.document)

    @property
    def status(self) -> str:
        """`new`, `in progress`, `done`, `in doubt` or `excluded`."""
        return str(self._contents.status(self._slot))

    @status.setter
    def status(self, status: str) -> None:
        if status not in tuple(Status):
            raise RefusedEdit(f"A status is one of {', '.join(Status)}, and not “{status}”.")
        if status == Status.DONE:
            self.accept()
        else:
            self._edit(f"Mark as {status}", lambda s, _: progress.set_status(s, Status(status)))

    @property
    def note(self) -> str:
        """The annotator's comment. Only a project keeps it."""
        return self._value.notes.get("", "")

    @note.setter
    def note(self, text: str) -> None:
        self._edit("Comment on the sentence", lambda s, _: progress.set_note(s, "", text))

    @property
    def root(self) -> Node:
        """The technical root, whose children are the top nodes."""
        return Node(self, ROOT)

    @property
    def nodes(self) -> list[Node]:
        """The nodes of this tree: words, empty nodes and phrases, but not the root."""
        return [Node(self, node_id) for node_id in self._view.nodes]

    @property
    def words(self) -> list[Node]:
        """The words in their order. For a deep layer they are those of the layer below."""
        home = self if self._scheme.has_words else self._with_words()
        view = home._view
        return [Node(home, node.id) for node in view.terminals if node.token]

    @property
    def trees(self) -> list[str]:
        """The names of its trees."""
        return [scheme.tree for scheme in self._schemes]

    @property
    def _schemes(self) -> tuple[Scheme, ...]:
        return self._contents.schemes(self._slot.document)

    def _with_words(self) -> Sentence:
        return Sentence(self._contents, self._slot, word_scheme(self._schemes))

    def tree(self, name: str) -> Sentence:
        """The same sentence, seen through another of its trees, such as PDT's `a` or `t`.

        >>> sentence = treewright.read("czech/vesnice.a").sentences[0]
        >>> sentence.trees, sentence.tree("a") == sentence
        (['a'], True)
        """
        for scheme in self._schemes:
            if scheme.tree == name:
                return Sentence(self._contents, self._slot, scheme)
        raise TreewrightError(f"There is no tree “{name}”, only {', '.join(self.trees)}.")

    def accept(self) -> bool:
        """Finish the sentence as Enter does in the editor, and say whether its tree is whole.

        >>> sentences = treewright.read("english/river.conllu").sentences
        >>> sentences[0].accept(), sentences[-1].accept()
        (True, False)
        """
        lacking = ""

        def accepted(sentence: values.Sentence, scheme: Scheme) -> values.Sentence:
            nonlocal lacking
            status = self._contents.status(self._slot)
            sentence, lacking = accept_if_needed(sentence, scheme, status)
            return sentence

        self._edit("Accept the sentence", accepted)
        self._contents.note_accepted(self._slot)
        if lacking:
            _log.warning("Sentence %s is not finished: %s", self._slot.key, lacking)
        return not lacking

    def group(self, nodes: Iterable[Node], category: str = "") -> Node:
        """Put nodes, adjacent or not, under a new phrase, and return it.

        >>> sentence = treewright.read("german/garten.export").sentences[0]
        >>> phrase = sentence.group(sentence.words[:2], "NP")
        >>> phrase.category, len(phrase.children)
        ('NP', 2)
        """
        members = [self._own(node) for node in nodes]
        phrase = fresh_id()
        self._edit(
            "Group into a phrase",
            lambda sentence, scheme: edits.group(sentence, scheme, members, category, phrase),
            moves_nodes=True,
        )
        return Node(self, phrase)

    def split_before(self, word: Node) -> Sentence:
        """Begin a new sentence at this word, and return that sentence.

        >>> sentence = treewright.read("english/river.conllu").sentences[0]
        >>> second = sentence.split_before(sentence.words[3])
        >>> sentence.text, second.text
        ('The bank approved', 'the loan.')
        """
        contents = self._contents
        slot = self._slot

        def halves() -> Edits:
            home = self._with_words()
            token = home._view.nodes[home._own(word)].token or ""
            new_id = boundaries.unused_id(self.id, contents.ids_in_use(slot.document))
            return {slot: boundaries.split_sentence(self._value, self._schemes, token, new_id)}

        if word.is_root:
            raise RefusedEdit("A sentence is split before a word, and not before its root.")
        contents.edit("Split the sentence", halves)
        return Sentence(contents, slot.second_halves[-1], self._scheme)

    def join_with_next(self) -> None:
        """Append the next sentence to this one. Handles on that one no longer work.

        >>> bank = treewright.read("english/river.conllu")
        >>> bank.sentences[0].join_with_next()
        >>> len(bank.sentences)
        31
        """

        def joined() -> Edits:
            following = self._contents.following(self._slot)
            if following is None:
                raise RefusedEdit(boundaries.NO_NEXT_SENTENCE)
            second = self._contents.sentence(following)
            both = boundaries.join_sentences(
                self._value, second, self._schemes, self._slot.removed_ids
            )
            return {self._slot: [both], following: []}

        self._contents.edit("Join two sentences", joined)

    def to_networkx(self, *, links: bool = False) -> networkx.DiGraph[str]:
        """The tree as a graph over node ids, with edges from parent to child.

        With `links` it is a `MultiDiGraph` that has the edges outside the tree too.

        >>> graph = treewright.read("english/river.conllu").sentences[0].to_networkx()
        >>> graph.nodes["2"]["form"], graph.edges["3", "2"]["relation"]
        ('bank', 'nsubj')
        """
        return graphs.as_graph(self._view, links=links)

    def _edit(
        self,
        title: str,
        change: Callable[[values.Sentence, Scheme], values.Sentence],
        *,
        moves_nodes: bool = False,
    ) -> None:
        def edited() -> Edits:
            view = self._view
            changed = change(view.sentence, view.scheme)
            if moves_nodes:
                kept = TreeView(changed, view.scheme).nodes
                self._slot.removed_ids += tuple(view.nodes.keys() - kept.keys())
            return {self._slot: [changed]}

        self._contents.edit(title, edited, moves_nodes=moves_nodes)

    def _own(self, node: Node) -> str:
        """The id of a node, which must be in this tree."""
        if not isinstance(node, Node):
            raise TypeError(f"a Node is needed here, not {node!r}")
        if node.sentence != self:
            raise RefusedEdit(f"{node!r} is in another sentence or tree.")
        return node.id

    def _repr_svg_(self) -> str:
        return graphs.as_picture(self._view)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        return self._slot is other._slot and self._scheme.tree == other._scheme.tree

    def __hash__(self) -> int:
        return hash((id(self._slot), self._scheme.tree))

    def __repr__(self) -> str:
        if self._slot.is_gone:
            return "<Sentence that is gone>"
        return f"<Sentence {self.id or self._slot.key}: {self.text}>"


class _RoleValue:
    """A node's attribute, named by the role that it plays in the treebank's scheme."""

    def __init__(self, role: Role, about: str) -> None:
        self._role = role
        self.__doc__ = about

    @overload
    def __get__(self, node: None, _: type[Any]) -> _RoleValue: ...

    @overload
    def __get__(self, node: Node, _: type[Any]) -> str: ...

    def __get__(self, node: Node | None, _: type[Any]) -> str | _RoleValue:
        if node is None:
            return self
        sentence = node._sentence
        try:  # as `_locate` does, without a call for each node of a treebank
            view = sentence._slot.views[sentence._scheme.tree]
            found = view.nodes[node._id]
        except KeyError:
            view, found = node._locate()
        name = view.scheme.roles.get(self._role, "")
        return found.attributes.get(name) or view.get(found, name)

    def __set__(self, node: Node, value: str) -> None:
        name = node._locate()[0].scheme.roles.get(self._role)
        if name is None:
            raise RefusedEdit(f"This treebank has no {self._role}.")
        node[name] = value


class Node:
    """A word, phrase, empty node or root. Its values are read and set as attributes.

    A blank is `""`. An edit that would damage the tree raises `RefusedEdit`.

    >>> word = treewright.read("english/river.conllu").sentences[0].words[1]
    >>> word.form, word.tag, word.relation, word.parent.form
    ('bank', 'NOUN', 'nsubj', 'approved')
    >>> word.lemma = "shore"
    >>> word["lemma"]
    'shore'
    """

    __slots__ = ("_id", "_sentence")

    lemma = _RoleValue(Role.LEMMA, "The word's dictionary form.")
    tag = _RoleValue(Role.TAG, "The part of speech, such as UPOS.")
    fine_tag = _RoleValue(Role.FINE_TAG, "A second, finer tag, such as XPOS.")
    morphology = _RoleValue(Role.MORPHOLOGY, "The morphological features, as the file has them.")
    relation = _RoleValue(Role.RELATION, "The label of the edge to the parent.")
    category = _RoleValue(Role.CATEGORY, "A phrase's label.")
    sense = _RoleValue(Role.SENSE, "The word's sense or valency frame.")

    def __init__(self, sentence: Sentence, node_id: str) -> None:
        self._sentence = sentence
        self._id = node_id

    def _locate(self) -> tuple[TreeView, values.Node]:
        sentence = self._sentence
        view = sentence._slot.views.get(sentence._scheme.tree) or sentence._view
        if node := view.nodes.get(self._id):
            return view, node
        if self._id == ROOT:
            return view, _TECHNICAL_ROOT
        if not self._follow_split():
            raise RefusedEdit("That node is no longer in its sentence.")
        return self._locate()

    def _follow_split(self) -> bool:
        """Look for the node in the sentences that were split off its own."""
        old = self._sentence
        slots = list(old._slot.second_halves)
        for slot in slots:
            half = Sentence(old._contents, slot, old._scheme)
            if not slot.is_gone and self._id in half._view.nodes:
                self._sentence = half
                return True
            slots += slot.second_halves
        return False

    @property
    def _exists(self) -> bool:
        sentence = self._sentence
        if sentence._slot.is_gone:
            return False
        return self._id in sentence._view.nodes or self._id == ROOT or self._follow_split()

    @property
    def id(self) -> str:
        """Its name within the sentence, which edits leave as it is. The root's is `0`."""
        return self._id

    @property
    def sentence(self) -> Sentence:
        """The sentence that it is in."""
        self._locate()
        return self._sentence

    @property
    def is_root(self) -> bool:
        """Whether it is the technical root."""
        return self._id == ROOT

    @property
    def is_phrase(self) -> bool:
        """Whether it is a phrase of a constituency tree."""
        view, node = self._locate()
        return view.is_phrase(node) and not self.is_root

    @property
    def form(self) -> str:
        """The word as written. On a deep layer it is the node's caption; a phrase has none."""
        view, node = self._locate()
        return "" if view.is_phrase(node) else view.form(node)

    @form.setter
    def form(self, form: str) -> None:
        view, node = self._locate()
        if not node.token and (caption := edits.caption_of(view, node)):
            self[caption] = form
        else:
            self._edit("Respell", lambda s, scheme: tokens.respell(s, scheme, self._id, form))

    def __getitem__(self, name: str) -> str:
        """Any attribute by its name in the file, such as `gram/number` or `misc`."""
        view, node = self._locate()
        value = view.tree.attributes.get(name, "") if self.is_root else view.get(node, name)
        if not value and not any(scheme.attribute(name) for scheme in self._sentence._schemes):
            raise KeyError(name)
        return value

    def __setitem__(self, name: str, value: str) -> None:
        if not isinstance(value, str):
            raise TypeError(f"a value is a string, empty for none, and not {value!r}")
        self._edit(
            f"Set the {name} of",
            lambda *_: edits.set_label(self._sentence._view, self._id, name, value),
        )

    @property
    def parent(self) -> Node | None:
        """The node above, which may be the root; `None` while that is undecided.

        >>> sentence = treewright.read("english/river.conllu").sentences[0]
        >>> the, bank, approved = sentence.words[:3]
        >>> the.parent = approved
        >>> approved.parent = bank
        Traceback (most recent call last):
        treewright.errors.RefusedEdit: That would make a cycle: “bank” is below “approved”.
        """
        view, node = self._locate()
        if node.parent == ROOT or node.parent in view.nodes:
            return Node(self._sentence, node.parent)
        return None

    @parent.setter
    def parent(self, parent: Node | None) -> None:
        above = None if parent is None else self.sentence._own(parent)
        self._edit(
            "Detach" if above is None else "Attach",
            lambda sentence, scheme: edits.attach(sentence, scheme, self._id, above),
            moves_nodes=True,  # a phrase that loses its last child goes
        )

    @property
    def children(self) -> list[Node]:
        """The nodes right below, in the order of their words."""
        view, _ = self._locate()
        return [Node(self._sentence, child.id) for child in view.ordered_children(self._id)]

    @property
    def descendants(self) -> list[Node]:
        """All nodes below, in the tree's own order."""
        view, _ = self._locate()
        below = {node.id for child in view.children[self._id] for node in view.subtree(child.id)}
        below.discard(self._id)  # which a cycle leads back to
        return [Node(self._sentence, node) for node in view.nodes if node in below]

    def split(self, forms: Sequence[str], *, multiword: bool = False) -> list[Node]:
        """Split a word, and return its parts. The first keeps the annotation.

        With `multiword` the text keeps the word as it is written, as for German `zum`.

        >>> sentence = treewright.read("english/river.conllu").sentences[0]
        >>> [part.form for part in sentence.words[2].split(["approv", "ed"])]
        ['approv', 'ed']
        """
        parts = forms.split() if isinstance(forms, str) else list(forms)
        self._edit(
            "Split",
            lambda s, scheme: tokens.split_word(s, scheme, self._id, parts, multiword=multiword),
        )
        words = self._sentence.words
        return words[words.index(self) :][: len(parts)]

    def merge_with_next(self) -> Node:
        """Merge a word with the next, and return the one that stays: the higher of the two.

        >>> sentence = treewright.read("english/river.conllu").sentences[0]
        >>> sentence.words[0].merge_with_next().form
        'Thebank'
        """
        words = self.sentence.words
        self._edit(
            "Merge the next word with",
            lambda sentence, scheme: tokens.merge_with_next(sentence, scheme, self._id),
            moves_nodes=True,
        )
        return self._sentence.words[words.index(self)]

    def delete(self) -> None:
        """Remove a word, or dissolve a phrase. What hung from it moves up.

        >>> sentence = treewright.read("english/river.conllu").sentences[0]
        >>> sentence.words[0].delete()
        >>> sentence.text
        'bank approved the loan.'
        """
        remove = tokens.delete_word if self._locate()[1].token else edits.dissolve
        self._edit("Delete", lambda s, scheme: remove(s, scheme, self._id), moves_nodes=True)

    def to_networkx(self, *, links: bool = False) -> networkx.DiGraph[str]:
        """The subtree of this node as a graph; see `Sentence.to_networkx`."""
        graph = self.sentence.to_networkx(links=links)
        return graph.subgraph([self._id, *(node.id for node in self.descendants)]).copy()

    def _edit(
        self,
        verb: str,
        change: Callable[[values.Sentence, Scheme], values.Sentence],
        *,
        moves_nodes: bool = False,
    ) -> None:
        view, _ = self._locate()
        if self.is_root:
            raise RefusedEdit("The root cannot be edited.")
        self._sentence._edit(f"{verb} {view.name(self._id)}", change, moves_nodes=moves_nodes)

    def _repr_svg_(self) -> str:
        view, _ = self._locate()
        return graphs.as_picture(view if self.is_root else graphs.subtree_view(view, self._id))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        if self._id != other._id or self._exists != other._exists:
            return False
        return self._sentence == other._sentence

    def __hash__(self) -> int:
        # Not by its sentence, which a split can change.
        return hash((self._id, self._sentence._slot.origin))

    def __repr__(self) -> str:
        if not self._exists:
            return "<Node that is gone>"
        view, node = self._locate()
        return "<root>" if self.is_root else f"<Node {self._id}: {view.form(node)}>"
