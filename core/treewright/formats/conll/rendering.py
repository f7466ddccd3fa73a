"""A sentence to CoNLL lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import compress, count
from operator import is_not

from msgspec.structs import replace

from treewright.formats.conll.columns import TREE, Columns, in_order_of, join_misc
from treewright.formats.conll.parsing import METADATA
from treewright.formats.decoding import nfc
from treewright.formats.document import Losses, no_place
from treewright.formats.rows import Row, patch_fields, patch_rows
from treewright.treebank.sentence import (
    ENHANCED,
    ROOT,
    Link,
    Multiword,
    Node,
    Sentence,
    Token,
    Word,
)

_WORD_COLUMNS = {
    "lemma": "LEMMA",
    "upos": "UPOS",
    "xpos": "XPOS",
    "feats": "FEATS",
    "#deps": "DEPS",
}
_NO_BLANKS = ("UPOS", "XPOS", "FEATS", "DEPREL", "DEPS")
_BLANKS = re.compile(r"\s+")


def with_metadata(sentence: Sentence, *, add: bool = True) -> Sentence:
    """Bring the `sent_id` and `text` comments in line with the sentence."""
    wanted = {"sent_id": sentence.id, "text": sentence.text}
    comments = []
    for comment in sentence.comments:
        match = METADATA.match(comment)
        if match and match[1] in wanted and (value := wanted.pop(match[1])):
            comment = comment[: match.start(2)] + value
        comments.append(comment if comment.startswith("#") else f"# {comment}")
    if add:
        comments += [f"# {name} = {value}" for name, value in wanted.items() if value]
    return replace(sentence, comments=tuple(comments))


def render_sentence(
    sentence: Sentence, old: Sentence | None, block: str, columns: Columns, losses: Losses
) -> str:
    """A sentence's lines, keeping what they can of the `block` that `old` was read from."""
    if old and (text := _with_changed_rows(sentence, old, block, columns, losses)):
        return text
    sentence = with_metadata(sentence, add=False)
    if old is None:
        rows = _rows(sentence, _numbered(sentence), columns, losses)
        return "\n".join([*sentence.comments, *map("\t".join, rows.values())])
    old_numbers = {token.id: token.id for token in old.tokens}
    same_tokens = [token.id for token in sentence.tokens] == list(old_numbers)
    old_rows = _rows(old, old_numbers, columns, Losses())
    rows = _rows(sentence, old_numbers if same_tokens else _numbered(sentence), columns, losses)

    header: list[str] = []
    lines: list[tuple[str | None, str]] = []
    for line in block.split("\n"):
        if line.strip() and not line.lstrip().startswith("#"):
            number = str(sum(row is not None for row, _ in lines) + 1)
            if "ID" in columns.names:
                number = columns.split(line)[columns.names.index("ID")]
            lines.append((number, line))
        elif lines:
            lines.append((None, line))
        else:
            header.append(line)
    if sentence.comments != with_metadata(old, add=False).comments:
        as_written = {nfc(line.strip()): line for line in header}
        header = [as_written.get(comment, comment) for comment in sentence.comments]
    return "\n".join(header + patch_rows(lines, old_rows, rows, partial(_patched, columns)))


def _numbered(sentence: Sentence) -> dict[str, str]:
    numbers = {}
    word = empty = 0
    for token in sentence.tokens:
        word, empty = (word + 1, 0) if type(token) is Word else (word, empty + 1)
        numbers[token.id] = f"{word}.{empty}" if empty else str(word)
    return numbers


def _patched(columns: Columns, line: str, before: Row, after: Row) -> str:
    """A word's line with the fields that differ between the two rows."""
    fields = columns.split(line)
    if before != after and "MISC" in columns.names:
        place = columns.names.index("MISC")
        if before[place] != after[place]:
            after = [
                *after[:place],
                in_order_of(after[place], fields[place]),
                *after[place + 1 :],
            ]
    if not all(fields):  # an empty field cannot be found in its line
        return line if before == after else "\t".join(after)
    return patch_fields(line, fields, before, after[: len(fields)])


def _with_changed_rows(
    sentence: Sentence, old: Sentence, block: str, columns: Columns, losses: Losses
) -> str | None:
    """The block with only the edited words' lines rewritten; `None` if more than that changed."""
    nodes = sentence.tree(TREE).nodes
    old_nodes = old.tree(TREE).nodes
    is_alike = (
        columns.standard
        and len(sentence.tokens) == len(old.tokens) == len(nodes) == len(old_nodes)
        and (sentence.id, sentence.text) == (old.id, old.text)
        and (sentence.comments, sentence.multiwords) == (old.comments, old.multiwords)
    )
    if not is_alike:
        return None
    links = _differing_links(sentence.links, old.links)
    if any(link.kind != ENHANCED or link.sentence for link in links):
        return None
    changed = {*_differing_rows(sentence.tokens, old.tokens), *_differing_rows(nodes, old_nodes)}
    if relinked := {link.source for link in links} - {nodes[row].id for row in changed}:
        changed.update(row for row, node in enumerate(nodes) if node.id in relinked)
    unreported = Losses()
    for row in changed:
        token = sentence.tokens[row]
        node = nodes[row]
        old_token = old.tokens[row]
        old_node = old_nodes[row]
        if not token.id == node.id == node.token == old_token.id == old_node.id:
            return None
        start = block.find(f"\n{token.id}\t") + 1
        if not (start or block.startswith(f"{token.id}\t")):
            return None
        end = block.find("\n", start)
        end = len(block) if end < 0 else end
        old_fields = _edge_fields(old_node, old.links)
        fields = _edge_fields(node, sentence.links)
        if token == old_token:
            before = _fitted(old_fields, columns, unreported)
            after = _fitted(fields, columns, losses)
        else:
            before = _row(token.id, old_token, old_fields, columns, unreported)
            after = _row(token.id, token, fields, columns, losses)
        block = block[:start] + _patched(columns, block[start:end], before, after) + block[end:]
    return block


def _differing_rows(new: Sequence[object], old: Sequence[object]) -> list[int]:
    others = compress(count(), map(is_not, new, old))  # an edit shares all that it leaves alone
    return [row for row in others if new[row] != old[row]]


def _differing_links(new: Sequence[Link], old: Sequence[Link]) -> set[Link]:
    shared = set(map(id, new)).intersection(map(id, old))
    own, others = ({link for link in side if id(link) not in shared} for side in (new, old))
    return own ^ others


def _edge_fields(node: Node, links: Sequence[Link]) -> dict[str, str]:
    """`_tree_fields` in a sentence whose ids are its numbers."""
    edges = [(link.target, link.label) for link in links if link.source == node.id]
    return _tree_fields(node, node.parent or "", edges)


def _rows(
    sentence: Sentence, numbers: dict[str, str], columns: Columns, losses: Losses
) -> dict[str, Row]:
    nodes = {node.token: node for node in sentence.tree(TREE).nodes}
    number_of = {node.id: numbers[token] for token, node in nodes.items() if token} | {ROOT: "0"}
    deps: dict[str, list[tuple[str, str]]] = {}
    for link in sentence.links:
        if link.kind == ENHANCED and not link.sentence:
            head = number_of.get(link.target, link.target)
            deps.setdefault(link.source, []).append((head, link.label))
        else:
            losses.add(f"{link.kind} links have no place in this file")
    starts = {multiword.first: multiword for multiword in sentence.multiwords}
    rows = {}
    for token in sentence.tokens:
        if multiword := starts.get(token.id):
            span = f"{numbers[multiword.first]}-{numbers[multiword.last]}"
            rows[f"{multiword.first}-{multiword.last}"] = _row(span, multiword, {}, columns, losses)
        fields = {}
        if node := nodes.get(token.id):
            head = number_of.get(node.parent or "", node.parent or "")
            fields = _tree_fields(node, head, deps.get(node.id, []))
        rows[token.id] = _row(numbers[token.id], token, fields, columns, losses)
    return rows


def _tree_fields(node: Node, head: str, edges: list[tuple[str, str]]) -> dict[str, str]:
    """HEAD and DEPREL, and DEPS if there are enhanced edges, each a head's number and a label."""
    fields = {"HEAD": head, "DEPREL": node.attributes.get("deprel", "")}
    if edges:
        edges = [(number, label.replace("|", "_") or "dep") for number, label in edges]
        if len(edges) > 1:
            edges.sort(key=lambda edge: ([int(n) for n in re.findall(r"\d+", edge[0])], edge[1]))
        fields["DEPS"] = "|".join([f"{number}:{label}" for number, label in edges])
    return fields


def _row(
    number: str, token: Token | Multiword, fields: dict[str, str], columns: Columns, losses: Losses
) -> Row:
    """The columns of one line, from a token and the `fields` that the tree gives it."""
    fields["ID"] = number
    fields["FORM"] = token.form
    attributes = token.attributes
    for name, value in attributes.items():
        in_misc = name == "misc" or name == columns.sense
        column = "MISC" if in_misc else _WORD_COLUMNS.get(name, name)
        if column not in columns.names:
            losses.add(no_place(name))
        elif not in_misc:
            fields.setdefault(column, value)
    sense = attributes.get(columns.sense, "")
    fields["MISC"] = join_misc(token.space, sense, attributes.get("misc", ""), columns.sense)
    for column in ("FORM", "HEAD", "DEPREL", "DEPS"):
        if column not in columns.names and fields.get(column, "").strip("_"):
            losses.add(f"this file has no {column} column")
    return _fitted(fields, columns, losses)


def _fitted(fields: dict[str, str], columns: Columns, losses: Losses) -> Row:
    """The fields in the file's order, with only such blanks as their columns allow."""
    if _BLANKS.search("".join(fields.values())):
        for column in _NO_BLANKS:
            if " " in fields.get(column, ""):
                fields[column] = _BLANKS.sub("_", fields[column])
                losses.add(f"blanks in {column} are written as “_”")
        fields = {column: _BLANKS.sub(" ", value).strip() for column, value in fields.items()}
    return [fields.get(column) or "_" for column in columns.names]
