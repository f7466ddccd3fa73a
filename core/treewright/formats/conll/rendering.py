"""A sentence to CoNLL lines."""

from __future__ import annotations

import re

from msgspec.structs import replace

from treewright.formats.conll.columns import TREE, Columns, in_order_of, join_misc
from treewright.formats.conll.parsing import METADATA
from treewright.formats.decoding import nfc
from treewright.formats.document import Losses, no_place
from treewright.formats.rows import Row, patch_fields, patch_rows
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import ENHANCED, ROOT, Multiword, Sentence, Token, Word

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
    sentence: Sentence, old: Sentence | None, block: str,
    columns: Columns, scheme: Scheme, losses: Losses,
) -> str:  # fmt: skip
    sentence = with_metadata(sentence, add=False)
    if old is None:
        rows = _rows(sentence, _numbered(sentence), columns, scheme, losses)
        return "\n".join([*sentence.comments, *map("\t".join, rows.values())])
    old_numbers = {token.id: token.id for token in old.tokens}
    same_tokens = [token.id for token in sentence.tokens] == list(old_numbers)
    old_rows = _rows(old, old_numbers, columns, scheme, Losses())
    rows = _rows(
        sentence, old_numbers if same_tokens else _numbered(sentence), columns, scheme, losses
    )

    def patch(line: str, before: Row, after: Row) -> str:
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
    return "\n".join(header + patch_rows(lines, old_rows, rows, patch))


def _numbered(sentence: Sentence) -> dict[str, str]:
    numbers = {}
    word = empty = 0
    for token in sentence.tokens:
        word, empty = (word + 1, 0) if type(token) is Word else (word, empty + 1)
        numbers[token.id] = f"{word}.{empty}" if empty else str(word)
    return numbers


def _rows(
    sentence: Sentence, numbers: dict[str, str], columns: Columns, scheme: Scheme, losses: Losses
) -> dict[str, Row]:
    nodes = {node.token: node for node in sentence.tree(TREE).nodes}
    number_of = {node.id: numbers[token] for token, node in nodes.items() if token} | {ROOT: "0"}
    deps: dict[str, list[tuple[str, str]]] = {}
    for link in sentence.links:
        if link.kind == ENHANCED and not link.sentence:
            label = link.label.replace("|", "_") or "dep"
            deps.setdefault(link.source, []).append(
                (number_of.get(link.target, link.target), label)
            )
        else:
            losses.add(f"{link.kind} links have no place in this file")
    starts = {multiword.first: multiword for multiword in sentence.multiwords}
    rows = {}

    def add(row_id: str, number: str, token: Token | Multiword, fields: dict[str, str]) -> None:
        fields.update(ID=number, FORM=token.form)
        for name, value in token.attributes.items():
            in_misc = name in ("misc", columns.sense)
            column = "MISC" if in_misc else _WORD_COLUMNS.get(name, name)
            if column not in columns.names:
                losses.add(no_place(name))
            elif not in_misc:
                fields.setdefault(column, value)
        sense, others = (token.attributes.get(name, "") for name in (columns.sense, "misc"))
        fields["MISC"] = join_misc(token.space, sense, others, columns.sense)
        for column in ("FORM", "HEAD", "DEPREL", "DEPS"):
            if column not in columns.names and fields.get(column, "").strip("_"):
                losses.add(f"this file has no {column} column")
        for column in _NO_BLANKS:
            if " " in fields.get(column, ""):
                fields[column] = _BLANKS.sub("_", fields[column])
                losses.add(f"blanks in {column} are written as “_”")
        rows[row_id] = [_BLANKS.sub(" ", fields.get(c, "")).strip() or "_" for c in columns.names]

    for token in sentence.tokens:
        if multiword := starts.get(token.id):
            span = f"{numbers[multiword.first]}-{numbers[multiword.last]}"
            add(f"{multiword.first}-{multiword.last}", span, multiword, {})
        fields = {}
        if node := nodes.get(token.id):
            fields["HEAD"] = number_of.get(node.parent or "", node.parent or "")
            fields["DEPREL"] = node.attributes.get("deprel", "")
            if edges := deps.get(node.id):
                edges.sort(
                    key=lambda edge: ([int(n) for n in re.findall(r"\d+", edge[0])], edge[1])
                )
                fields["DEPS"] = "|".join(f"{head}:{label}" for head, label in edges)
        add(token.id, numbers[token.id], token, fields)
    return rows
