"""Seeded damage to every kind of input. Each must be used or refused with a clear error."""

import io
import re
import shutil
import zipfile
from functools import partial
from random import Random

import treewright
from support.data import read
from support.samples import ALL_FORMATS, CZECH, ENGLISH, GERMAN, sample, written
from treewright.cascades.grammars import Chunker
from treewright.errors import FileError, TreewrightError
from treewright.formats.alignments.pharaoh import read_pharaoh
from treewright.formats.alignments.treealigner import TreeAlignment, empty_file
from treewright.formats.inventories import load_inventory
from treewright.formats.inventories.wordnet import WordNet
from treewright.formats.writing import rewritten
from treewright.parallel.translating import read_dictionary
from treewright.parallel.weights import TranslationWeights
from treewright.project.database import store_for
from treewright.project.exporting import export
from treewright.project.opening import open_project
from treewright.project.session import Session
from treewright.project.team import exchange
from treewright.project.team.joining import join
from treewright.proposals.grammars.bench import ALGORITHMS, GrammarBench
from treewright.proposals.grammars.notation import read_grammar
from treewright.resources import resource
from treewright.treebank.edits import set_value
from treewright.treebank.faults import inconsistency
from treewright.treebank.view import TreeView

_PIECES = re.compile(rb"\w+|.", re.DOTALL)
_ODD = [
    *(bytes([byte]) for byte in b"\t\n\r ()[]{}<>|&\"'\\/#%*.-=;,:0\0\xff"),
    *b"-1 1e999 nan null [] ../ \xc2\xb2 \xd9\xa3 \xe2\x80\xa8".split(),
    b"",
    b"9" * 20,
    b"9" * 5000,
]


def damaged(data, random):
    if data.startswith(b"PK") and random.random() < 0.9:
        return _damaged_inside(data, random)
    for _ in range(random.choice([1, 1, 2, 4])):
        parts = data.splitlines(True) if random.random() < 0.3 else _PIECES.findall(data)
        if not parts:
            break
        at, other = random.randrange(len(parts)), random.choice(parts)
        if random.random() < 0.5:  # structure stays readable more often where a word is hit
            at = random.choice([n for n, part in enumerate(parts) if part.isalnum()] or [at])
        parts[at : at + random.choice([0, 1, 1, 1, 1, 1, 3, 40])] = random.choices(
            [[random.choice(_ODD)], [other], [], parts[at : at + 3] * (3000 // len(parts[at]) + 2)],
            [8, 8, 3, 1],
        )[0]
        data = b"".join(parts[: at if random.random() < 0.02 else None])
    return data


def _damaged_inside(data, random):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        hit = random.choice(old.namelist())
        for name in old.namelist():
            content = old.read(name)
            if name == hit:
                content = damaged(content[:20_000], random) + content[20_000:]
            new.writestr(name, content)
    return result.getvalue()


def _use_treebank(path):
    try:
        document = read(path)
    except FileError as error:
        assert error.file.startswith(str(path.parent))
        raise
    assert rewritten(document, document.sentences).files[path.name] == path.read_bytes()
    assert not any(map(inconsistency, document.sentences))
    treewright.validate(path)
    treewright.convert(path, path.with_name(f"out.{('conllu', 'export', 'mrg')[_turn(path)]}"))
    treewright.agree(path, path) if _turn(path) else treewright.search("X -> Y", path)


def _turn(path):
    return sum(file.stat().st_size for file in path.parent.glob(f"{path.stem}.*")) % 3


def _treebank(name, folder, companion=""):
    path = sample(name, folder)
    return next(path.parent.glob(companion or path.name)), partial(_use_treebank, path)


def _file(name, content, use, folder):
    path = written(folder, name, content() if callable(content) else content)
    return path, partial(use, path)


def _text(content, use):
    return partial(_file, "text", content, lambda path: use(path.read_text("utf-8", "replace")))


def _views(path):
    document = read(path)
    return [TreeView(sentence, document.schemes[0]) for sentence in document.sentences[:2]]


def _parse(text):
    grammar, _ = read_grammar(text)
    for algorithm in ALGORITHMS if grammar.rules else ():
        GrammarBench(grammar).parse(_views(GERMAN)[0], algorithm, 5, 2000)


def _rewrite(path):
    treewright.rewrite(path.read_text("utf-8", "replace"), GERMAN, path.with_name("out.export"))


def _model(source, folder):
    treewright.train(source, model=(path := folder / "model"))
    output = folder / f"out{source.suffix}"
    return path, lambda: treewright.propose(source, output, model=path, redo="tags,syntax")


def _bundle(folder):
    path, joined = folder / "work.treework", folder / "inside" / "joined"
    with open_project(shutil.copy(ENGLISH, folder)) as project:
        session = Session(project)
        session.edit("Edit", lambda s, scheme: set_value(s, scheme, "1", "deprel", "dep"))
        exchange.write_bundle(project, path)
        name = project.annotator.name

    def use():
        shutil.rmtree(joined, ignore_errors=True)
        store_for(joined / ENGLISH.name).unlink(missing_ok=True)
        try:
            treebank = join(exchange.read_bundle(str(path)), joined, name, str(path))
        finally:
            assert set(joined.parent.glob("*")) <= {joined}
        with open_project(treebank) as project:
            Session(project).go(0)
            export(project, project.working(), str(folder / "out.conllu"))
            treewright.agree(project.path, treebank)

    return path, use


def _resource(name):
    return resource(name).read_bytes


def _inventory(path):
    load_inventory(str(path)).senses("bank")


def _sense_key(folder):
    path = written(folder, "a.xml", _SENSE_FILES["lexical sample"])
    key = written(folder, "a.key", "bank b.1 bank%1:17:01::/0.5 U !! unsure\nbank b.2 s\n")
    return key, partial(_use_treebank, path)


def _wordnet(name, folder):
    for kind in ("noun", "verb", "adj", "adv"):
        for file in (f"index.{kind}", f"data.{kind}"):
            written(folder, file, _WORDNET.get(file, ""))

    def use():
        wordnet = WordNet(str(folder))
        return wordnet.senses("banks"), wordnet.topic("banks")

    return folder / name, use


def _alignment(path):
    TreeAlignment(path.read_bytes(), str(path), "a").links()


_QUERY = """pattern { V [tag=re"V.*", Case<>Nom]|[lemma=/s.*/i]; e: S -[HD|SB]-> V; S ->> X; X << V;
length(X,V) > 1; X.tag <> V.tag } without { * -[^OA]-> X; X ~> V } global { is_tree }"""
_COMMANDS = """pattern { e: S -[SB]-> N; S -[HD]-> V } commands { e.label = OA; V.lemma = N.form;
del_feat V.tag; group N, V as XP; add_edge S -[MO]-> N; dissolve N }"""
_GRAMMAR = """%skip $.\nS -> NP VVFIN NP [0.7] | S PP | S\nPP -> APPR NP | APPRART NN
NP -> ART N | N [0.2] | "es" | ε\nN -> NN | ADJA N # nouns\n"""
_LINK = '<align type="good"><node treebank_id="a" node_id="1"/><node treebank_id="b" node_id="2"/>'
_SENSE_FILES = {
    "lexical sample": '<corpus lang="en"><lexelt item="bank.n">\n<instance id="b.1"><answer '
    'instance="b.1" senseid="s"/><context>A <head>bank</head>.</context></instance>\n'
    "</lexelt></corpus>",
    "all words": '<corpus lang="en"><text id="d"><sentence id="d.s">\n<wf lemma="a" pos="DET">A'
    '</wf>\n<instance id="d.s.t" lemma="bank" pos="NOUN">bank</instance></sentence>'
    "</text></corpus>",
    "semcor": "<contextfile concordance=b><context filename=a><p pnum=1><s snum=1>\n<wf cmd=done "
    "pos=NN lemma=bank wnsn=1 lexsn=1:17:01::>bank</wf>\n<punc>.</punc>\n</s></p></context>",
}
_LEXICON = """<LexicalResource><Lexicon id="x"><LexicalEntry id="w"><Lemma writtenForm="bank"
partOfSpeech="n"/><Sense id="1" synset="s"/></LexicalEntry><Synset id="s"><Definition>edge
</Definition></Synset></Lexicon></LexicalResource>"""
_WORDNET = {
    "index.noun": "bank n 1 1 @ 1 1 00000000\n",
    "data.noun": '00000000 17 n 02 bank 1 side 0 001 @ 00000000 n 0000 | edge; "a steep bank"\n',
}

# Each makes its input in a folder, and returns the file to damage and what uses it.
INPUTS = {
    **{name: partial(_treebank, name) for name in ALL_FORMATS},
    "pml layer": partial(_treebank, "pml", companion=f"{CZECH.stem}.m"),
    "pml schema": partial(_treebank, "pml", companion="adata_schema.xml"),
    "sense table": partial(_treebank, "conllx", companion="*.senses.tsv"),
    **{name: partial(_file, "a.xml", text, _use_treebank) for name, text in _SENSE_FILES.items()},
    "sense key": _sense_key,
    **{f"wordnet {name}": partial(_wordnet, name) for name in _WORDNET},
    "inventory": partial(_file, "a.csv", 'lemma,sense,gloss\nbank,1,"an, edge"\n,2,x', _inventory),
    "lexicon": partial(_file, "a.xml", _LEXICON, _inventory),
    "pharaoh": _text("0-0 1?2\n\n3-1\n", lambda text: read_pharaoh(text, "links")),
    "treealigner": partial(
        _file,
        "a.xml",
        empty_file("a", "b").replace(b"<alignments>", f"<alignments>{_LINK}</align>".encode()),
        _alignment,
    ),
    "dictionary": _text("Haus -- house\n# a\nHund -- dog\n", lambda t: read_dictionary(t, "d")),
    "weights": _text(_resource("parallel/weights.tsv"), TranslationWeights),
    "query": _text(_QUERY, lambda text: treewright.search(text, GERMAN)),
    "plain query": _text("die (alte)? G.*n", lambda text: treewright.search(text, GERMAN)),
    "commands": partial(_file, "text", _COMMANDS, _rewrite),
    "rules": partial(
        _file,
        "a.grs",
        _resource("rules/ud.grs"),
        lambda path: treewright.check(ENGLISH, rules=path, only="rules"),
    ),
    "grammar": _text(_GRAMMAR, _parse),
    "cascade": _text(
        _resource("cascades/german.automata"),
        lambda text: list(map(Chunker(text).chunked, _views(GERMAN))),
    ),
    "dependency model": partial(_model, ENGLISH),
    "phrase model": partial(_model, GERMAN),
    "work from a colleague": _bundle,
}


def trials(name, folder, before_use=lambda: None):
    """A function of the seed, which says whether the damaged input was accepted."""
    path, use = INPUTS[name](folder)
    whole = path.read_bytes()
    use()

    def trial(seed):
        path.write_bytes(damaged(whole, Random(seed)))
        before_use()
        try:
            use()
        except TreewrightError as error:
            assert str(error)
            return False
        return True

    return trial
