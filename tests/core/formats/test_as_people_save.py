"""Files with other encodings, line ends and blanks read alike, and keep them when saved."""

import re
import unicodedata

import pytest

from support.data import read, reread
from support.editing import content
from support.samples import ALL_FORMATS, conllu, sample, written
from treewright.errors import UnencodableText
from treewright.formats.document import Severity
from treewright.formats.writing import rewritten
from treewright.treebank.tokens import respell


def declared(text, encoding):
    return text.replace('encoding="UTF-8"', f'encoding="{encoding}"').encode(encoding)


WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: declared(text, "utf-16"),
    "Windows code page": lambda text: declared(text, "windows-1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "empty lines": lambda text: (text.replace("\n\n", "\n\n\n") + "\n\n").encode(),
    "trailing blanks": lambda text: re.sub(r"(?<=\S)\n", " \t\n", text).encode(),
    "spaces for tabs": lambda text: text.replace("\t", "   ").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
}


def annotation(document):
    return [content(sentence, document.schemes) for sentence in document.sentences]


def respelled(document, form):
    first = document.sentences[0]
    node = next(node for node in first.trees[0].nodes if node.token)
    return [respell(first, document.schemes[0], node.id, form), *document.sentences[1:]]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ALL_FORMATS)
def test_the_same_result_as_a_clean_file(name, way, tmp_path):
    path = sample(name, tmp_path)
    path.with_name(f"{path.name}.senses.tsv").unlink(missing_ok=True)
    clean = read(path)
    data = WAYS[way](path.read_text("utf-8"))
    path = path.with_name("SAMPLE.DAT")
    path.write_bytes(data)
    document = read(path)
    assert annotation(document) == annotation(clean)
    assert rewritten(document, document.sentences).files[path.name] == data
    changed = reread(document, rewritten(document, respelled(document, "Größe")).files)
    assert changed.sentences[0].tokens[0].form == "Größe"
    assert annotation(changed)[1:] == annotation(clean)[1:]
    lines = (files[path.name].splitlines(True) for files in (document.files, changed.files))
    assert sum(old != new for old, new in zip(*lines, strict=True)) <= 2  # the word, and the text


@pytest.mark.parametrize("encoding", ["iso-8859-2", "cp1250"])
def test_czech_code_pages_are_guessed_and_said_to_be(encoding, tmp_path):
    words = [
        "Příliš",
        "žluťoučký",
        "kůň",
        "úpěl",
        "ďábelské",
        "ódy",
        "a",
        "šťastně",
        "skákal",
        "přes",
        "louže",
    ]
    document = read(written(tmp_path, "a.conllu", conllu(" ".join(words)).encode(encoding)))
    assert [word.form for word in document.sentences[0].words] == words
    assert [p.severity for p in document.problems if "guess" in p.message] == [Severity.NOTE]


def test_a_given_encoding_ends_the_guessing(tmp_path):
    document = read(
        written(tmp_path, "a.conllu", conllu("кот").encode("koi8-r")), encoding="koi8-r"
    )
    assert (document.sentences[0].text, document.problems) == ("кот", [])


def test_a_letter_outside_the_encoding_is_refused_until_utf8_is_chosen(tmp_path):
    document = read(written(tmp_path, "a.conllu", conllu("Größe für Bären").encode("latin-1")))
    with pytest.raises(UnencodableText, match=r"a\.conllu:2: .*ř"):
        rewritten(document, respelled(document, "Dvořák"))
    assert (
        "Dvořák für Bären"
        in rewritten(document, respelled(document, "Dvořák"), encoding="utf-8")
        .files["a.conllu"]
        .decode()
    )
