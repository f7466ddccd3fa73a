"""One CoNLL block to a sentence. This loop runs once per word, so it is kept flat."""

from __future__ import annotations

import re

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


def parse_sentence(block: str, columns: Columns) -> Sentence:
    tidy = columns.standard and not (
        " \t" in block
        or "\t " in block
        or " \n" in block
        or "\t\t" in block
        or "\r" in block
        or "\t\n" in block
        or block[-1] in " \t"
        or block[0] == " "
        or "\n " in block
    )
    sense_name = columns.sense
    tokens: list[Token] = []
    nodes: list[Node] = []
    links: list[Link] = []
    multiwords: list[Multiword] = []
    comments: list[str] = []
    metadata: dict[str, str] = {}
    for offset, line in enumerate(block.split("\n")):
        values: dict[str, str] = {}
        fields = line.split("\t")
        if not tidy or len(fields) != 10 or line[0] == "#":
            line = line.strip()
            if not line or line[0] == "#":
                if line and not tokens and not multiwords:
                    comments.append(line)
                    if match := METADATA.match(line):
                        metadata.setdefault(match[1], match[2])
                continue
            try:
                fields = _standard_fields(line, columns, values, len(tokens) + 1)
            except Unreadable as error:
                raise Unreadable(error.cause, offset) from None
        number, form, lemma, upos, xpos, feats, head, deprel, deps, misc = fields
        if lemma != "_":
            values["lemma"] = lemma
        if upos != "_":
            values["upos"] = upos
        if xpos != "_":
            values["xpos"] = xpos
        if feats != "_":
            values["feats"] = feats
        space = " "
        if misc != "_":
            space, sense, others = split_misc(misc, sense_name)
            if sense:
                values[sense_name] = sense
            if others:
                values["misc"] = others
        if deps != "_":
            target, _, label = deps.partition(":")
            if label and target.isdigit() and "|" not in label:
                links.append(Link(ENHANCED, number, target, label))
            elif _DEPS.fullmatch(deps):
                edges = (item.split(":", 1) for item in deps.split("|"))
                links += [Link(ENHANCED, number, target, label) for target, label in edges]
            else:
                values["#deps"] = deps
        if number.isdigit():
            tokens.append(Word(number, form, values, space))
        elif match := _RANGE.fullmatch(number):
            multiwords.append(Multiword(match[1], match[2], form, values, space))
            continue
        elif _EMPTY.fullmatch(number):
            tokens.append(EmptyNode(number, form, values, space))
        else:
            raise Unreadable(f"“{number}” is not a word number", offset)
        if head.isdigit():
            nodes.append(Node(number, head, number, {} if deprel == "_" else {"deprel": deprel}))
        elif head == "_":
            nodes.append(Node(number, None, number, {} if deprel == "_" else {"deprel": deprel}))
        else:
            raise Unreadable(f"the head “{head}” is not a word number", offset)
    _check_numbers(block, tokens, multiwords)
    text = metadata.get("text") or spell(tokens, multiwords)
    return Sentence(
        "", metadata.get("sent_id", ""), text, tuple(tokens), (Tree(TREE, tuple(nodes)),),
        tuple(multiwords), tuple(links), tuple(comments),
    )  # fmt: skip


def _standard_fields(line: str, columns: Columns, values: dict[str, str], place: int) -> list[str]:
    """The ten CoNLL-U fields of any line; the file's other columns go into `values`."""
    found = {n: f for n, f in zip(columns.names, columns.split(line), strict=False) if f}
    values.update((name, found[name]) for name in columns.extra if found.get(name, "_") != "_")
    found.setdefault("ID", str(place))
    return [found.get(name, "_") for name in CONLL_U]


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
