"""Checking that what is about to be written reads back as what was meant."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from msgspec.structs import replace

from treewright.errors import FileError, UnfaithfulFile
from treewright.formats.document import EditedDocument, Losses, Unreadable
from treewright.formats.reading import read_document
from treewright.formats.source import Source
from treewright.formats.sparse import sparse_part
from treewright.treebank.scheme import Kind, Scheme
from treewright.treebank.sentence import ROOT, Node, Sentence
from treewright.treebank.view import TreeView

_BLANKS = ("", "_", "--")  # what formats write for no value
_ESCAPES = re.compile(r"-[LR][RSC]B-|[\W_]")


def need_faithful(
    meant: EditedDocument, files: dict[str, bytes], losses: Losses, encoding: str = ""
) -> None:
    """Refuse files that would lack a sentence, a word, or a value that `losses` do not explain."""
    document, sentences = meant
    try:
        read = _read_back(meant, files, encoding)
    except (FileError, Unreadable) as error:
        raise _refusal(document.path, f"it could not be read again ({error.cause})") from None
    if len(read) != len(sentences):
        cause = f"it would have {len(read):,} sentences, and not {len(sentences):,}"
        raise _refusal(document.path, cause)
    differing = []
    for number, (sentence, back) in enumerate(zip(sentences, read, strict=True), 1):
        if replace(back, key=sentence.key) == sentence:
            continue
        name = f"sentence {sentence.id or number}"
        if sorted(plain_words(sentence)) != sorted(plain_words(back)):
            raise _refusal(document.path, f"{name} would have other words: “{back.text}”")
        if what := _first_difference(sentence, back, document.schemes):
            differing.append(f"{name} would lose or change {what}")
    # Each sentence that a writer cannot hold counts as at least one loss.
    if len(differing) > losses.total():
        raise _refusal(document.path, differing[0])


def _refusal(path: str, cause: str) -> UnfaithfulFile:
    advice = "Your work is whole in the project, and can be exported in another format"
    return UnfaithfulFile(path, f"was not written, because {cause}. {advice}")


def _read_back(meant: EditedDocument, files: dict[str, bytes], encoding: str) -> list[Sentence]:
    document, sentences = meant
    options = replace(document.options, encoding=encoding or document.options.encoding)
    changed = {sentence.key: sentence for sentence in sentences if sentence.trees}
    if len(changed) == len(sentences):
        return read_document(document.path, options, files).sentences
    keys = [sentence.key for sentence in sentences]
    part = sparse_part(Source(document.path, options, files), document.schemes, keys, keys, changed)
    if part is None:
        raise Unreadable("its sentences end in other places")
    return part[0].sentences


def plain_words(sentence: Sentence) -> list[str]:
    """The words without what formats escape."""
    return [_ESCAPES.sub("", word.form) for word in sentence.words]


def _first_difference(meant: Sentence, back: Sentence, schemes: tuple[Scheme, ...]) -> str:
    if meant.id and meant.id != back.id:
        return "its id"
    for scheme in schemes:
        pairs = zip_longest(*(_facts(TreeView(side, scheme)) for side in (meant, back)))
        for wanted, found in pairs:
            if wanted != found:
                return str((wanted or found)[0])
    if len(set(meant.links)) > len(back.links):
        return "a link"
    if len(meant.multiwords) != len(back.multiwords):
        return "a multiword token"
    return ""


def _facts(view: TreeView) -> Iterator[tuple[str, object]]:
    """All that a tree says, each with its description, in an order that no id affects."""
    nodes = list(view.tree.nodes)
    if view.scheme.kind is Kind.PHRASE:
        nodes.sort(key=lambda node: (view.spans[node.id], -len(view.ancestors(node.id))))
    elif view.scheme.has_words:  # where a node without a word stands among them says nothing
        wordless = [node for node in nodes if node.token is None]
        wordless.sort(key=lambda node: _whereabouts(view, node))
        nodes = [*(node for node in nodes if node.token), *wordless]
    places: dict[str | None, int] = {node.id: place for place, node in enumerate(nodes)}
    for node in nodes:
        name = _ESCAPES.sub("", view.form(node))
        yield f"the parent of “{name}”", places.get(node.parent, ROOT)
        token = view.token(node)
        values = {**(token.attributes if token else {}), **node.attributes}
        for attribute, value in sorted(values.items()):
            if value not in _BLANKS and not attribute.startswith("#"):
                # A writer may put features in order.
                yield f"the {attribute} of “{name}”", sorted(value.split("|"))


def _whereabouts(view: TreeView, node: Node) -> tuple[object, ...]:
    words = [each.id for each in view.tree.nodes if each.token]
    path = [node.id, *view.ancestors(node.id)]
    below = [
        sorted(words.index(n.id) for n in view.subtree(each) if n.token)
        for each in path
        if each in view.nodes
    ]
    return below, sorted(node.attributes.items())
