"""Inventories in XML: wordnets in WN-LMF, and PDT-Vallex."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from treewright.errors import FileError
from treewright.formats.decoding import decode, nfc
from treewright.treebank.senses import Sense, as_lemma

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

Entries = dict[str, list[Sense]]
_CLASSES = {"n": "n", "v": "v", "a": "a", "s": "a", "r": "r", "d": "r"}
_RETIRED = ("substituted", "obsolete", "deleted")
_RECORDS = ("LexicalEntry", "Synset", "word")


def read_lexicon(data: bytes, path: str) -> Entries:
    entries: Entries = defaultdict(list)
    synsets: dict[str, tuple[str, tuple[str, ...]]] = {}
    for record in _records(data, path):
        if record.tag == "Synset":
            gloss = "; ".join(_texts(record, "Definition"))
            synsets[record.get("id", "")] = gloss, _texts(record, "Example")
        elif record.tag == "word":
            entries[as_lemma(nfc(record.get("lemma", "")))] += _frames(record)
        elif (lemma := record.find("Lemma")) is not None:
            kind = _CLASSES.get(lemma.get("partOfSpeech", ""), "")
            # The synset's id waits in `related`, since synsets come after all entries.
            entries[as_lemma(nfc(lemma.get("writtenForm", "")))] += (
                Sense(s.get("id", ""), "", _texts(s, "Example"), kind, s.get("synset", ""))
                for s in record.iter("Sense")
            )
    members = defaultdict(list)
    for word, senses in entries.items():
        for sense in (sense for sense in senses if sense.related):
            members[sense.related].append(word.replace("_", " "))

    def whole(word: str, sense: Sense) -> Sense:
        gloss, examples = synsets.get(sense.related, (sense.gloss, ()))
        others = ", ".join(m for m in members.get(sense.related, ()) if as_lemma(m) != word)
        gloss = f"{gloss} ({others})".strip() if others else gloss
        return sense._replace(gloss=gloss, examples=sense.examples + examples, related="")

    return {
        w: [whole(w, sense) for sense in senses] for w, senses in entries.items() if w and senses
    }


def _records(data: bytes, path: str) -> Iterator[Element]:
    """The entries, synsets and words, one at a time and without their namespaces."""
    from lxml import etree

    parsed = etree.iterparse(  # type: ignore[call-overload]
        io.BytesIO(decode(data, path).content.lstrip().encode(errors="replace")),
        encoding="utf-8",
        remove_comments=True,
        remove_pis=True,
        resolve_entities="internal",
    )
    try:
        for _, element in parsed:
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in _RECORDS:
                yield element
                element.clear(keep_tail=True)
    except etree.XMLSyntaxError as error:
        cause = f"not well-formed XML: {error.msg.partition(', line')[0]}"
        raise FileError(path, cause, error.lineno or 1) from None


def _texts(element: Element, name: str) -> tuple[str, ...]:
    texts = (" ".join("".join(child.itertext()).split()) for child in element.findall(name))
    return tuple(filter(None, texts))


def _frames(word: Element) -> Iterator[Sense]:
    """A word's valency frames, under the names by which a t-layer file refers to them."""

    def slot(element: Element) -> str:
        if element.tag == "element_alternation":
            return "|".join(map(slot, element))
        functor = element.get("functor", "")
        return f"?{functor}" if element.get("type") == "non-oblig" else functor

    for frame in word.iter("frame"):
        if frame.get("status") not in _RETIRED:
            slots = " ".join(map(slot, frame.findall("frame_elements/*"))) or "no arguments"
            gloss = "; ".join([slots, *_texts(frame, "note")])
            yield Sense(f"v#{frame.get('id')}", gloss, _texts(frame, "example"))
