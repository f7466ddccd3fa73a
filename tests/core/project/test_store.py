import pytest

import treewright
from support.data import copy_of, read
from support.projects import labels, relabel, three_sentences
from support.samples import conllu, written
from treewright.errors import ChangedOnDisk, TreewrightError
from treewright.project import saving
from treewright.project.exporting import export
from treewright.project.opening import open_project
from treewright.project.source_changes import refresh
from treewright.project.state import ImportAs, Place
from treewright.treebank import boundaries, edits
from treewright.treebank.scheme import Role
from treewright.treebank.view import TreeView


@pytest.fixture
def path(tmp_path):
    return three_sentences(tmp_path)


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("demo/czech/vesnice.a", Role.LEMMA),
        ("pml/pdt20-sample/sample3.a.gz", Role.TAG),
        ("pml/cltt/document_02_001.a", Role.LEMMA),
        ("export/alpino-cdb/*.gz", Role.TAG),
        ("export/tiger-sample/*.export", Role.RELATION),
        ("export/negra-sample/corpus-sample.export", Role.RELATION),
    ],
)
def test_open_edit_save_reopen_and_undo(name, role, tmp_path):
    path = copy_of(name, tmp_path)
    original = read(path).files
    with open_project(path) as project:
        working = project.working()
        place, scheme = Place(*working.listing()[1][:2]), working.schemes(1)[0]
        node = working.sentence(place).trees[0].nodes[0]
        working.commit(
            "Edit",
            {
                place: [
                    edits.set_value(
                        working.sentence(place), scheme, node.id, scheme.roles[role], "XY"
                    )
                ]
            },
        )
        assert not saving.save(project)
    view = TreeView(read(path).sentences[1], scheme)
    assert view.value(view.nodes[node.id], role) == "XY"
    with open_project(path) as project:
        assert project.working().undo().title == "Edit"
        saving.save(project)
    assert read(path).files == original


def test_an_edit_costs_the_same_in_a_large_corpus(tmp_path):
    steps = []
    for size in (3, 3000):
        with open_project(
            written(tmp_path, f"{size}.conllu", conllu(*["A/2/x B/0/root"] * size))
        ) as project:
            steps.append([])
            project.database._connection.set_progress_handler(lambda: steps[-1].append(1), 10)
            relabel(project, "2", "y")
            project.working().undo()
    assert 0 < len(steps[1]) < 1.5 * len(steps[0])


def test_annotators_and_versions_are_kept_apart(path):
    with open_project(path) as project:
        project.rename_annotator("one")
        relabel(project, "1", "a")
        version = project.save_version("first")
        relabel(project, "2", "b")
        project.switch_to("two")
        relabel(project, "3", "c")
        assert [labels(s) for s in (version, *project.working_states())] == [
            ["a", "x", "x"],
            ["a", "b", "x"],
            ["x", "x", "c"],
        ]
        with pytest.raises(TreewrightError, match="never change"):
            project.save_version("first")
    assert treewright.agree(f"{path}@first", f"{path}@two")["las"] == pytest.approx(4 / 6)


def test_undo_and_redo_outlive_the_process(path):
    with open_project(path) as project:
        relabel(project, "1", "a")
        relabel(project, "2", "b")
        project.working().undo()
    with open_project(path) as project:
        assert project.working().titles() == ("Set a", "Set b")
        project.working().redo()
        assert labels(project.working()) == ["a", "b", "x"]


def test_others_start_from_bare_words_where_the_file_is_one_persons_work(path):
    with open_project(path, mode=ImportAs.MINE) as project:
        project.switch_to("other")
        assert [labels(state) for state in project.working_states()] == [["x"] * 3, [None] * 3]


def test_preannotation_is_not_finished_work(path):
    with open_project(path, mode=ImportAs.PREANNOTATION) as project:
        assert [status for _, _, status in project.working().listing()] == ["new"] * 3


def test_a_changed_file_is_merged_by_sentence(path):
    with open_project(path) as project:
        relabel(project, "1", "mine")
        relabel(project, "2", "mine")
        path.write_text(
            conllu("A/2/x B/0/root", "C/2/theirs D/0/root", "E/2/theirs F/0/root", "G/0/root")
        )
        with pytest.raises(ChangedOnDisk):
            saving.save(project)
        assert [item.name for item in refresh(project).set_aside] == ["2"]
        saving.save(project)
    assert path.read_text() == conllu(
        "A/2/mine B/0/root", "C/2/mine D/0/root", "E/2/theirs F/0/root", "G/0/root"
    )


def test_senses_without_a_place_are_saved_beside_the_file(tmp_path):
    path = copy_of("demo/german/garten.export", tmp_path)
    with open_project(path) as project:
        working, place = project.working(), Place(1, "1")
        working.commit(
            "Sense",
            {
                place: [
                    edits.set_value(
                        working.sentence(place), working.schemes(1)[0], "6", "sense", "fruit"
                    )
                ]
            },
        )
        assert not saving.save(project)
    assert path.with_name("garten.export.senses.tsv").read_text().endswith("\tfruit\n")
    with open_project(path) as project:
        export(project, project.working(), str(tmp_path / "out.conllu"))
    assert "Sense=fruit" in (tmp_path / "out.conllu").read_text()


def test_references_follow_a_node_into_a_new_sentence(tmp_path):
    path = copy_of("pml/pdt20-sample/sample9.t.gz", tmp_path)
    before = {problem["message"] for problem in treewright.validate(path)["problems"]}
    with open_project(path) as project:
        working = project.working()
        for key in {link.sentence for s in working.sentences(1) for link in s.links} - {""}:
            sentence = working.sentence(Place(1, key))
            halves = boundaries.split_sentence(
                sentence, working.schemes(1), sentence.tokens[1].id, f"{key}-2"
            )
            working.commit("Split", {Place(1, key): halves})
        sentences = {sentence.key: sentence for sentence in working.sentences(1)}
        saving.save(project)
    far = [link for sentence in sentences.values() for link in sentence.links if link.sentence]
    assert any(link.sentence.startswith(boundaries.NEW_KEY) for link in far)
    assert all(
        any(n.id == link.target for t in sentences[link.sentence].trees for n in t.nodes)
        for link in far
    )
    assert len(read(path).sentences) == len(sentences)
    assert {problem["message"] for problem in treewright.validate(path)["problems"]} <= before
