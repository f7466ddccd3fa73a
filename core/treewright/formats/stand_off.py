"""Senses that a file has no room for, in a table beside it.

A row finds its sentence by a fingerprint of the words, or else by its id. A row that finds no word
is reported, and stays in the table.
"""

from __future__ import annotations

import dataclasses
import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence

from treewright.formats.document import Document, Severity
from treewright.formats.source import Source
from treewright.treebank.draft import Draft
from treewright.treebank.edits import clean
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.senses import INSTANCE
from treewright.treebank.sentence import Node, Sentence
from treewright.treebank.view import TreeView, is_punctuation

SUFFIX = ".senses.tsv"
HEADING = "sentence\tfingerprint\ttree\tnumber\tword\tsense\n"


def lacks_room(scheme: Scheme) -> bool:
    attribute = scheme.attribute_for(Role.SENSE)
    return bool(attribute and attribute.stand_off)


def attached(document: Document, source: Source) -> Document:
    """The document with the senses of its table, if it has one."""
    name = document.name + SUFFIX
    if not source.has(name):
        return document
    sentences, strays = _placed(source.text(name).content, document)
    for line in strays:
        cause = "no word of the treebank fits this sense; it stays in the table"
        source.report(name, line, cause, Severity.FAULT)
    problems = list(dict.fromkeys([*document.problems, *source.problems]))
    files = document.files | {name: source.files[name]}
    return dataclasses.replace(document, sentences=sentences, files=files, problems=problems)


def detached(
    sentences: Sequence[Sentence], schemes: Sequence[Scheme]
) -> tuple[list[Sentence], list[str]]:
    """The sentences without the senses that have no room, and the table's rows for those."""
    bare = list(sentences)
    rows = []
    prints: list[str] = []
    for scheme in filter(lacks_room, schemes):
        name = scheme.roles[Role.SENSE]
        for place, sentence in enumerate(bare):
            holders = (*sentence.tokens, *sentence.tree(scheme.tree).nodes)
            if not [holder for holder in holders if name in holder.attributes]:
                continue
            draft = Draft(sentence, scheme)
            prints = prints or _fingerprints(sentences)
            view = draft.view
            for number, node in enumerate(view.terminals, 1):
                if (sense := view.get(node, name)) and not _is_in_key(view, node):
                    row = (
                        sentence.id,
                        prints[place],
                        scheme.tree,
                        str(number),
                        view.form(node),
                        sense,
                    )
                    rows.append("\t".join(map(clean, row)))
                    draft.set(node.id, name, "", None)
            bare[place] = draft.freeze()
    return bare, rows


def table(rows: list[str], document: Document | None = None) -> bytes:
    """The table with these rows, and with the strays of the one that the document came with."""
    if document and (name := document.name + SUFFIX) in document.files:
        text = Source.of(document).text(name)
        lines = text.content.split("\n")
        strays = [lines[line - 1] for line in _placed(text.content, document)[1]]
        if rows == detached(document.sentences, document.schemes)[1]:
            return document.files[name]
        rows = rows + strays
    return (HEADING + "".join(row + "\n" for row in rows)).encode(errors="surrogateescape")


def _is_in_key(view: TreeView, node: Node) -> bool:
    return bool(view.scheme.attribute(INSTANCE) and view.get(node, INSTANCE))


def _letters(form: str) -> str:
    """What stays of a word in every format."""
    return "" if is_punctuation(form) else "".join(filter(str.isalnum, form))


def _fingerprints(sentences: Sequence[Sentence]) -> list[str]:
    seen = Counter[str]()
    prints = []
    for sentence in sentences:
        letters = "".join(_letters(word.form) for word in sentence.words)
        seen[short := hashlib.blake2s(letters.encode(), digest_size=5).hexdigest()] += 1
        prints.append(f"f{short}~{seen[short]}" if seen[short] > 1 else f"f{short}")
    return prints


def _placed(text: str, document: Document) -> tuple[list[Sentence], list[int]]:
    sentences = list(document.sentences)
    strays = []
    by_print = {short: place for place, short in enumerate(_fingerprints(sentences))}
    by_id = {sentence.id: place for place, sentence in enumerate(sentences) if sentence.id}
    schemes = {scheme.tree: scheme for scheme in document.schemes if lacks_room(scheme)}
    groups: dict[tuple[int, str], list[tuple[int, int, str, str]]] = defaultdict(list)
    for line, row in enumerate(text.split("\n"), 1):
        cells = [*map(clean, row.split("\t")), *[""] * 6][:6]
        place = by_print.get(cells[1], by_id.get(cells[0]))
        if place is not None and cells[2] in schemes and cells[3].isdecimal():
            groups[place, cells[2]].append((line, int(cells[3][:9]), cells[4], cells[5]))
        elif any(cells) and cells != HEADING.split():
            strays.append(line)
    for (place, tree), found in groups.items():
        draft = Draft(sentences[place], schemes[tree])
        words = draft.view.terminals
        forms = draft.view.forms
        for line, number, form, sense in found:
            if 0 < number <= len(words) and _letters(forms[number - 1]) == _letters(form):
                draft.set(words[number - 1].id, schemes[tree].roles[Role.SENSE], sense, None)
            else:
                strays.append(line)
        sentences[place] = draft.freeze()
    return sentences, sorted(strays)
