"""Some hundred trees as columns, so that one question is put to all their nodes at once.

A row is a node, and each sentence's first row is its technical root.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count, groupby

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.treebank.progress import layer_status, sentence_status
from treewright.treebank.scheme import TAG_ROLES, Attribute, Feature, Kind, Role, split_tag
from treewright.treebank.sentence import PARENT, ROOT, EmptyNode, Layer
from treewright.treebank.view import TreeView, is_punctuation

VERSION = 1
"""Of what a shard holds. Raising it discards the cached ones."""
SENTENCES = 500  # in one shard
NOWHERE = -1
FORM = "form"
ID = "id"
ORIGIN = "origin."
_LAYERS = (Layer.TAGS, Layer.SYNTAX)
_MORE_LISTS = ("misc",)  # of `Name=Value`, besides the tags


class Column(Struct, array_like=True):
    """Each row's value, as a number in `values`. Number 0 is the blank."""

    values: list[str]
    packed: bytes

    @classmethod
    def of(cls, texts: Iterable[str]) -> Column:
        numbers: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        packed = np.fromiter(map(numbers.__getitem__, texts), "<i4").tobytes()
        return cls(list(numbers), packed)

    @property
    def codes(self) -> Array:
        return np.frombuffer(self.packed, "<i4")

    def where(self, test: Callable[[str], object]) -> Array:
        return np.fromiter(map(test, self.values), bool, len(self.values))[self.codes]

    def at(self, rows: Array | slice) -> list[str]:
        return list(map(self.values.__getitem__, self.codes[rows].tolist()))

    def mapped(self, change: Callable[[str], str]) -> Column:
        new = Column.of(map(change, self.values))
        return Column(new.values, new.codes[self.codes].tobytes())

    def over(self, other: Column) -> Column:
        """This column with the other's values in its blanks."""
        both = Column.of(chain(self.values, other.values))
        own = np.where(self.codes > 0, self.codes, other.codes + len(self.values))
        return Column(both.values, both.codes[own].tobytes())


class Shard(Struct, dict=True):
    """The nodes of some hundred trees, as columns of values.

    `nodes` has each row's parent, sentence and width; `links` has source and target rows.
    """

    columns: dict[str, Column]
    meta: dict[str, Column]
    nodes: bytes
    links: bytes
    link_labels: Column
    link_kinds: Column
    roles: dict[Role, str]
    kind: Kind
    positions: tuple[Feature, ...]

    @cached_property
    def _table(self) -> Array:
        return np.frombuffer(self.nodes, "<i4").reshape(3, -1).astype(np.intp)

    @cached_property
    def _derived(self) -> dict[str, Column]:
        return {}

    @property
    def parent(self) -> Array:
        return np.asarray(self._table[0])

    @property
    def sentence(self) -> Array:
        return np.asarray(self._table[1])

    @property
    def width(self) -> Array:
        """Each row's width: 1 for a word, 0 for an empty element, -1 for what has no place."""
        return np.asarray(self._table[2])

    @cached_property
    def is_root(self) -> Array:
        return np.diff(self.sentence, prepend=-1) > 0

    @cached_property
    def roots(self) -> Array:
        """Each sentence's first row, and one more, so that a sentence's rows lie between two."""
        return np.append(np.flatnonzero(self.is_root), len(self.parent))

    @cached_property
    def link_rows(self) -> Array:
        return np.frombuffer(self.links, "<i4").reshape(-1, 2).astype(np.intp)

    def climb(self, rows: Array) -> Iterable[tuple[Array, Array]]:
        """Level by level: which of the rows have a further ancestor, and that ancestor."""
        which = np.arange(len(rows))
        above = rows
        for _ in range(int(np.diff(self.roots).max())):  # a cycle ends it no later
            above = self.parent[above]
            which = which[above >= 0]
            above = above[above >= 0]
            if not len(which):
                return
            yield which, above

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """The words before each node's start and end. A phrase has those of its words."""
        end = np.cumsum(self.width > 0)
        start: Array = end - (self.width > 0)
        if self.kind is Kind.PHRASE:
            words = np.flatnonzero(self.width >= 0)
            phrases = (self.width < 0) & ~self.is_root
            start[phrases], end[phrases] = len(end), 0
            for which, above in self.climb(words):
                inner = phrases[above]
                np.minimum.at(start, above[inner], start[words[which[inner]]])
                np.maximum.at(end, above[inner], end[words[which[inner]]])
        return start, end

    @cached_property
    def has_gap(self) -> Array:
        """Whether other words stand among those below a node. Loose punctuation does not count."""
        is_loose = (self.parent < 0) | self.is_root[self.parent]
        is_loose &= self.column(FORM).where(is_punctuation) & (self.kind is Kind.PHRASE)
        words = np.flatnonzero((self.width > 0) & ~is_loose)
        first, last, size = (np.full(len(is_loose), n) for n in (len(words), -1, 0))
        for which, above in chain([(np.arange(len(words)), words)], self.climb(words)):
            np.minimum.at(first, above, which)
            np.maximum.at(last, above, which)
            np.add.at(size, above, 1)
        return np.asarray((last - first >= size) & ~self.is_root)

    def column(self, name: str) -> Column:
        """The column of an attribute, a role such as `tag`, or a category such as `Case`."""
        if name in self.columns and not name.startswith(ORIGIN):
            return self.columns[name]
        if name not in self._derived:
            self._derived[name] = self._derive(name)
        return self._derived[name]

    @cached_property
    def lemmas(self) -> Column:
        """The lemmas in lower case. The form stands in for a missing one."""
        return self.column(Role.LEMMA).over(self.column(FORM)).mapped(str.lower)

    @cached_property
    def categories(self) -> list[tuple[Column, list[dict[str, str]]]]:
        """Each column of tags, with what each of its values says."""
        names = [*(self.roles.get(role, "") for role in TAG_ROLES), *_MORE_LISTS]
        columns = (self.columns[name] for name in names if name in self.columns)
        attribute = Attribute(
            "", positions=tuple(Feature(p.name.replace(" ", "_")) for p in self.positions)
        )
        return [(c, [split_tag(value, attribute) for value in c.values]) for c in columns]

    def names(self) -> list[str]:
        """What nodes can be asked for."""
        inner = (n for _, parts in self.categories for each in parts for n in each if each[n])
        roles = (role.replace(" ", "_") for role, n in self.roles.items() if n in self.columns)
        own = (name for name in self.columns if not name.startswith(("#", ORIGIN)))
        return list(dict.fromkeys([*own, *roles, *inner, "discontinuous"]))

    def _attribute(self, name: str) -> str:
        return name if name in self.columns else self.roles.get(name.replace("_", " "), name)  # type: ignore[call-overload]

    def _derive(self, name: str) -> Column:
        def flags(mask: Array, value: str) -> Column:
            return Column(["", value], mask.astype("<i4").tobytes())

        blank = Column([""], bytes(4 * len(self.parent)))
        if name.startswith(ORIGIN):
            name = self._attribute(name.removeprefix(ORIGIN))
            is_set = self.parent >= 0 if name == "head" else self.column(name).codes > 0
            return self.columns.get(ORIGIN + name, blank).over(flags(is_set, "imported"))
        if name == "discontinuous":
            return flags(self.has_gap, "yes")
        if self._attribute(name) in self.columns:
            return self.columns[self._attribute(name)]
        # Grew writes `Number[psor]` as `Number__psor`.
        if "__" in name:
            name = name.replace("__", "[") + "]"
        for column, parts in self.categories:
            found = Column.of(each.get(name, "") for each in parts)
            if len(found.values) > 1:
                blank = blank.over(Column(found.values, found.codes[column.codes].tobytes()))
        return blank

    def passage(self, rows: Sequence[int], reach: int = 9) -> tuple[str, str, str]:
        """The words before these nodes, from the first to the last of them, and after."""
        number = self.sentence[rows[0]]
        (start, end) = self.bounds
        own = np.arange(self.roots[number], self.roots[number + 1])
        words = self.column(FORM).at(own[self.width[own] > 0])
        base = start[own[0]]
        placed = [row for row in rows if not self.is_root[row] and start[row] <= end[row]]
        left = min((start[row] - base for row in placed), default=0)
        right = max((end[row] - base for row in placed), default=len(words))
        parts = words[max(left - reach, 0) : left], words[left:right], words[right : right + reach]
        return " ".join(parts[0]), " ".join(parts[1]), " ".join(parts[2])


def shard_of(views: Sequence[TreeView]) -> Shard:
    """Build one shard from trees, which must agree in the roles of their attributes."""
    values: list[dict[str, str]] = []
    ids: list[str] = []
    parents = []
    sentences = []
    widths = []
    forms = []
    links = []
    for number, view in enumerate(views):
        nodes = view.tree.nodes
        own = [ROOT, *(node.id for node in view.tree.nodes)]
        rows: dict[str | None, int] = dict(zip(own, count(len(ids))))
        tokens = [view.tokens.get(node.token) for node in nodes]
        pairs = list(zip(nodes, tokens, strict=True))
        wordless = NOWHERE if view.scheme.kind is Kind.PHRASE else 1
        ids += own
        sentences += [number] * len(own)
        parents += [NOWHERE, *[rows.get(node.parent, NOWHERE) for node in nodes]]
        widths += [NOWHERE, *[type(t) is not EmptyNode if t else wordless for t in tokens]]
        if view.scheme.kind is Kind.PHRASE:
            forms += ["", *[t.form if t else "" for t in tokens]]
        else:
            forms += ["", *[t.form if t else view.form(n) for n, t in pairs]]
        values += [{}, *[t.attributes | n.attributes if t else n.attributes for n, t in pairs]]
        for node, token in [(n, t) for n, t in pairs if n.origins or (t and t.origins)]:
            origins = ((token and token.origins) or {}) | (node.origins or {})
            named = {ORIGIN + n.replace(PARENT, "head"): str(o) for n, o in origins.items()}
            values[rows[node.id]] = values[rows[node.id]] | named
        links += [
            (rows[link.source], rows[link.target], link)
            for link in view.sentence.links
            if not link.sentence and link.source in rows and link.target in rows
        ]
    scheme = views[0].scheme
    meta = list(map(_about, views))
    attributes = filter(None, map(scheme.attribute_for, TAG_ROLES))
    return Shard(
        _columns(values) | {FORM: Column.of(forms), ID: Column.of(ids)},
        _columns(meta),
        np.array([parents, sentences, widths], "<i4").tobytes(),
        np.array([link[:2] for link in links], "<i4").tobytes(),
        Column.of(link.label for *_, link in links),
        Column.of(link.kind for *_, link in links),
        scheme.roles,
        scheme.kind,
        next((attribute.positions for attribute in attributes if attribute.positions), ()),
    )


def shards_of(views: Sequence[TreeView]) -> Iterator[tuple[Shard, list[int]]]:
    """Cut trees into shards, each with the numbers of its trees."""

    def run(number: int) -> object:
        return number // SENTENCES, views[number].scheme.kind, views[number].scheme.roles

    for _, group in groupby(range(len(views)), run):
        numbers = list(group)
        yield shard_of([views[number] for number in numbers]), numbers


def _columns(rows: list[dict[str, str]]) -> dict[str, Column]:
    names = dict.fromkeys(chain.from_iterable(rows))
    return {name: Column.of([row.get(name, "") for row in rows]) for name in names}


def _about(view: TreeView) -> dict[str, str]:
    sentence = view.sentence
    comments = (comment.lstrip("#% ").partition("=") for comment in sentence.comments)
    about = {
        name.strip().replace(" ", "_"): value.strip() for name, sign, value in comments if sign
    }
    about |= sentence.attributes | {"sent_id": sentence.id, "text": sentence.text}
    about["comment"] = " ".join(sentence.notes.values())
    about["status"] = str(sentence_status(sentence, [view.scheme]))
    return about | {f"status.{layer}": str(layer_status(view, layer)) for layer in _LAYERS}
