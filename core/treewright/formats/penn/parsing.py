"""One bracketed tree to a sentence."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from treewright.formats import limits
from treewright.formats.document import Unreadable
from treewright.formats.phrases import undecided_if_bare
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import ROOT, EmptyNode, Node, Sentence, Token, Tree, Word

TREE = "phrases"
BLANK = "--"
WRAPPER = "#wrapper"  # the label of the outer bracket, on a tree that has one
BARE = "#bare"  # on a word that stands without a bracket of its own
WORD_LIST = "#words"  # on a discontinuous tree whose words follow it after a tab
_WRAPPERS = ("", "ROOT", "TOP", "VROOT")
_NOT_TEXT = ("ID", "COMMENT", "CODE", "METADATA")
_ITEMS = re.compile(r"[()]|[^() \t\r\n]+")
_LABEL = re.compile(
    r"([^-=<>/\\]+)(?:-([^=<>/\\]*?[^-=\d<>/\\][^-=<>/\\]*?))??(?:-(\d+))?(?:=(\d+))?"
)
_TRACE = re.compile(r"(\*([^*]+\*)?)(-\d+)?")


class Offsets(NamedTuple):
    """Where a node's label and word stand in the block."""

    label: tuple[int, int] | None
    word: tuple[int, int] | None


@dataclass
class _OpenBracket:
    """A bracket that is being parsed, with what it holds so far."""

    label: re.Match[str] | None = None
    word: re.Match[str] | None = None
    children: list[_OpenBracket] = field(default_factory=list)


def penn_scheme(*, continuous: bool) -> Scheme:
    on_words = (
        Attribute(name, on_word=True, stand_off=name == "sense")
        for name in ("pos", "lemma", "sense")
    )
    return Scheme(
        TREE,
        Kind.PHRASE,
        (*on_words, *map(Attribute, ("cat", "function", "coindex", "gapindex"))),
        {
            Role.TAG: "pos",
            Role.LEMMA: "lemma",
            Role.CATEGORY: "cat",
            Role.RELATION: "function",
            Role.SENSE: "sense",
        },
        continuous=continuous,
        empty_node={"pos": "-NONE-"},
        head_relations=("HD", "hd"),
    )


def unescape(text: str) -> str:
    return text.replace("-LRB-", "(").replace("-RRB-", ")") if "RB-" in text else text


def parse_sentence(
    block: str, *, indexed: bool, historical: bool
) -> tuple[Sentence, dict[str, Offsets]]:
    top, end = _brackets(block)
    rest = block[end:].strip()
    if rest.startswith(")") and not block[end:].startswith("\t"):
        raise Unreadable("a closing bracket too many", block.count("\n", 0, end))
    listed = rest.split(" ") if indexed and rest else []
    label = top.label[0] if top.label else ""
    wrapped = label in _WRAPPERS and top.word is None
    leaves: list[tuple[int, Token, Node]] = []
    phrases: list[Node] = []
    places = {}
    sentence_id = ""
    waiting = [(child, ROOT) for child in reversed(top.children if wrapped else [top])]
    while waiting:
        bracket, parent = waiting.pop()
        label = bracket.label[0] if bracket.label else ""
        if bracket.word is None:
            node_id = f"#{len(phrases) + 1}"
            phrases.append(Node(node_id, parent, None, _split_label(label)))
            waiting += [(child, node_id) for child in reversed(bracket.children)]
        else:
            position = len(leaves)
            form = bracket.word[0]
            if indexed:
                position, form = _indexed_word(bracket.word, listed)
            node_id = str(position + 1)
            if node_id in places:
                raise Unreadable(
                    f"the index {position} stands twice", block.count("\n", 0, bracket.word.start())
                )
            is_id = label == "ID" and parent == ROOT and wrapped
            kind = EmptyNode if is_id or _is_empty(label, form, historical) else Word
            tag = label if label in ("-LRB-", "-RRB-") else unescape(label)
            token = kind(node_id, unescape(form), {} if tag in ("", BLANK) else {"pos": tag})
            leaves.append(
                (position, token, Node(node_id, parent, node_id, {} if label else {BARE: "1"}))
            )
            sentence_id = form if label == "ID" and kind is EmptyNode else sentence_id
        places[node_id] = Offsets(
            bracket.label and bracket.label.span(), bracket.word and bracket.word.span()
        )
    if not leaves:
        raise Unreadable("a tree without words")
    leaves.sort(key=lambda leaf: leaf[0])
    tokens = tuple(token for _, token, _ in leaves)
    nodes = undecided_if_bare((*(node for _, _, node in leaves), *phrases), tokens, "function")
    root = {WRAPPER: top.label[0] if top.label else ""} if wrapped else {}
    if listed:
        root[WORD_LIST] = "1"
    text = " ".join(token.form for token in tokens if type(token) is Word)
    return Sentence("", sentence_id, text, tokens, (Tree(TREE, nodes, root),)), places


def _brackets(block: str) -> tuple[_OpenBracket, int]:
    stack: list[_OpenBracket] = []
    just_opened = False
    for item in _ITEMS.finditer(block):
        if item[0] == "(":
            stack.append(_OpenBracket())
            if len(stack) > limits.MAX_DEPTH:
                raise Unreadable(
                    f"brackets are nested deeper than the limit of {limits.MAX_DEPTH:,}"
                )
        elif not stack:
            raise Unreadable("a closing bracket too many")
        elif item[0] == ")":
            bracket = stack.pop()
            if len(bracket.children) == 1 and (only := bracket.children[0]).word and not only.label:
                bracket.word = only.word
                bracket.children = []
            if not stack:
                return bracket, item.end()
            stack[-1].children.append(bracket)
        elif just_opened:
            stack[-1].label = item
        else:
            stack[-1].children.append(_OpenBracket(word=item))
        just_opened = item[0] == "("
    raise Unreadable(f"{len(stack)} of this tree's brackets never close")


def _indexed_word(word: re.Match[str], listed: list[str]) -> tuple[int, str]:
    index, _, form = word[0].partition("=")
    if not index.isdecimal() or len(index) > 6 or not (form or int(index) < len(listed)):
        raise Unreadable(
            f"“{word[0]}” is not of the form index=word", word.string.count("\n", 0, word.start())
        )
    return int(index), form or listed[int(index)]


def _is_empty(label: str, form: str, historical: bool) -> bool:
    if label == "-NONE-":
        return True
    if not historical:
        return False
    if label in _NOT_TEXT:
        return True
    is_trace = _TRACE.fullmatch(form) and label not in ("PU", "SYM", ".", ",")
    return bool(is_trace) or (form == "0" and not label.startswith(("NUM", "CD")))


def _split_label(label: str) -> dict[str, str]:
    """`NP-SBJ-1` is a category, a function and a co-index."""
    blank = label.startswith(BLANK)
    match = _LABEL.fullmatch("X" + label[2:] if blank else label) if "RB-" not in label else None
    if match is None:
        return {"cat": unescape(label)} if label else {}
    parts = zip(("cat", "function", "coindex", "gapindex"), match.groups(), strict=True)
    return {name: value for name, value in parts if value and not (blank and name == "cat")}
