"""One #BOS … #EOS block to a sentence."""

from __future__ import annotations

import re

from treewright.formats.document import Unreadable
from treewright.formats.export.header import BLANK, TREE
from treewright.formats.phrases import undecided_if_bare
from treewright.treebank.sentence import ROOT, SECONDARY, Link, Node, Sentence, Tree, Word

_COMMENT = re.compile(r"(?:^|\s)%%")
_PHRASE = re.compile(r"#([5-9]\d\d|[1-9]\d{3,})")


def split_row(line: str, version: int) -> tuple[list[str], str]:
    """A line's fields, as they stand, and its comment."""
    comment = ""
    if "%%" in line and (match := _COMMENT.search(line)):
        line, comment = line[: match.start()], line[match.end() :].strip()
    fields = line.split()
    parent = version + 1
    if len(fields) > parent and not fields[parent].isdigit():  # a word with a blank in it?
        by_tabs = [field.strip() for field in line.split("\t") if field.strip()]
        if len(by_tabs) > parent and by_tabs[parent].isdigit():
            return by_tabs, comment
    return fields, comment


def _identify(rows: list[list[str]], version: int) -> list[str]:
    """Each row's node id: `#500` for a phrase, and its place for a word.

    A word may look like a phrase's number. Phrases come last, or have children.
    """
    parents = {row[version + 1] for row in rows}
    tail = len(rows)
    while tail and len(rows[tail - 1][0]) == 4 and _PHRASE.fullmatch(rows[tail - 1][0]):
        tail -= 1
    ids = []
    words = 0
    for place, row in enumerate(rows):
        name = row[0]
        if name[0] == "#" and (place >= tail or (name[1:] in parents and _PHRASE.fullmatch(name))):
            ids.append(name)
        else:
            words += 1
            ids.append(str(words))
    return ids


def row_ids(block: str, version: int) -> list[tuple[str | None, str]]:
    """Every line of a readable block with the id of its node, or `None`."""
    lines = block.split("\n")
    rows = [[], *(split_row(line, version)[0] for line in lines[1:-1]), []]
    ids = iter(_identify([row for row in rows if row], version))
    return [(next(ids) if row else None, line) for row, line in zip(rows, lines, strict=True)]


def parse_sentence(block: str, version: int) -> Sentence:
    lines = block.split("\n")
    if len(lines) < 2 or not lines[-1].lstrip().startswith("#EOS"):
        raise Unreadable("the sentence has no #EOS")
    _, sentence_id, rest = [*lines[0].split(None, 2), "", ""][:3]
    rows = []
    row_comments = []
    offsets = []
    comments = []
    for offset, line in enumerate(lines[1:-1], 1):
        fields, comment = split_row(line, version)
        if not fields:
            if comment:
                comments.append(comment)
            continue
        if len(fields) < version + 2:
            raise Unreadable(
                f"{len(fields)} fields where format {version} has {version + 2}", offset
            )
        if not fields[version + 1].isdigit():
            raise Unreadable(f"the parent “{fields[version + 1]}” is not a node number", offset)
        rows.append(fields)
        row_comments.append(comment)
        offsets.append(offset)
    words: list[Word] = []
    nodes: list[Node] = []
    phrases: dict[str, Node] = {}
    links = []
    for node_id, fields, comment, offset in zip(
        _identify(rows, version), rows, row_comments, offsets, strict=True
    ):
        if version == 3:
            fields.insert(1, BLANK)
        form, lemma, tag, morph, edge, parent = fields[:6]
        is_phrase = node_id[0] == "#"
        on_node = {} if edge == BLANK else {"edge": edge}
        values = on_node if is_phrase else {}
        if lemma != BLANK:
            values["lemma"] = lemma
        if tag != BLANK:
            values["cat" if is_phrase else "pos"] = tag
        if morph != BLANK:
            values["morph"] = morph
        if comment:
            on_node["comment"] = comment
        place = 6
        while place + 1 < len(fields) and fields[place + 1].isdigit():
            label = "" if fields[place] == BLANK else fields[place]
            links.append(Link(SECONDARY, node_id, _node_id(fields[place + 1]), label))
            place += 2
        if place < len(fields):
            on_node["#rest"] = "\t".join(fields[place:])  # some producers add columns
        if not is_phrase:
            words.append(Word(node_id, form, values))
            nodes.append(Node(node_id, _node_id(parent), node_id, on_node))
        elif node_id in phrases:
            raise Unreadable(f"node {node_id} stands twice", offset)
        else:
            phrases[node_id] = Node(node_id, _node_id(parent), None, on_node)
    tree = Tree(TREE, undecided_if_bare((*nodes, *phrases.values()), words, "edge"))
    return Sentence(
        "", sentence_id, " ".join(word.form for word in words), tuple(words), (tree,),
        (), tuple(links), tuple(comments), {"#bos": " ".join(rest.split())},
    )  # fmt: skip


def _node_id(number: str) -> str:
    return ROOT if number == "0" else "#" + number
