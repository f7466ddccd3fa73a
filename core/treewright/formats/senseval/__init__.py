"""Sense-tagged corpora: Senseval's lexical samples, the unified all-words XML, and SemCor.

Their markup is often not well-formed XML, so it is scanned. It is never rewritten: the senses go
into the key file beside it, which takes the place of any answers inside.
"""

from __future__ import annotations

import html
import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import ClassVar

from msgspec.structs import replace

from treewright.errors import TreewrightError
from treewright.formats.base import BlockFormat, Relocation
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Document, Unreadable
from treewright.formats.senseval.keys import ITEM, key_name, keyed_scheme, patched_key, with_key
from treewright.formats.source import Source, stem_of
from treewright.formats.tagged import bare_sentence
from treewright.segmentation.words import tokenise
from treewright.treebank.scheme import Scheme
from treewright.treebank.senses import INSTANCE, joined
from treewright.treebank.sentence import Sentence, Word, spell

_ATTRIBUTE = re.compile(r"""([\w:.-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""")
_PIECE = re.compile(r"<(/?)([\w:.-]*+)([^<>]*)>|([^<]+|<)")
_CLASSES = {"n": "NOUN", "v": "VERB", "a": "ADJ", "j": "ADJ", "r": "ADV"}


def _attributes(tag: str) -> dict[str, str]:
    return {name: html.unescape(a or b or c) for name, a, b, c in _ATTRIBUTE.findall(tag)}


def _word(number: int, form: str, space: str = " ", /, **values: str | None) -> Word:
    return Word(str(number), form, {name: v for name, v in values.items() if v}, space)


def _sentence(name: str, words: list[Word]) -> Sentence:
    if not words:
        raise Unreadable("this sentence has no words")
    return replace(bare_sentence(words, spell(words)), id=name)


class _Keyed(BlockFormat):
    """The base of the sense-tagged corpus formats, whose senses are saved in a key file."""

    is_xml = True
    is_writable = False
    suffixes = ()
    element: ClassVar[str]
    blocks_stand_alone = False

    def relocate(self, source: Source, files: dict[str, bytes], target: Path) -> Relocation:
        # A key file is found by its name.
        return Relocation({name: f"{stem_of(target)}.key" for name in files}, {})

    def begin(self, source: Source) -> None:
        self.scheme = keyed_scheme()

    def blocks(self, text: str) -> Iterator[tuple[int, int]]:
        starts = [match.start() for match in re.finditer(rf"<{self.element}[\s>]", text)]
        for before, start, following in zip(
            [0, *starts], starts, [*starts[1:], len(text)], strict=False
        ):
            self.pass_over(text[before:start])
            end = text.find(f"</{self.element}>", start, following)
            yield start, following if end < 0 else end + len(self.element) + 3

    def pass_over(self, text: str) -> None:
        """Take note of the markup in front of a sentence."""

    def parse(self, block: str) -> Sentence:
        if not block.endswith(f"</{self.element}>"):
            raise Unreadable(f"this <{self.element}> is not closed")
        return self.sentence(block, _attributes(block[: block.find(">")]))

    @abstractmethod
    def sentence(self, block: str, attributes: dict[str, str]) -> Sentence: ...

    def read(self, source: Source) -> Document:
        return with_key(super().read(source), source)

    def rewrite(
        self, document: Document, sentences: Sequence[Sentence], verbatim: bool
    ) -> dict[str, str]:
        def rest(sentence: Sentence) -> object:
            words = [(word.form, word.attributes | {"sense": ""}) for word in sentence.tokens]
            return words, sentence.trees

        old = {sentence.key: rest(sentence) for sentence in document.sentences}
        for sentence in sentences:
            if rest(sentence) != old.get(sentence.key):
                self.losses.add(
                    "only senses are saved in this format; export as CoNLL-U for the rest"
                )
        source = Source.of(document)
        name = key_name(source)
        text = patched_key(
            source.text(name).content if source.has(name) else None, document, sentences
        )
        return {} if text is None else {name: text}

    def render(self, sentence: Sentence, old: Sentence | None, block: str) -> str:
        raise TreewrightError(f"{self.title} is only read; write CoNLL-U or a .key file")

    def target_scheme(self, scheme: Scheme) -> Scheme:
        return keyed_scheme()


class LexicalSample(_Keyed):
    """Senseval's lexical sample format.

    An instance is one sentence, with all of its context.
    """

    name = "senseval"
    title = "Senseval lexical sample"
    element = "instance"
    _item = ""

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        if sample.xml_root in ("corpus", "lexelt") and re.search(r"<lexelt\s", sample.text):
            return Evidence.SIGNATURE
        return Evidence.NONE

    def pass_over(self, text: str) -> None:
        for tag in re.findall(r"<lexelt\s[^<>]*>", text):
            self._item = _attributes(tag).get("item", "")

    def sentence(self, block: str, attributes: dict[str, str]) -> Sentence:
        name = attributes.get("id", "")
        answers = []
        lemma, kind = re.fullmatch(r"(?s)(.*?)(?:[.-]([nvajr]))?", self._item).groups()  # type: ignore[union-attr]
        words: list[Word] = []
        inside: dict[str, str] = {}
        head = None
        for closing, element, rest, text in _PIECE.findall(block):
            if closing:
                inside.pop(element, None)
            elif element == "answer":
                answers.append(_attributes(rest).get("senseid", ""))
            elif element:
                inside[element] = rest
            elif "context" in inside and text.strip():
                # Entities that only the missing DTD knows are markup, such as &bquo;.
                text = re.sub(r"&\w+;", " ", html.unescape(text))
                tag = _attributes(inside.get("wf", "")).get("pos")
                is_whole = "wf" in inside or "head" in inside
                spans = [(0, len(text))] if is_whole else tokenise(text, "", ())
                for start, end in spans:
                    space = "" if text[end : end + 1].strip() else " "
                    if form := " ".join(text[start:end].split()):
                        head = len(words) if head is None and "head" in inside else head
                        words.append(_word(len(words) + 1, form, space, pos=tag))
        if head is None:
            raise Unreadable("this instance has no <head> in its <context>")
        values = {"lemma": lemma, "sense": joined(filter(None, answers)), ITEM: lemma or "-"}
        values |= {INSTANCE: name, "pos": words[head].attributes.get("pos", _CLASSES.get(kind))}
        words[head] = _word(head + 1, words[head].form, **values)
        return _sentence(name, words)


class AllWords(_Keyed):
    """The unified XML format of all-words sense corpora."""

    name = "all-words"
    title = "Unified all-words XML"
    element = "sentence"

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        has_words = re.search(r"<sentence[\s>][^<]*<(wf|instance)[\s>]", sample.text)
        return Evidence.SIGNATURE if sample.xml_root == "corpus" and has_words else Evidence.NONE

    def sentence(self, block: str, attributes: dict[str, str]) -> Sentence:
        words: list[Word] = []
        for element, tag, form in re.findall(r"<(wf|instance)\b([^<>]*)>([^<]*)", block):
            own = _attributes(tag)
            values = {"lemma": own.get("lemma"), "pos": own.get("pos")}
            values[INSTANCE] = own.get("id") if element == "instance" else None
            words.append(_word(len(words) + 1, html.unescape(form).strip() or "_", **values))
        return _sentence(attributes.get("id", ""), words)


class SemCor(_Keyed):
    name = "semcor"
    title = "SemCor"
    element = "s"
    _file = ""

    @classmethod
    def detect(cls, sample: Sample) -> Evidence:
        return Evidence.SIGNATURE if sample.xml_root == "contextfile" else Evidence.NONE

    def pass_over(self, text: str) -> None:
        for tag in re.findall(r"<context\s[^<>]*>", text):
            self._file = _attributes(tag).get("filename", "")

    def sentence(self, block: str, attributes: dict[str, str]) -> Sentence:
        name = f"{self._file}.s{attributes.get('snum', '')}"
        words = list[Word]()
        for tag, form in re.findall(r"<(?:wf|punc)\b([^<>]*)>([^<]*)", block):
            own = _attributes(tag)
            number = len(words) + 1
            lemma = own.get("lemma")
            keys = own.get("lexsn", "").split(";")
            values = {"lemma": lemma, "pos": own.get("pos")}
            values["sense"] = joined(f"{lemma}%{key}" for key in keys if key)
            is_instance = values["sense"] or own.get("cmd") == "tag"
            values[INSTANCE] = f"{name}.t{number}" if is_instance else None
            words.append(_word(number, html.unescape(form).strip() or "_", **values))
        return _sentence(name, words)
