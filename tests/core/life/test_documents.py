"""Projects are made, and their documents come, are renamed, and go."""

import pytest

import treewright
from support.data import DEMO, copy_of
from support.life import annotate, block, blocks, done, texts
from support.samples import TREE_FORMATS, sample, written
from treewright import TreewrightError

TEXT = "Der Hund schläft (heute). Die Katze & ich lachen laut!"
WORDS = ["Der Hund schläft ( heute ) .", "Die Katze & ich lachen laut !"]


@pytest.fixture
def folder(tmp_path):
    written(tmp_path, "tb/a.conllu", blocks(3))
    return written(tmp_path, "tb/b.conllu", block("b1", "moles")).parent


def assert_takes_text(project, home, name):
    """The text is a new document without annotation, which can be annotated and saved."""
    new = project.treebank().sentences[-2:]
    assert [" ".join(word.form for word in sentence.words) for sentence in new] == WORDS
    assert [sentence.status for sentence in new] == ["new", "new"]
    assert not any(word.tag or word.relation for sentence in new for word in sentence.words)
    new[0].words[1].tag = "NN"
    project.save()
    assert treewright.read(home / name).sentences[0].words[1].tag == "NN"
    assert project.status()["new_files"] == project.status()["changed_on_disk"] == []


@pytest.mark.parametrize("kind", TREE_FORMATS)
def test_raw_text_takes_the_treebanks_format(kind, opened, tmp_path):
    project = opened(path := sample(kind, tmp_path))
    [name] = project.add(written(tmp_path, "mehr.txt", TEXT))
    assert name == f"mehr{path.suffix}"
    assert_takes_text(project, path.parent, name)
    ids = [sentence.id for sentence in project.treebank().sentences if sentence.id]
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize(
    "name",
    [
        "export/tiger-sample/*.export",
        "export/negra-sample/corpus-sample.export",
        "tiger/pcc/maz-00001.xml",
        "pml/pdt20-sample/sample3.a.gz",
        "pml/pdt20-sample/sample3.t.gz",
        "pml/cltt/document_02_001.a",
        "pml/latvian/2_dalja_2.a",
        "penn/ptb-sample/wsj_0001.mrg",
    ],
)
def test_raw_text_joins_real_treebanks(name, opened, tmp_path):
    project = opened(path := copy_of(name, tmp_path))
    assert_takes_text(project, path.parent, project.add_text("mehr", TEXT))


def test_a_format_without_room_for_words_takes_no_text(opened, tmp_path):
    text = "# global.columns = ID UPOS\n1\tNOUN\n\n"
    project = opened(written(tmp_path, "tb/a.conllup", text))
    with pytest.raises(TreewrightError, match="other words"):
        project.add_text("mehr", TEXT)
    assert project.documents == [file.name for file in (tmp_path / "tb").iterdir()]


def test_a_layered_document_gets_layers_of_its_own(opened, tmp_path):
    project = opened(path := copy_of("demo/czech/vesnice.a", tmp_path))
    before = {file: file.read_bytes() for file in path.parent.iterdir() if file.is_file()}
    project.add_text("nove", "Pes spí. Kočka běží.")
    for number in (-2, -1):
        for word in project.treebank().sentences[number].words:
            word.lemma = word.form.lower()
            word.tag = "NNMS1-----A----"
    project.save()
    assert {file: file.read_bytes() for file in before} == before
    layers = {file.suffix: file.read_text("utf-8") for file in path.parent.glob("nove.*")}
    assert sorted(layers) == [".a", ".m", ".w"]
    assert (
        layers[".w"].index("Pes") < layers[".w"].index("Kočka") and layers[".m"].count("<s ") == 2
    )
    assert not any("Babička" in text or "vesnice" in text for text in layers.values())
    assert treewright.validate(path.with_name("nove.a"))["problems"] == []


@pytest.mark.parametrize("labels", ["ud", "pdt", "tiger", "penn"])
def test_a_new_project_with_a_set_of_labels(labels, tmp_path):
    first, second = written(tmp_path, "eins.txt", "Es regnet."), written(tmp_path, "zwei.txt", TEXT)
    with treewright.create_project(tmp_path / "neu", first, second, labels=labels) as project:
        assert_takes_text(project, tmp_path / "neu", project.documents[1])
    with treewright.open_project((tmp_path / "neu").rename(tmp_path / "moved")) as project:
        assert project.treebank().sentences[1].words[1].tag == "NN"


@pytest.mark.parametrize("followed", ["czech/vesnice.a", "german", "english/river.conllu"])
def test_a_new_project_that_follows_a_treebank(followed, tmp_path):
    text = written(tmp_path, "eins.txt", TEXT)
    with treewright.create_project(tmp_path / "neu", text, follow=DEMO / followed) as project:
        assert_takes_text(project, tmp_path / "neu", project.documents[0])
        assert project.status()["problems"] == [] and len(project.documents) == 1


def test_a_project_that_cannot_be_made_leaves_nothing(tmp_path, folder):
    text = written(tmp_path, "eins.txt", TEXT)
    with pytest.raises(TreewrightError, match="exists already"):
        treewright.create_project(folder, text)
    with pytest.raises(TreewrightError, match="cannot be read"):
        treewright.create_project(tmp_path / "neu", text, tmp_path / "absent.txt")
    assert not (tmp_path / "neu").exists() and len(list(folder.iterdir())) == 2


def test_a_file_that_is_put_into_the_folder_is_seen(folder, opened, tmp_path):
    opened(folder).close()
    written(folder, "c.conllu", block("c1", "voles"))
    written(folder, "d.txt", "Newts swim.")
    project = opened(folder)
    assert project.status()["new_files"] == ["c.conllu", "d.txt"]
    project.refresh()
    assert project.documents == ["a.conllu", "b.conllu", "c.conllu", "d.conllu"]
    project.export(tmp_path / "all.conllu")
    assert texts(treewright.read(tmp_path / "all.conllu"))[-2:] == ["voles sleep", "Newts swim ."]
    assert project.status()["new_files"] == []


def test_a_file_is_added_once(folder, opened, tmp_path):
    project = opened(folder)
    project.add(text := written(tmp_path, "c.txt", "Newts swim."))
    for again in (text, folder / "a.conllu"):
        with pytest.raises(TreewrightError, match="in the project already"):
            project.add(again)


def test_a_folder_is_saved_whole_or_not_at_all(folder, opened):
    written(folder, "b.conllu", (block("b1", "Mäuse") + block("b2", "Bären")).encode("latin-1"))
    project = opened(folder)
    annotate(project, 0)
    project.treebank().sentences[3].words[0].lemma = "мышь"
    with pytest.raises(TreewrightError, match=r"b\.conllu"):
        project.save()
    assert (folder / "a.conllu").read_text() == blocks(3)


def test_a_renamed_file_keeps_its_work_and_is_not_written_again(folder, opened):
    project = opened(folder)
    annotate(project, 3)
    (folder / "b.conllu").rename(folder / "test.conllu")
    with pytest.raises(TreewrightError, match="renamed or removed"):
        project.save()
    project.refresh()
    project.save()
    assert (
        sorted(file.name for file in folder.iterdir())
        == project.documents
        == ["a.conllu", "test.conllu"]
    )
    assert "NOUN" in (folder / "test.conllu").read_text()


def test_a_removed_file_stays_away_and_comes_back_with_its_work(folder, opened, tmp_path):
    project = opened(folder)
    annotate(project, 3)
    (folder / "b.conllu").rename(tmp_path / "aside")
    project.refresh()
    annotate(project, 0)
    project.save()
    assert project.documents == [file.name for file in folder.iterdir()] == ["a.conllu"]
    (tmp_path / "aside").rename(folder / "b.conllu")
    project.refresh()
    assert done(project) == 2


def test_documents_are_renamed_removed_and_restored(folder, opened):
    project = opened(folder)
    annotate(project, 3)
    assert project.rename("b.conllu", "moles") == "moles.conllu"
    project.remove("moles.conllu")
    project.refresh()
    assert (project.documents, done(project)) == (["a.conllu"], 0)
    with pytest.raises(TreewrightError, match="at least one"):
        project.remove("a.conllu")
    project.restore_document("moles.conllu")
    project.save()
    assert done(project) == 1 and "NOUN" in (folder / "moles.conllu").read_text()


def test_export_replaces_only_what_it_wrote_itself(folder, opened, tmp_path):
    project = opened(folder)
    with pytest.raises(TreewrightError, match="own source"):
        project.export(folder, overwrite=True)
    out = tmp_path / "out.conllu"
    project.export(out)
    project.export(out)
    out.write_text("a colleague's work")
    with pytest.raises(TreewrightError, match="exists already"):
        project.export(out)
    assert out.read_text() == "a colleague's work"
    project.export(out, overwrite=True)
    project.export(folder / "copy.conllu")
    assert "moles" in out.read_text() and project.status()["new_files"] == []
