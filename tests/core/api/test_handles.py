"""Scripts on files: `treewright.read` and its handles."""

import difflib
import shutil
from pathlib import Path
from random import Random

import networkx
import pytest
import udapi
from lxml import etree

import treewright
from support.data import copy_of, read
from support.samples import TREE_FORMATS, conllu, sample, written
from treewright.treebank import edits
from treewright.treebank.view import TreeView

RIVER, GARTEN = "english/river.conllu", "german/garten.export"


def changed_lines(before, after):
    lines = difflib.ndiff(before.splitlines(), after.splitlines())
    return [line[2:] for line in lines if line.startswith("+ ")]


def outline(bank):
    return [
        (node.form, node.tag, node.relation, node.category, node.parent and node.parent.form)
        for node in bank.nodes
    ]


def test_relabelling_changes_only_those_lines():
    before = Path(GARTEN).read_text("utf-8")
    bank = treewright.read(GARTEN)
    count = 0
    for node in bank.nodes:
        if node.relation == "OA" and node.parent.category == "S":
            node.relation = "DA"
            count += 1
    bank.save()
    lines = changed_lines(before, Path(GARTEN).read_text("utf-8"))
    assert len(lines) == count > 3 and all("\tDA\t" in line for line in lines)


def test_the_same_edits_give_the_file_that_udapi_writes():
    bank = treewright.read(RIVER)
    document = udapi.Document(RIVER)
    for ours, theirs in zip(bank.nodes, document.nodes, strict=True):
        if ours.relation == "obj":
            ours.relation = theirs.deprel = "iobj"
            ours.lemma = theirs.lemma = ours.lemma.upper()
    bank.save("ours.conllu")
    document.store_conllu("theirs.conllu")
    ours, theirs = (outline(treewright.read(name)) for name in ("ours.conllu", "theirs.conllu"))
    finished = [node.parent is not None for node in bank.nodes].index(False)  # udapi fills blanks
    assert ours[:finished] == theirs[:finished] != outline(treewright.read(RIVER))[:finished]


@pytest.mark.parametrize("name", TREE_FORMATS)
def test_edits_are_saved_in_every_format_and_can_be_taken_back(name, tmp_path):
    path = sample(name, tmp_path)
    before = path.read_bytes()
    bank = treewright.read(path)
    word = bank.sentences[1].words[1]
    old = word.form
    word.form = "Xyz"
    bank.save()
    assert outline(treewright.read(path)) == outline(bank) and "Xyz" in str(outline(bank))
    word.form = old
    bank.save()
    assert outline(treewright.read(path)) == outline(bank)
    assert path.read_bytes() == before


def test_a_folder_saves_only_the_files_that_were_edited():
    stamps = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    bank = treewright.read(".")
    sentence = next(each for each in bank if each.document == GARTEN)
    sentence.words[0].lemma = "anders"
    bank.save()
    assert [str(path) for path, data in stamps.items() if path.read_bytes() != data] == [GARTEN]


def test_a_deep_layer(tmp_path):
    path = copy_of("pml/pdt20-sample/sample9.t.gz", tmp_path)
    bank = treewright.read(path)
    sentence = bank.sentences[0]
    node = next(node for node in sentence.nodes if node["gram/number"] == "sg")
    node["gram/number"] = "pl"
    with pytest.raises(treewright.RefusedEdit, match="does not allow"):
        node["gram/number"] = "many"
    with pytest.raises(KeyError):
        node["gram/nmber"]
    assert sentence.words == sentence.tree("a").words and sentence.words[0].tag
    bank.save()
    again = treewright.read(path).sentences[0]
    assert [each["gram/number"] for each in again.nodes if each.id == node.id] == ["pl"]


def test_links_from_other_sentences_go_with_a_deleted_node(tmp_path):
    path = copy_of("pml/pdt20-sample/sample9.t.gz", tmp_path)
    far = [link for each in read(path).sentences for link in each.links if link.sentence]
    bank = treewright.read(path)
    target = next(n for n in bank.nodes if n.id in {k.target for k in far} and not n.children)
    name = target.id
    target.delete()
    bank.save()
    left = [link for each in read(path).sentences for link in each.links if link.sentence]
    assert left and name not in {link.target for link in left}


def test_a_refused_edit_changes_nothing():
    bank = treewright.read(RIVER)
    before = outline(bank)
    first, second = bank.sentences[:2]
    verb = first.root.children[0]
    with pytest.raises(treewright.RefusedEdit, match="cycle"):
        verb.parent = verb.children[0]
    with pytest.raises(treewright.RefusedEdit, match="another sentence"):
        verb.parent = second.words[0]
    with pytest.raises(treewright.RefusedEdit, match="no category"):
        verb.category = "S"
    with pytest.raises(treewright.RefusedEdit, match="root"):
        first.root.lemma = "x"
    with pytest.raises(TypeError):
        verb.lemma = None
    with pytest.raises(AttributeError):
        verb.deprel = "obj"
    assert outline(bank) == before


def test_blanks_and_undecided_parents():
    sentence = treewright.read(RIVER).sentences[0]
    word = sentence.words[0]
    word.parent = None
    assert (word.parent, word.category, sentence.status) == (None, "", "in progress")
    word.parent = sentence.words[1]
    assert sentence.accept() and sentence.status == "done"
    assert word.parent.parent.parent == sentence.root and sentence.root.parent is None


def test_a_loop_goes_on_through_its_own_edits(tmp_path):
    text = conllu("a/0/root b/1/dep c/1/dep |/1/punct d/1/dep e/5/dep", "f/0/root")
    bank = treewright.read(written(tmp_path, "a.conllu", text))
    met = []
    for node in bank.nodes:
        met.append(node.form)
        if node.form == "b":
            node.merge_with_next()
        elif node.form == "d":
            node.sentence.split_before(node)
            node.parent = node.sentence.root
    assert met == ["a", "b", "|", "d", "e", "f"]
    bank.save()
    saved = treewright.read(bank.path).sentences
    assert [each.text for each in saved] == ["a bc |", "d e", "f"]
    assert len({each.id for each in saved}) == 3


def test_a_handle_on_what_is_gone_says_so():
    bank = treewright.read(RIVER)
    first, second = bank.sentences[:2]
    word, other = first.words[0], second.words[0]
    word.delete()
    first.join_with_next()
    for use in (lambda: word.form, lambda: other.form, lambda: second.text):
        with pytest.raises(treewright.TreewrightError, match="no longer"):
            use()


def test_saving_never_overwrites_another_programs_change():
    bank = treewright.read(RIVER)
    bank.sentences[0].words[0].lemma = "ours"
    Path(RIVER).write_text(theirs := Path(RIVER).read_text("utf-8") + "# theirs\n")
    with pytest.raises(treewright.FileError, match="another program"):
        bank.save()
    assert Path(RIVER).read_text("utf-8") == theirs


def test_what_a_file_cannot_hold_is_refused_or_told(tmp_path, caplog):
    bank = treewright.read(written(tmp_path, "a.txt", "Dogs bark."))
    bank.sentences[0].words[0].lemma = "dog"
    bank.sentences[0].note = "Look again."
    with pytest.raises(treewright.FileError, match="no room"):
        bank.save()
    losses = bank.save("a.conllu")["losses"]
    assert any("notes" in loss for loss in losses) and "notes" in caplog.text
    assert treewright.read("a.conllu").sentences[0].words[0].lemma == "dog"


def test_the_functions_see_unsaved_edits():
    bank = treewright.read(RIVER)
    bank.sentences[0].words[0].relation = "vocative"
    bank.sentences[1].words[0].delete()
    bank.save("saved.conllu")
    calls = {
        "stats": lambda given: treewright.stats(given)["tokens"],
        "validate": lambda given: [p["message"] for p in treewright.validate(given)["problems"]],
        "search": lambda given: treewright.search("X -[vocative]-> Y", given)["matches"],
        "diff": lambda given: treewright.diff(RIVER, given)["differences"],
        "evaluate": lambda given: treewright.evaluate(RIVER, given)["las"],
        "lm": lambda given: treewright.lm(given)["words"],
        "check": lambda given: [
            f["reason"] for f in treewright.check(given, only="ngrams")["findings"]
        ],
        "draw": lambda given: treewright.draw(given, "a.svg", sentence=2)["text"],
    }
    for name, call in calls.items():
        assert call(bank) == call("saved.conllu"), name
    assert calls["search"](bank) == 1 + calls["search"](RIVER)
    writers = {
        "convert": lambda given: treewright.convert(given, "out.conllu"),
        "merge": lambda given: treewright.merge(given, given, output="out.conllu"),
        "rewrite": lambda given: treewright.rewrite(
            "X [tag=NOUN]", given, "out.conllu", commands="X.lemma = x"
        ),
        "propose": lambda given: treewright.propose(given, "out.conllu", model="m"),
    }
    treewright.train(bank, model="m", method="commonest-tag", sentences=3)
    for name, write in writers.items():
        write(bank)
        assert treewright.read("out.conllu").sentences[0].words[0].relation == "vocative", name
    with pytest.raises(treewright.FileError, match="another name"):
        treewright.train(bank, model=RIVER)


def test_a_version_is_read_but_saved_only_elsewhere():
    with treewright.open_project(RIVER) as project:
        project.treebank().sentences[0].words[0].lemma = "kept"
        project.save_version("first")
    bank = treewright.read(f"{RIVER}@first")
    assert bank.sentences[0].words[0].lemma == "kept"
    with pytest.raises(treewright.FileError, match="give a path"):
        bank.save()


def test_graphs_and_pictures():
    bank = treewright.read(GARTEN)
    sentence = bank.sentences[8]
    graph = sentence.to_networkx()
    assert networkx.is_arborescence(graph) and len(graph) == len(sentence.nodes) + 1
    phrase = next(node for node in sentence.nodes if node.is_phrase)
    below = {node.id for node in phrase.descendants}
    assert (
        networkx.descendants(graph, phrase.id) == below == set(phrase.to_networkx()) - {phrase.id}
    )
    whole = bank.to_networkx()
    assert len(whole) == len(bank.nodes) + len(bank)
    assert bank.to_networkx(links=True).number_of_edges() > whole.number_of_edges()
    for handle, words in ((sentence, sentence.words), (phrase, phrase.descendants)):
        texts = set(etree.fromstring(handle._repr_svg_()).itertext())
        assert {word.form for word in words if word.form} <= texts
    assert bank._repr_html_().count("<svg") == 3


def test_a_notebook_shows_markup_in_a_name_or_word_as_text(tmp_path):
    path = shutil.copy(written(tmp_path, "a.conllu", conllu("<b>/0/root")), "<i>.conllu")
    shown = treewright.read(path)._repr_html_()
    assert "<b>" not in shown and "<i>" not in shown and "&lt;b&gt;" in shown


@pytest.mark.parametrize("name", [RIVER, GARTEN, "czech/vesnice.a"])
def test_the_quick_way_to_replace_a_value_equals_the_general_one(name):
    document = read(name)
    scheme, random, compared = document.schemes[0], Random(1), 0
    for sentence in document.sentences:
        for _ in range(8):
            view = TreeView(sentence, scheme)
            node = random.choice(view.tree.nodes)
            attribute = random.choice(list(scheme.roles.values()))
            value = view.get(random.choice(view.tree.nodes), attribute)
            if value and view.get(node, attribute):
                general = edits._enter_value(view, node, attribute, value)
                sentence = edits._replace_value(view, node, attribute, value)
                assert sentence == general
                compared += 1
    assert compared > 40
