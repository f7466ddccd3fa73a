"""Every real treebank opens with its published counts and comes back undamaged."""

import difflib
import gzip
import zipfile

import pytest

import treewright
from support.data import corpus, find, read, reread, treebank
from support.editing import content
from treewright.formats.decoding import unpack
from treewright.formats.document import Severity
from treewright.formats.writing import rewritten
from treewright.treebank.edits import set_value, why_not_set
from treewright.treebank.scheme import Role, word_scheme
from treewright.treebank.view import TreeView

COUNTS = {
    "pml/cltt": (1121, 34410),
    "pml/pdt20-sample": (511, 7304),
    "pml/alksnis/bendroji_periodika": (46, 1075),
    "pml/latvian": (85, 759),
    "pml/treex-pmltq/data": (36, 367),
    "export/alpino-cdb": (7136, 140778),
    "export/negra-sample": (11, 214),
    "export/tiger-sample": (20, 392),
    "export/coref-sample": (1, 7),
    "export/discodop-sample": (3, 76),
    "tiger/squoia": (4166 + 163, 78059 + 3674),
    "tiger/pcc": (2193, 33222),
    "tiger/dkpro-salsa": (6, 154),
    "penn/gum/gum-dev.ptb": (1575, 28119),
    "penn/gum/gum-test.ptb": (1464, 28397),
    "penn/gum/gum-train.ptb": (10224, 177410),
    "penn/ptb-sample": (233, 5607),
    "penn/keyaki-abc/keyaki": (223, 2729),
    "penn/keyaki-abc/abc": (223, 2729),
}
OTHERS = [
    "conllu/en",
    "conllu/de",
    "conllu/cs",
    "conllu/samples",
    "conllu/scorer-case",
    "pml/tred-samples",
    "pml/parallel-sample",
]
ONE_OF_EACH = [
    "pml/pdt20-sample/sample0.a.gz",
    "pml/pdt20-sample/sample9.t.gz",
    "pml/cltt/document_01_009.a",
    "pml/alksnis/*/GMO.pml",
    "pml/latvian/zeens.a",
    "pml/latvian/c70-Cairo.pml",
    "pml/treex-pmltq/data/1.treex.gz",
    "pml/tred-samples/tiger/demo.pml",
    "export/tiger-sample/*.export",
    "export/negra-sample/corpus-sample.export",
    "export/coref-sample/*.export",
    "export/discodop-sample/*.export",
    "tiger/squoia/LAI_SQUOIA_DE.xml",
    "tiger/pcc/**/*.xml",
    "tiger/dkpro-salsa/tiger-sample-complexframe.xml",
    "tiger/dkpro-salsa/simple-sentence.xml",
    "penn/ptb-sample/wsj_0003.mrg",
    "penn/keyaki-abc/keyaki/*.psd",
    "penn/keyaki-abc/abc/*.txt",
    "conllu/samples/english-enhanced-empty-nodes.conllu",
    "conllu/samples/hebrew-htb.conllu",
    "agreement/syn-agreement/ndt/odin-danish.conll",
]


_RENDERED_DOCUMENTS = 5


@pytest.mark.parametrize("name", [*COUNTS, *OTHERS])
def test_counts_and_bytes(name):
    found = treebank.__wrapped__(corpus(name))
    if name in COUNTS:
        assert (len(found.sentences), sum(len(s.words) for s in found.sentences)) == COUNTS[name]
    assert not [p for d in found.documents for p in d.problems if p.severity is Severity.UNREADABLE]
    for document in found.documents:
        assert document.files[document.name] == corpus(document.path).read_bytes()
        assert rewritten(document, document.sentences).files == document.files
    # Unchanged sentences are only copied. This makes the writer render each of them.
    for document in found.documents[:_RENDERED_DOCUMENTS]:
        rendered = rewritten(document, document.sentences, verbatim=False)
        if name in ("pml/cltt", "pml/latvian"):  # blanks around a value are not part of it
            assert reread(document, rendered.files).sentences == document.sentences
        else:
            assert rendered.files == document.files


def test_all_of_alksnis(tmp_path):
    with zipfile.ZipFile(corpus("pml/alksnis/Alksnis-3.0.zip")) as archive:
        archive.extractall(tmp_path, [name for name in archive.namelist() if name.endswith(".pml")])
    counts = treewright.stats(tmp_path)
    assert (counts["sentences"], counts["tokens"]) == (3642, 70047)


@pytest.mark.parametrize(
    "name", ["pml/spec-examples/example*.xml", "pml/elixir-lexicon/sunny*.xml"]
)
def test_pml_without_words_is_copied_whole(name, tmp_path):
    paths = [path for path in corpus("").glob(name) if "schema" not in path.name]
    assert paths
    for path in paths:
        treewright.convert(path, tmp_path / path.stem / path.name)
        assert (tmp_path / path.stem / path.name).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_one_relabelling_changes_one_line(name):
    document = read(find(name))
    scheme, sentence = word_scheme(document.schemes), document.sentences[-1]
    view = TreeView(sentence, scheme)
    names = [scheme.roles[role] for role in (Role.RELATION, Role.CATEGORY) if role in scheme.roles]
    node, attribute = next((n, a) for a in names for n in view.tree.nodes if view.get(n, a))
    options = [*scheme.attribute(attribute).values, "XY"]
    label = next(
        v
        for v in options
        if v != view.get(node, attribute) and not why_not_set(view, node, attribute, v)
    )
    if sentence.links and "enhanced" in scheme.link_kinds:
        label = "dep"
    changed = set_value(sentence, scheme, node.id, attribute, label)
    files = rewritten(document, [*document.sentences[:-1], changed]).files
    lines = [
        line[:1]
        for file, old in document.files.items()
        for line in difflib.diff_bytes(
            difflib.unified_diff,
            *(unpack(data, file).splitlines(True) for data in (old, files[file])),
            n=0,
        )
        if line[:3] not in (b"---", b"+++", b"@@ ")
    ]
    assert lines == [b"-", b"+"]
    assert (
        TreeView(reread(document, files).sentences[-1], scheme).nodes[node.id].attributes[attribute]
        == label
    )


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_writers_without_the_verbatim_shortcut(name):
    document = read(find(name))
    again = reread(document, rewritten(document, document.sentences, verbatim=False).files)
    assert again.sentences == document.sentences


def test_a_knitted_value_goes_to_its_own_layer():
    document = read(corpus("pml/pdt20-sample/sample9.t.gz"))
    scheme, sentence = word_scheme(document.schemes), document.sentences[0]
    changed = set_value(sentence, scheme, sentence.tokens[0].id, "m/lemma", "zkouška")
    files = rewritten(document, [changed, *document.sentences[1:]]).files
    assert [name for name in files if files[name] != document.files[name]] == ["sample9.m.gz"]
    assert "<lemma>zkouška</lemma>" in gzip.decompress(files["sample9.m.gz"]).decode()
    assert content(reread(document, files).sentences[0], document.schemes) == content(
        changed, document.schemes
    )


def test_salsa_frames_outlive_an_edit():
    document = read(corpus("tiger/dkpro-salsa/tiger-sample-complexframe.xml"))
    scheme, sentence = document.schemes[0], document.sentences[0]
    changed = set_value(
        sentence, scheme, sentence.trees[0].nodes[0].id, scheme.roles[Role.TAG], "XY"
    )
    old, new = (
        files[document.name] for files in (document.files, rewritten(document, [changed]).files)
    )
    assert old != new
    assert old[old.index(b"<sem>") :] == new[new.index(b"<sem>") :]


@pytest.mark.parametrize("folder", ["valid", "invalid-level1", "invalid-level2"])
def test_the_ud_validators_cases(folder):
    cases = sorted(corpus(f"conllu/validator-cases/{folder}").iterdir())
    assert cases
    assert [
        case.name for case in cases if treewright.validate(case)["valid"] != (folder == "valid")
    ] == []
