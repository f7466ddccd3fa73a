"""A sentence to export lines."""

from __future__ import annotations

import re

from treewright.errors import TreewrightError
from treewright.formats.document import UNDECIDED_AT_ROOT, Losses, no_place
from treewright.formats.export.header import BLANK
from treewright.formats.export.parsing import row_ids, split_row
from treewright.formats.phrases import bottom_up, is_partly_attached
from treewright.formats.rows import Row, patch_fields, patch_rows
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import ROOT, SECONDARY, Node, Sentence
from treewright.treebank.view import TreeView

_FIRST_PHRASE = 500
_MARKUP = re.compile(r"#([BE]O[ST].*|FORMAT|\d\d\d)")


def render_sentence(
    sentence: Sentence, old: Sentence | None, block: str,
    version: int, scheme: Scheme, losses: Losses,
) -> str:  # fmt: skip
    view = TreeView(sentence, scheme)
    old_view = TreeView(old, scheme) if old else None
    _refuse_if_too_long(view, old_view)
    if is_partly_attached(view):
        losses.add(UNDECIDED_AT_ROOT)
    rows = _rows(view, _numbers(view, old_view), version, losses)
    if old_view is None:
        first = f"#BOS {sentence.id} {sentence.attributes.get('#bos') or '0 0 0'}"
        comments = [f"%% {comment}" for comment in sentence.comments]
        lines = ["\t".join(filter(None, row)) for row in rows.values()]
        return "\n".join([*comments, first, *lines, f"#EOS {sentence.id}"])

    def patch(line: str, before: Row, after: Row) -> str:
        fields, _ = split_row(line, version)
        patched = patch_fields(line, fields, before[:-1], after[:-1])
        if before[-1] == after[-1]:
            return patched
        bare = re.sub(r"\s%%.*", "", patched).rstrip()
        return f"{bare} {after[-1]}".rstrip()

    old_rows = _rows(old_view, {p.id: p.id[1:] for p in old_view.phrases}, version, Losses())
    (_, first), *raw, (_, last) = row_ids(block, version)
    lines = patch_rows(raw, old_rows, rows, patch)
    kept = {line for _, line in raw}
    return "\n".join(
        [first, *(line if line in kept else line.rstrip("\t") for line in lines), last]
    )


def _refuse_if_too_long(view: TreeView, old: TreeView | None) -> None:
    for what, count, had in (
        ("words", len(view.terminals), len(old.terminals) if old else 0),
        ("phrases", len(view.phrases), len(old.phrases) if old else 0),
    ):
        if count > _FIRST_PHRASE >= had:
            raise TreewrightError(
                f"sentence {view.sentence.id} has {count} {what}, and NEGRA export can number only "
                f"{_FIRST_PHRASE}; split it, or write TIGER-XML"
            )


def _numbers(view: TreeView, old: TreeView | None) -> dict[str, str]:
    """The number of each phrase in the file, by its id.

    Phrases are numbered from 500, children first; the file's numbers stay while they can.
    """
    order = bottom_up(view)
    same_phrases = old and [p.id for p in view.phrases] == [p.id for p in old.phrases]
    if old and same_phrases and (order == view.phrases or bottom_up(old) != old.phrases):
        return {phrase.id: phrase.id[1:] for phrase in view.phrases}
    return {phrase.id: str(number) for number, phrase in enumerate(order, _FIRST_PHRASE)}


def _rows(view: TreeView, numbers: dict[str, str], version: int, losses: Losses) -> dict[str, Row]:
    """The row of each node, by its id.

    Each row ends with its comment, which may be empty.
    """

    def field(value: str) -> str:
        safe = re.sub(r"%(?=%)", "%_", re.sub(r"\s+", "_", value))
        if safe != value:
            losses.add("blanks and “%%” in values are written with “_”")
        return safe or BLANK

    def number(node_id: str | None) -> str:
        if node_id in (None, ROOT):
            return "0"
        return numbers.get(node_id or "") or re.sub(r"\D", "", node_id or "") or "0"

    secondary: dict[str, Row] = {}
    for link in view.sentence.links:
        target = view.nodes.get(link.target)
        if link.kind == SECONDARY and not link.sentence and not (target and target.token):
            secondary.setdefault(link.source, []).extend([field(link.label), number(link.target)])
        else:
            losses.add(f"{link.kind} links other than to a phrase have no place in this format")

    def row(node: Node, first: str, tag: str) -> Row:
        if version == 3 and view.get(node, "lemma"):
            losses.add(no_place("lemma"))
        names = [*(["lemma"] if version == 4 else []), tag, "morph", "edge"]
        comment = node.attributes.get("comment")
        return [
            first,
            *(field(view.get(node, name)) for name in names),
            number(node.parent),
            *secondary.get(node.id, ()),
            *node.attributes.get("#rest", "").split(),
            f"%% {comment}" if comment else "",
        ]

    rows = {}
    for node in view.terminals:
        form = field(view.form(node))
        if _MARKUP.fullmatch(form):
            form = "\\" + form
            losses.add("words that look like export's own markers get a backslash")
        rows[node.id] = row(node, form, "pos")
    for phrase_id, phrase_number in numbers.items():
        rows[phrase_id] = row(view.nodes[phrase_id], f"#{phrase_number}", "cat")
    return rows
