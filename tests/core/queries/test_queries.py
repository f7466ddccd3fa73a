import json

import pytest

import treewright
from support.commands import run
from support.data import corpus, read
from support.samples import CZECH, ENGLISH, GERMAN, conllu, written
from treewright.project.opening import open_project
from treewright.project.session import Session
from treewright.queries.composing import completions, query_for
from treewright.queries.shard import shard_of
from treewright.queries.syntax import read_query
from treewright.treebank import edits
from treewright.treebank.view import TreeView

TEXT = conllu(
    "The/2/det/DET dog/3/nsubj/NOUN barks/0/root/VERB ./3/punct/PUNCT",
    "Who/3/obj/PRON the/4/det/DET saw/0/root/VERB dogs/3/nsubj:pass/NOUN",
).replace("NOUN\t_\t_", "NOUN\t_\tCase=Nom|Number=Sing", 1)


@pytest.fixture
def path(tmp_path):
    return written(tmp_path, "a.conllu", TEXT)


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        ("the", "The, the"),
        ("The", "The"),
        ("the dogs?", "The dog"),
        (".", "."),
        (":-(", ""),
        ("/S.*/i", "saw"),
        ("V -[1=nsubj]-> S", "dog barks, saw dogs"),
        ("pattern { V -[1=nsubj, !2]-> S }", "dog barks"),
        ("pattern {\n X [Case=Nom|Acc,\n Number] % a remark\n Y []\n X < Y\n}", "dog barks"),
        ('pattern { X [form=re"d.*"] } without { * -[nsubj]-> X }', "dogs"),
        ("pattern { X [tag=DET]; Y [tag=NOUN]; length(X, Y) > 1 }", "the saw dogs"),
        (
            "pattern { e: A -> B; f: C -[det]-> D; A []; e >< f }",
            "Who the saw dogs",
        ),
        ("pattern { e: A -> B; e.label = punct }", "barks ."),
        ("pattern { X [upos=DET]; Y$ [upos=DET] }", "The, the"),
        ("global { is_not_projective }", "Who the saw dogs"),
        (
            "global { sent_id = 1; status = done } pattern { X [origin.upos=imported, form=dog] }",
            "dog",
        ),
    ],
)
def test_queries(path, query, hits):
    assert ", ".join(hit["hit"] for hit in treewright.search(query, path)["hits"]) == hits


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("pattern { X [upos=] }", "line 1, column 19: “]” cannot"),
        ("pattern {\n X -> }", "line 2, column 7"),
        ("pattern { X [upos=A]", "column 21: The text ends too early"),
        ("pattern { X []; Y.lemma = a }", "column 17: No node is called Y"),
        ('pattern { X [form=re"(a"] }', "column 19: This is no regular expression"),
        ("a ((b{999}){999}){999}", "column 3: .* repeats too often"),
    ],
)
def test_a_mistake_is_pointed_at(query, message):
    with pytest.raises(treewright.TreewrightError, match=message):
        read_query(query)


def test_a_runaway_expression_ends_with_a_message(tmp_path):
    path = written(tmp_path, "a.conllu", conllu("a" * 60 + "!"))
    with pytest.raises(treewright.TreewrightError, match="takes too long"):
        treewright.search(r"(a|aa)+\1[bc]", path)


def test_one_language_serves_every_format():
    assert treewright.search("P [cat=VP, discontinuous]; P ->> X; X [tag=VVPP]", GERMAN)["matches"]
    assert treewright.search("A ~> B", GERMAN)["matches"] == sum(
        len(s.links) for s in read(GERMAN).sentences
    )
    nominatives = [
        w
        for s in read(CZECH).sentences
        for w in s.words
        if w.attributes.get("m/tag", "-----")[4] == "1"
    ]
    assert treewright.search("X [Case=1]", CZECH)["matches"] == len(nominatives) > 0


def test_counts_equal_those_of_the_files_own_lines():
    path = next(corpus("conllu/en").glob("*dev*"))
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    found = json.loads(run("search", "V -[obj]-> O", path, "--count-by", "O.upos", "--json").stdout)
    tags = [row[3] for row in rows if row[7:8] == ["obj"]]
    assert (found["matches"], found["counts"][0]) == (
        len(tags),
        {"values": ["NOUN"], "count": tags.count("NOUN")},
    )


def test_origin_and_annotator(path):
    session = Session(open_project(path))
    session.switch_annotator("Ann")
    session.edit(
        "Tag", lambda sentence, scheme: edits.set_value(sentence, scheme, "2", "upos", "X")
    )
    session.switch_annotator("Bo")
    store = session.project.path
    session.close()
    query = "pattern { X [origin.tag=entered] }"
    assert treewright.search(query, store)["matches"] == 0
    assert (
        treewright.search(query + " global { annotator = Ann }", store)["hits"][0]["hit"] == "dog"
    )


def test_an_export_keeps_words_as_text(tmp_path):
    path = written(tmp_path, "a.conllu", conllu("=1+1"))
    treewright.search("=1.1", path, export=tmp_path / "hits.csv")
    assert ",'=1+1," in (tmp_path / "hits.csv").read_text("utf-8-sig")


@pytest.mark.parametrize("path", [ENGLISH, GERMAN, CZECH])
def test_the_query_for_a_selection_finds_it(path):
    document = read(path)
    view = TreeView(document.sentences[1], document.schemes[0])
    nodes = list(view.nodes)
    for selection in [*([node] for node in nodes), nodes[:2], nodes[1::2], nodes[-3:]]:
        hits = treewright.search(query_for(view, selection), path, limit=999)["hits"]
        assert any(
            hit["sentence"] == 2 and {*selection} <= {*hit["nodes"].values()} for hit in hits
        )


@pytest.mark.parametrize(
    ("typed", "first"),
    [("pattern { X [up", "upos"), ("X [form=a, Ca", "Case"), ("X [upos=DET|V", "VERB"),
     ("X -[pu", "punct"), ("pattern { X []; X.Number=", "Sing"), ("global { status=", "done")],
)  # fmt: skip
def test_completion(path, typed, first):
    document = read(path)
    shard = shard_of([TreeView(sentence, document.schemes[0]) for sentence in document.sentences])
    assert completions(typed, [shard])[1][0] == first


def test_a_rewrite_changes_only_its_lines(path):
    query = "pattern { e: V -[1=nsubj]-> S; S [form=dog] } commands { e.label = obj }"
    assert (
        run("rewrite", query, path, path, "--commands", "S.Case = Acc; S.Gender = Masc").exit_code
        == 0
    )
    assert path.read_text() == TEXT.replace(
        "Case=Nom|Number=Sing\t3\tnsubj", "Case=Acc|Gender=Masc|Number=Sing\t3\tobj"
    )


def test_a_rewrite_that_would_break_a_tree_is_skipped(path):
    query, out = "N [upos=NOUN]; D [upos=DET]", path.with_name("out.conllu")
    result = treewright.rewrite(query, path, out, commands="add_edge D -[dep]-> N")
    assert [each["sentence"] for each in result["skipped"] if "cycle" in each["cause"]] == [1, 2]
    assert out.read_text() == TEXT


def test_grouping_and_dissolving(tmp_path):
    path = written(tmp_path, "a.mrg", "(S (D a) (N b) (VP (V c)))\n(S (D a) (V c) (N b))\n")
    result = treewright.rewrite("D [pos=D]; N [pos=N]", path, path, commands="group D, N as NP")
    assert "crossing" in result["skipped"][0]["cause"]
    treewright.rewrite("P [cat=VP]", path, path, commands="dissolve P")
    assert " ".join(path.read_text().split()) == "(S (NP (D a) (N b)) (V c)) (S (D a) (V c) (N b))"
