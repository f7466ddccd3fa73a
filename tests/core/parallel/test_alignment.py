import random
import shutil

import pytest
from msgspec.structs import replace

import treewright
from support.data import corpus, read
from support.samples import conllu, written
from treewright.formats.alignments.pharaoh import read_pharaoh
from treewright.parallel.pairing import paired
from treewright.parallel.projection import projected
from treewright.progress import no_progress
from treewright.project.opening import open_project
from treewright.project.parallel.bitext import Bitext
from treewright.project.parallel.link_files import export_links, import_links
from treewright.treebank.alignment import AlignmentLink
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT
from treewright.treebank.view import TreeView


def test_the_error_rate_is_below_that_of_ibm_model_2(tmp_path):
    folder, paths = corpus("parallel"), []
    for language in ("de", "en"):
        names = f"gold-alignment/test.{language}", f"tatoeba/tatoeba.{language}"
        paths.append(
            written(
                tmp_path,
                language,
                b"".join((folder / n).read_bytes().rstrip() + b"\n" for n in names),
            )
        )
    treewright.align(*paths, tmp_path / "out")
    ours, gold = (
        {
            (n, *link)
            for n, links in enumerate(read_pharaoh(path.read_text(), "")[:100])
            for link in links
        }
        for path in (tmp_path / "out", folder / "gold-alignment/de-en.wa")
    )
    assert 1 - 2 * len(ours & gold) / (len(ours) + len(gold)) < 0.42  # it has 0.468, from more text


def test_lines_keep_their_numbers_and_must_pair_up(tmp_path):
    source = written(tmp_path, "a.de", "a b\r\n\r\nb a\r\na c\r\n")
    treewright.align(source, written(tmp_path, "a.en", "a b\nx\nb a\na c"), tmp_path / "out")
    assert (tmp_path / "out").read_text() == "0-0 1-1\n\n0-0 1-1\n0-0 1-1\n"
    with pytest.raises(treewright.FileError, match=r"b.en:2: has 1 sentences, but .* has 4"):
        treewright.align(source, written(tmp_path, "b.en", "a b\n"), tmp_path / "out")
    with pytest.raises(treewright.FileError, match=r"f:2: “1:2” is no link"):
        read_pharaoh("0-0 1?1\n1:2", "f")


def test_pairing_by_id_by_order_and_after_a_slip():
    assert paired("bca", {}, "123", "abc") == [1, 2, 0]
    assert paired([""] * 5, {1: "", 3: "4"}, "1234", "abcd") == [0, None, 1, 3, None]


def views(tmp_path, *sentences):
    document = read(written(tmp_path, "a.conllu", conllu(*sentences)))
    return [TreeView(sentence, document.schemes[0]) for sentence in document.sentences]


def test_projection(tmp_path):
    ours, theirs = views(
        tmp_path,
        "Hundehütten brennen ja",
        "dog/2/compound/ADJ houses/3/nsubj/NOUN burn/0/root/VERB",
    )
    view = projected(ours, theirs, {("1", "1"): 0.9, ("1", "2"): 0.8, ("2", "3"): 0.9})
    found = [(n.parent, view.relation(n), view.value(n, Role.TAG)) for n in view.terminals]
    assert found == [("2", "nsubj", "NOUN"), (ROOT, "root", "VERB"), ("2", "", "")]


def test_any_links_project_a_well_formed_tree(tmp_path):
    chance = random.Random(0)
    trees = [
        " ".join(f"w/{chance.randint(0, 6)}/dep" for _ in range(6)) for _ in range(30)
    ]  # with cycles
    ours, *others = views(tmp_path, "a b c d e", *trees)
    for other in others * 10:
        links = {
            (str(chance.randint(1, 5)), str(chance.randint(1, 6))): chance.random()
            for _ in range(chance.randint(0, 8))
        }
        view = projected(ours, other, links)
        assert (len(view.children[ROOT]), view.children[None], view.cycles) == (1, [], [])


def test_a_treealigner_file_comes_back_with_only_the_changes(tmp_path):
    ours, theirs, links = (
        shutil.copy(corpus(f"tiger/squoia/LAI_{n}.xml"), tmp_path)
        for n in ("SQUOIA_DE", "SQUOIA_ES", "alignments_squoia_de_es")
    )
    original, out = (tmp_path / links).read_text("utf-8"), tmp_path / "out.xml"
    with open_project(ours) as project:

        def bitext():
            return Bitext(project, project.working(), "", no_progress)

        project.settings.translation = project.relative_path(theirs)
        step, strays = import_links(project, bitext(), links)
        assert len(step.changes) > 140 and strays < 400
        export_links(project, both := bitext(), str(out))
        assert out.read_bytes() == (tmp_path / links).read_bytes()
        place = next(iter(both.views))
        changed = (
            both.alignment(place)
            .without_tie(("s2939_1", "s2898_1"))
            .with_tie(AlignmentLink("s2939_1", "s2898_2", False))
        )
        project.working().commit(
            "Link", {place: [replace(both.views[place].sentence, alignment=changed)]}
        )
        export_links(project, bitext(), str(out))
    text = out.read_text("utf-8")
    assert (
        text.count("<align ") == original.count("<align ")
        and text.count('"fuzzy"') == original.count('"fuzzy"') + 1
    )
    assert 'node_id="s2898_1"' not in text and text.count("<to-empty") == 16
