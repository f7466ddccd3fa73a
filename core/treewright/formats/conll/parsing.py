"""One CoNLL block to a sentence. It is read by columns, so that no Python runs for each word."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from treewright.formats.conll.columns import CONLL_U, TREE, Columns, split_misc
from treewright.formats.document import Unreadable
from treewright.treebank.sentence import (
    ENHANCED,
    EmptyNode,
    Link,
    Multiword,
    Node,
    Sentence,
    Token,
    Tree,
    Word,
    spell,
)

METADATA = re.compile(r"#\s*(sent_id|text)\s*=\s*(.*)")
_RANGE = re.compile(r"(\d+)-(\d+)")
_EMPTY = re.compile(r"\d+\.\d+")
_DEPS = re.compile(r"\d+(\.\d+)?:[^|]+(\|\d+(\.\d+)?:[^|]+)*")


_NUMBERS = [str(number) for number in range(1, 300)]
_WIDTH = len(CONLL_U)

KeyT = TypeVar("KeyT")
ValueT = TypeVar("ValueT")


class _Memo(dict[KeyT, ValueT]):
    """A function's results, each computed when it is first looked up."""

    def __init__(self, compute: Callable[[KeyT], ValueT]) -> None:
        self._compute = compute

    def __missing__(self, key: KeyT) -> ValueT:
        value = self[key] = self._compute(key)
        return value

    def of(self, keys: Iterable[KeyT]) -> list[ValueT]:
        return list(map(self.__getitem__, keys))


class SentenceParser:
    """Parses the blocks of one file. Equal values are made once, and shared by their words."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._values = _Memo(partial(_word_values, columns.sense))
        self._spaces = _Memo[str, str](lambda misc: split_misc(misc, columns.sense)[0])
        self._relations = _Memo[str, dict[str, str]](_node_values)
        self._edges = _Memo(_enhanced_edges)

    def parse(self, block: str) -> Sentence:
        comments, fields, further = self._split(block)
        numbers, forms, lemmas, tags, fine_tags, features, heads, relations, deps, miscs = (
            fields[column::_WIDTH] for column in range(_WIDTH)
        )
        values = self._values.of(zip(lemmas, tags, fine_tags, features, miscs, strict=True))
        is_counted = numbers == _NUMBERS[: len(numbers)]
        if is_counted:
            numbers = _NUMBERS[: len(numbers)]  # to share the strings
        if further:
            values = [more | own for more, own in zip(further, values, strict=True)]
        links = self._links(numbers, deps, values)
        tokens: list[Token] = list(map(Word, numbers, forms, values, self._spaces.of(miscs)))
        nodes = list(map(Node, numbers, heads, numbers, self._relations.of(relations)))
        multiwords: list[Multiword] = []
        if not is_counted or not "".join(heads).isdigit():
            tokens, nodes, multiwords = _sorted_out(block, tokens, nodes)
            _check_numbers(block, tokens, multiwords)
        metadata: dict[str, str] = {}
        for match in filter(None, map(METADATA.match, comments)):
            metadata.setdefault(match[1], match[2])
        text = metadata.get("text") or spell(tokens, multiwords)
        return Sentence(
            "", metadata.get("sent_id", ""), text, tuple(tokens), (Tree(TREE, tuple(nodes)),),
            tuple(multiwords), tuple(links), tuple(comments),
        )  # fmt: skip

    def _split(self, block: str) -> tuple[list[str], list[str], list[dict[str, str]]]:
        """The comments, ten fields for each word, and each word's values from other columns."""
        start = 0
        while block.startswith("#", start):
            start = block.find("\n", start) + 1 or len(block)
        body = block[start:]
        # The extra field between two lines shows whether each has exactly ten.
        fields = body.replace("\n", "\t\n\t").split("\t")
        line_ends = fields[_WIDTH :: _WIDTH + 1]
        is_tidy = (
            self._columns.standard
            and len(fields) % (_WIDTH + 1) == _WIDTH
            and line_ends.count("\n") == len(line_ends) == body.count("\n")
            and not ("\r" in body or "\t\t" in body or "\n#" in body or "" in fields[:: _WIDTH + 1])
            and "" not in fields[_WIDTH - 1 :: _WIDTH + 1]
            and (" " not in body or fields == [field.strip(" ") for field in fields])
        )
        if not is_tidy:
            return self._split_by_lines(block)
        del fields[_WIDTH :: _WIDTH + 1]
        comments = [line.strip() for line in block[:start].split("\n")[:-1]]
        return comments, fields, []

    def _split_by_lines(self, block: str) -> tuple[list[str], list[str], list[dict[str, str]]]:
        """Like `_split`, for stray blanks and comments, and for other columns than CoNLL-U's."""
        columns = self._columns
        comments = []
        fields: list[str] = []
        further: list[dict[str, str]] = []
        words = 0
        for offset, line in enumerate(map(str.strip, block.split("\n"))):
            if not line or line[0] == "#":
                if line and not fields:
                    comments.append(line)
                continue
            try:
                own = columns.split(line)
            except Unreadable as error:
                raise Unreadable(error.cause, offset) from None
            found = {name: field for name, field in zip(columns.names, own, strict=False) if field}
            words += 1
            found.setdefault("ID", str(words))
            fields += [found.get(name, "_") for name in CONLL_U]
            further.append({n: found[n] for n in columns.extra if found.get(n, "_") != "_"})
        return comments, fields, further if columns.extra else []

    def _links(
        self, numbers: list[str], deps: list[str], values: list[dict[str, str]]
    ) -> list[Link]:
        """The enhanced edges. A DEPS that holds something else goes into its word's `values`."""
        if deps.count("_") == len(deps):
            return []
        edges = self._edges.of(deps)
        if None in edges:
            for row, found in enumerate(edges):
                if found is None:
                    values[row] = values[row] | {"#deps": deps[row]}
        return [
            Link(ENHANCED, number, target, label)
            for number, found in zip(numbers, edges, strict=True)
            if found
            for target, label in found
        ]


def _word_values(sense_name: str, fields: tuple[str, str, str, str, str]) -> dict[str, str]:
    lemma, upos, xpos, feats, misc = fields
    values = {"lemma": lemma, "upos": upos, "xpos": xpos, "feats": feats}
    if "_" in fields[:4]:
        values = {name: value for name, value in values.items() if value != "_"}
    if misc != "_":
        _, sense, others = split_misc(misc, sense_name)
        if sense:
            values[sense_name] = sense
        if others:
            values["misc"] = others
    return values


def _node_values(relation: str) -> dict[str, str]:
    return {} if relation == "_" else {"deprel": relation}


def _enhanced_edges(deps: str) -> list[tuple[str, str]] | None:
    """The heads and labels in DEPS; `None` if it holds something else."""
    if deps == "_":
        return []
    target, _, label = deps.partition(":")
    if label and target.isdigit() and "|" not in label:
        return [(target, label)]
    if not _DEPS.fullmatch(deps):
        return None
    return [item.partition(":")[::2] for item in deps.split("|")]


def _sorted_out(
    block: str, rows: list[Token], edges: list[Node]
) -> tuple[list[Token], list[Node], list[Multiword]]:
    """Tell words, empty nodes and ranges apart among rows that were all taken for words."""
    tokens: list[Token] = []
    nodes = []
    multiwords = []
    for row, (token, node) in enumerate(zip(rows, edges, strict=True)):
        if not token.id.isdigit():
            rest = token.form, token.attributes, token.space
            if match := _RANGE.fullmatch(token.id):
                multiwords.append(Multiword(match[1], match[2], *rest))
                continue
            if not _EMPTY.fullmatch(token.id):
                raise Unreadable(f"“{token.id}” is not a word number", _line_of_row(block, row))
            token = EmptyNode(token.id, *rest)
        if node.parent == "_":
            node = replace(node, parent=None)
        elif not (node.parent or "").isdigit():
            cause = f"the head “{node.parent}” is not a word number"
            raise Unreadable(cause, _line_of_row(block, row))
        tokens.append(token)
        nodes.append(node)
    return tokens, nodes, multiwords


def _line_of_row(block: str, row: int) -> int:
    lines = enumerate(map(str.strip, block.split("\n")))
    return [offset for offset, line in lines if line and line[0] != "#"][row]


def _check_numbers(block: str, tokens: list[Token], multiwords: list[Multiword]) -> None:
    def line_of(number: str) -> int:
        matches = list(re.finditer(rf"^ *{re.escape(number)}\s", block, re.MULTILINE))
        return block.count("\n", 0, matches[-1].start()) if matches else 0

    numbers = {token.id for token in tokens}
    if not tokens:
        raise Unreadable("a sentence without words")
    if "0" in numbers:
        raise Unreadable("words are numbered from 1, not 0", line_of("0"))
    if len(numbers) < len(tokens):
        seen: set[str] = set()
        for token in tokens:
            if token.id in seen:
                cause = f"two words have the number {token.id}; is an empty line missing?"
                raise Unreadable(cause, line_of(token.id))
            seen.add(token.id)
    covered = 0
    for multiword in multiwords:
        first = int(multiword.first[:9])
        last = int(multiword.last[:9])
        if not ({multiword.first, multiword.last} <= numbers and covered < first <= last):
            name = f"{multiword.first}-{multiword.last}"
            raise Unreadable(f"the range {name} does not fit the words", line_of(name))
        covered = last
