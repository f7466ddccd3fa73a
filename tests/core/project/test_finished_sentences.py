"""With a trained model, accepting the finished sentences of a real treebank changes no byte."""

import shutil
import zipfile

import pytest

from support.data import copy_of, corpus, find, read
from treewright.formats.writing import rewritten
from treewright.project import saving
from treewright.project.opening import open_project
from treewright.project.session import Session
from treewright.proposals.model import sample_evenly
from treewright.training.annotator_model import AnnotatorModel
from treewright.training.messages import TrainingTarget
from treewright.treebank.accepting import accept
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import has_unreviewed
from treewright.treebank.sentence import Layer

FOLDERS = """
    agreement/syn-agreement/cdt/es/lotte agreement/syn-agreement/cdt/it/lisa
    agreement/syn-agreement/ssd/ssd.woodley penn/historical penn/ptb-sample pml/latvian
    pml/alksnis/bendroji_periodika pml/parallel-sample pml/pdt20-sample pml/tred-samples
    pml/treex-pmltq senses/unified-all-words/semeval2007
"""
FILES = """
    agreement/syn-agreement/cdt/da-lotte.conll agreement/syn-agreement/ndt/odin-danish.conll
    conllu/cs/dev.conllu conllu/de/dev.conllu conllu/en/dev.conllu conllu/samples/arabic-pud.conllu
    conllu/samples/chinese-gsd.conllu conllu/samples/english-enhanced-empty-nodes.conllu
    conllu/samples/hebrew-htb.conllu conllu/scorer-case/cs_pud-gold.conllu export/alpino-cdb/*.gz
    export/coref-sample/*.export export/discodop-sample/*.export export/negra-sample/corpus*.export
    export/tiger-sample/*.export other/proiel/cic-off.conll other/sud/*.conllu
    parallel/pud/de.conllu parallel/pud/en.conllu penn/gum/gum-dev.ptb penn/keyaki-abc/abc/*.txt
    penn/keyaki-abc/keyaki/*.psd pml/cltt/document_01_009.a tiger/dkpro-salsa/*complexframe.xml
    tiger/pcc/maz-00001.xml tiger/squoia/LAI_SQUOIA_DE.xml
"""
MOST_SENTENCES, MOST_TRAINED = 300, 80


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def accept_all_finished(path):
    """Does what Enter does in each tree of each finished sentence, and saves."""
    session = Session(open_project(path))
    finished = [row for row, status in enumerate(session.statuses) if status == "done"]
    assert finished
    schemes = (scheme for d in session.documents for scheme in session.working.schemes(d))
    proposes = False
    for tree in dict.fromkeys(scheme.tree for scheme in schemes):
        learner = AnnotatorModel(
            TrainingTarget(str(session.project.path), session.working.id, tree)
        )
        learner.retrain(MOST_TRAINED)
        session.show_tree(tree)
        for row in finished:
            session.go(row)
            if session.statuses[row] != "done":  # Enter found that its first tree has a fault
                continue
            if not proposes:
                bare = cleared(session.stored, session.scheme, Layer)
                proposes = has_unreviewed(learner.propose(bare, session.scheme).sentence)
            session.show_proposal(
                session.request_id, learner.propose(session.stored, session.scheme)
            )
            assert session.view.sentence == session.stored
            session.edit("Accept", lambda sentence, scheme: accept(sentence, scheme)[0])
        learner.project.close()
    assert proposes, "a model that proposes nothing would prove nothing"
    assert saving.unsaved_documents(session.project)
    saving.save(session.project)
    session.close()


@pytest.mark.parametrize("name", FOLDERS.split())
def test_folders(name, tmp_path):
    folder = shutil.copytree(corpus(name), tmp_path / "treebank", copy_function=shutil.copyfile)
    for part in (folder, *folder.rglob("*")):
        part.chmod(0o755)
    before = contents(folder)
    accept_all_finished(folder)
    assert contents(folder) == before


@pytest.mark.parametrize("name", [*FILES.split(), "demo/german/garten.export", "demo/czech/*.a"])
def test_files(name, tmp_path):
    path, document = copy_of(name, tmp_path), read(find(name))
    if len(document.sentences) > MOST_SENTENCES:
        sample = rewritten(document, sample_evenly(document.sentences, MOST_SENTENCES))
        path.write_bytes(sample.files[document.name])
    before = contents(path.parent)
    accept_all_finished(path)
    assert contents(path.parent) == before


@pytest.mark.parametrize(
    ("archive", "member"),
    [
        ("senses/semcor3.0/semcor3.0.zip", "br-a01"),
        ("senses/line-hard-serve-interest/senseval.zip", "interest.pos"),
    ],
)
def test_sense_corpora(archive, member, tmp_path):
    with zipfile.ZipFile(corpus(archive)) as packed:
        name = next(name for name in packed.namelist() if member in name)
        (path := tmp_path / "treebank" / name.rpartition("/")[2]).parent.mkdir()
        path.write_bytes(packed.read(name))
    document = read(path)
    path.write_bytes(rewritten(document, document.sentences[:MOST_SENTENCES]).files[document.name])
    before = contents(path.parent)
    accept_all_finished(path)
    assert contents(path.parent) == before
