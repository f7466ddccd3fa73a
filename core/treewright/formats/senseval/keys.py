"""Key files: a line for each instance, with its senses. A lexical sample's begin with the item."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.base import Format
from treewright.formats.document import Document, Severity
from treewright.formats.source import Source
from treewright.formats.tagged import bare_scheme
from treewright.treebank.draft import with_value
from treewright.treebank.scheme import Attribute, Scheme
from treewright.treebank.senses import INSTANCE, joined, senses_in
from treewright.treebank.sentence import Sentence, Token, Word

ITEM = "item"


def keyed_scheme() -> Scheme:
    scheme = replace(bare_scheme(), fixed_boundaries=True)
    for name in (INSTANCE, ITEM):
        scheme = scheme.with_attribute(Attribute(name, on_word=True))
    return scheme


def key_name(source: Source) -> str:
    """The name of the key file that goes with a corpus file.

    `a.data.xml` has `a.gold.key.txt`, and `a.b.xml` has `a.b.key` or else `a.key`.
    """
    parts = source.name.removesuffix(".gz").split(".")
    stems = [".".join(parts[:count]) for count in range(max(len(parts) - 1, 1), 0, -1)]
    names = [stem + end for stem in stems for end in (".key", ".gold.key.txt", ".key.txt")]
    return next(filter(source.has, names), names[0])


def with_key(document: Document, source: Source) -> Document:
    if not source.has(name := key_name(source)):
        return document
    known = _lines(document.sentences)
    senses = dict[str, str]()
    for number, line in enumerate(source.text(name).content.split("\n"), 1):
        instance, found = _entry(line, known)
        if instance:
            senses[instance] = joined([*senses_in(senses.get(instance, "")), *found])
        elif line.strip():
            source.report(name, number, "this key is for no instance of the file", Severity.NOTE)

    def keyed(token: Token) -> Token:
        if type(token) is not Word or INSTANCE not in token.attributes:
            return token
        return with_value(token, "sense", senses.get(token.attributes[INSTANCE], ""), None)

    sentences = [replace(s, tokens=tuple(map(keyed, s.tokens))) for s in document.sentences]
    return dataclasses.replace(document, sentences=sentences)


def patched_key(text: str | None, document: Document, sentences: Sequence[Sentence]) -> str | None:
    """The key file with only the changed lines rewritten; `None` if none changes."""
    old = _lines(document.sentences)
    new = _lines(sentences)
    changed = {instance: line for instance, line in new.items() if old.get(instance) != line}
    if not changed:
        return None
    waiting = new if text is None else dict(changed)
    lines = []
    old_lines = text.removesuffix("\n").split("\n") if text else []
    for line in old_lines:
        instance = _entry(line, old)[0]
        if instance not in changed:
            lines.append(line)
        elif replacement := waiting.pop(instance, ""):
            lines.append(replacement)
    return "".join(line + "\n" for line in (*lines, *filter(None, waiting.values())))


def whole_key(sentences: Sequence[Sentence], *, of_all: bool = False) -> str:
    """The text of a new key file.

    With `of_all`, words that are no instances get ids too.
    """
    return "".join(f"{line}\n" for line in _lines(sentences, of_all=of_all).values() if line)


def _entry(line: str, known: dict[str, str]) -> tuple[str, list[str]]:
    """The instance and the senses in a line of a key file.

    Senseval allows a weight after a slash, and a comment after `!!`.
    """
    fields = line.partition(" !!")[0].split()
    for place, field in enumerate(fields[:2]):
        if field in known:
            senses = (sense.rpartition("/") for sense in fields[place + 1 :])
            return field, [
                a if b and c.replace(".", "").isdigit() else a + b + c for a, b, c in senses
            ]
    return "", []


def _lines(sentences: Sequence[Sentence], *, of_all: bool = False) -> dict[str, str]:
    """The key file's line for each instance; empty where it has no sense."""
    lines = {}
    for number, sentence in enumerate(sentences, 1):
        for place, word in enumerate(sentence.words, 1):
            values = word.attributes
            instance = values.get(INSTANCE)
            if not instance and of_all:
                instance = f"{sentence.id or number}.t{place}"
            if instance:
                senses = senses_in(values.get("sense", ""))
                fields = filter(None, (values.get(ITEM), instance, *senses))
                lines[instance] = " ".join("_".join(f.split()) for f in fields) if senses else ""
    return lines


class KeyFile(Format):
    """The format of a sense key file by itself, without the text."""

    name = "key"
    title = "Sense keys"
    suffixes = (".key", ".key.txt")
    holds_text = False

    def read(self, source: Source) -> Document:
        raise FileError(source.path, "a key file has no text; open the corpus beside it", 1)

    def rewrite(
        self, document: Document, sentences: Sequence[Sentence], verbatim: bool
    ) -> dict[str, str]:
        return {}

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return keyed_scheme().with_attribute(Attribute("sense", on_word=True))

    def create(self, name: str, sentences: Sequence[Sentence], scheme: Scheme) -> dict[str, str]:
        self.losses.clear()  # nobody expects more than senses here
        return {name: whole_key(sentences, of_all=True)}
