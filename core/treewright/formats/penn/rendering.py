"""A sentence to brackets."""

from __future__ import annotations

import re

from treewright.formats.document import UNDECIDED_AT_ROOT, Losses, no_place
from treewright.formats.penn.parsing import BARE, BLANK, WORD_LIST, WRAPPER, Offsets
from treewright.formats.phrases import is_partly_attached
from treewright.treebank.draft import Draft
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import ROOT, Node, Sentence
from treewright.treebank.view import TreeView

Texts = dict[str, tuple[str, str]]  # a node's label and word


def render_sentence(
    sentence: Sentence, old: Sentence | None, block: str, places: dict[str, Offsets],
    scheme: Scheme, losses: Losses,
) -> str:  # fmt: skip
    view = _expressible(sentence, scheme, losses)
    texts = _texts(view, losses)
    listed = WORD_LIST in view.tree.attributes
    if old is not None and not listed:
        before = TreeView(old, scheme)
        old_texts = _texts(before, Losses())
        if _shape(before) == _shape(view) and all(
            places[node].label or texts[node][0] == old_texts[node][0] for node in texts
        ):
            return _splice(block, places, old_texts, texts)
    one_line = "\n" not in block if old else not scheme.continuous
    text = _lay_out(view, texts, one_line=one_line, wrap=old is None)
    if listed:
        return (
            text + "\t" + " ".join(_safe(token.form, losses).strip() for token in sentence.tokens)
        )
    return text


def _expressible(sentence: Sentence, scheme: Scheme, losses: Losses) -> TreeView:
    draft = Draft(sentence, scheme)
    if is_partly_attached(draft.view):
        losses.add(UNDECIDED_AT_ROOT)
    for cycle in draft.view.cycles:
        draft.attach(cycle[0], ROOT, None)
        losses.add("cycles are broken")
    for link in sentence.links:
        losses.add(f"{link.kind} links have no place in this format")
    sentence = draft.freeze()
    if scheme.continuous:
        sentence, lifted = without_crossings(sentence, scheme)
        if lifted:
            losses.add("crossing branches are moved up; discontinuous brackets would keep them")
    return TreeView(sentence, scheme)


def _shape(view: TreeView) -> list[tuple[str, str]]:
    return [(node.id, node.parent or ROOT) for node in view.tree.nodes]


def _safe(text: str, losses: Losses) -> str:
    if re.search(r"[ \t\r\n]", text):
        losses.add("blanks in words and labels are written as “_”")
    safe = re.sub(r"[ \t\r\n]+", "_", text).replace("(", "-LRB-").replace(")", "-RRB-")
    if safe.endswith("\\"):  # to NLTK a backslash would escape the bracket
        return safe + " "
    return safe


def _texts(view: TreeView, losses: Losses) -> Texts:
    texts = {}
    position = {token.id: index for index, token in enumerate(view.sentence.tokens)}
    for node in view.tree.nodes:
        token = view.token(node)
        values = node.attributes
        if token is None:
            marked = (("-", "function"), ("-", "coindex"), ("=", "gapindex"))
            tail = "".join(mark + values[name] for mark, name in marked if name in values)
            texts[node.id] = _safe(values.get("cat", BLANK) + tail, losses), ""
            continue
        for name in {*token.attributes, *values} - {"pos", BARE}:
            on_node = name in values
            losses.add(
                f"a word's “{name}” has no place in this format" if on_node else no_place(name)
            )
        word = _safe(token.form, losses) or "_"
        if not view.scheme.continuous:
            word = str(position[token.id]) + (
                "" if WORD_LIST in view.tree.attributes else f"={word}"
            )
        bare = BARE in values and len(view.children.get(node.parent, ())) > 1
        texts[node.id] = _safe(token.attributes.get("pos", "" if bare else BLANK), losses), word
    return texts


def _splice(block: str, places: dict[str, Offsets], old: Texts, new: Texts) -> str:
    changes = [
        (span, after)
        for node_id, place in places.items()
        for span, before, after in zip(place, old[node_id], new[node_id], strict=True)
        if span and before != after
    ]
    for (start, end), text in sorted(changes, reverse=True):
        block = block[:start] + text + block[end:]
    return block


def _lay_out(view: TreeView, texts: Texts, *, one_line: bool, wrap: bool) -> str:
    """Write a tree as indented brackets.

    Phrases that hold only words take one line; other children get a line each.
    """
    tops = sorted(view.children[ROOT] + view.children[None], key=view.start)
    pieces: list[str] = []
    waiting: list[str | tuple[Node, int]] = []

    def open_bracket(label: str, children: list[Node], depth: int) -> None:
        flat = one_line or all(child.token for child in children)
        pieces.append(f"({label}")
        waiting.append(")")
        for place, child in reversed(list(enumerate(children))):
            same_line = flat or (place == 0 and not label)
            waiting.extend([(child, depth + 1), " " if same_line else "\n" + "  " * (depth + 1)])

    if wrap or len(tops) > 1 or WRAPPER in view.tree.attributes or not texts[tops[0].id][0]:
        open_bracket(view.tree.attributes.get(WRAPPER, "ROOT" if wrap else ""), tops, 0)
    else:
        waiting.append((tops[0], 0))
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
            continue
        node, depth = item
        label, word = texts[node.id]
        if node.token is None:
            open_bracket(label, view.ordered_children(node.id), depth)
        else:
            pieces.append(f"({label} {word})" if label else word)
    return "".join(pieces)
