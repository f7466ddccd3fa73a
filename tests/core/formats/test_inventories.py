import datetime
import gzip
import random

import pytest
from openpyxl import Workbook

from support.data import wordnet
from support.samples import written
from treewright.errors import FileError
from treewright.formats.inventories import load_inventory

BANK = [("bank.1", "an edge; of a river"), ("bank.2", "où l'on met l'argent")]


def glosses(path, lemma="bank"):
    return [(sense.id, sense.gloss) for sense in load_inventory(str(path)).senses(lemma)]


def test_wordnet_keys_and_their_order_equal_its_own_sense_index():
    if not (index := wordnet() / "index.sense").exists():
        pytest.skip("WordNet's sense index is not installed")
    inventory = load_inventory("")
    for line in random.Random(0).sample(index.read_text().splitlines(), 2000):
        key, _, number, _ = line.split()
        lemma, rest = key.split("%")
        senses = inventory.senses(lemma, " nvara"[int(rest[0])])
        assert senses[int(number) - 1].id == key.replace("(a)", "").replace("(p)", "")


def test_wordnet_knows_inflected_forms_glosses_and_examples():
    first = load_inventory(str(wordnet())).senses("banks", "v")[0]
    assert first.id.startswith("bank%2") and first.gloss == "tip laterally" and first.examples


@pytest.mark.parametrize(
    "data",
    [
        "lemma,sense,gloss\nbank,bank.1,an edge; of a river\n"
        "bank,bank.2,où l'on met l'argent\n".encode(),
        'My senses;;\r\n\r\nGloss;Lemma;Sense\r\n"an edge; of a river";Bank;bank.1\r\n'
        "où l'on met l'argent;;bank.2\r\n;;\r\n".encode("cp1252"),
        "bank\tbank.1\tan edge; of a river\nbank\tbank.2\toù l'on met l'argent".encode("utf-16"),
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, data):
    assert glosses(written(tmp_path, "senses.csv", data)) == BANK


def workbook(path, *rows):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet()
    for row in (["Lemma", "Sense", "Gloss"], *rows):
        sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_with_numbers_as_senses(tmp_path):
    path = workbook(tmp_path / "a.xlsx", ["bank", 1.0, "edge"], [None, 2, "money"])
    assert glosses(path) == [("1", "edge"), ("2", "money")]


def test_a_sense_that_became_a_date_is_reported_with_its_row(tmp_path):
    path = workbook(tmp_path / "a.xlsx", ["bank", datetime.date(2020, 2, 1), "edge"])
    with pytest.raises(FileError, match=r"a.xlsx:2: .*made a date"):
        glosses(path)


def test_a_flat_set_serves_every_word():
    assert len(glosses("supersenses", "dog")) == len(glosses("supersenses", "qwerty")) >= 41


def test_wn_lmf(tmp_path):
    text = """<?xml version="1.0"?><!DOCTYPE LexicalResource SYSTEM "WN-LMF-1.1.dtd">
    <LexicalResource><Lexicon id="de"><LexicalEntry id="w1">
    <Lemma writtenForm="Ufer" partOfSpeech="n"/><Sense id="de-1" synset="s1"/></LexicalEntry>
    <Synset id="s1"><Definition>Rand</Definition><Example>am Ufer</Example></Synset>
    </Lexicon></LexicalResource>"""
    path = written(tmp_path, "de.xml.gz", gzip.compress(text.encode()))
    (sense,) = load_inventory(str(path)).senses("ufer", "n")
    assert sense[:3] == ("de-1", "Rand", ("am Ufer",))
    with pytest.raises(FileError, match=r"cut.xml:3: not well-formed"):
        glosses(written(tmp_path, "cut.xml", text[:200]))


def test_vallex_frames_without_the_retired_ones(tmp_path):
    text = """<valency_lexicon><body><word lemma="číst" POS="V" id="v-w1"><valency_frames>
    <frame id="v-w1f1" status="reviewed"><example>číst knihu</example><frame_elements>
    <element functor="ACT" type="oblig"/><element functor="PAT" type="non-oblig"/>
    </frame_elements></frame><frame id="v-w1f2" status="deleted"/>
    </valency_frames></word></body></valency_lexicon>"""
    assert glosses(written(tmp_path, "vallex.xml", text), "číst") == [("v#v-w1f1", "ACT ?PAT")]
