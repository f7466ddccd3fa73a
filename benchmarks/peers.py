"""UDPipe 1 and spaCy on a row of the protocol. Results are cached in the user's cache folder.

python peers.py udpipe en 500
"""

import json
import subprocess
import sys
import time
from pathlib import Path

import platformdirs

import treewright
from corpora import DATA, timed
from treewright.proposals.model import sample_evenly

CACHE = Path(platformdirs.user_cache_dir("treewright-benchmarks"))


def blocks(language, part):
    return (DATA / "conllu" / language / f"{part}.conllu").read_text("utf-8").strip().split("\n\n")


def figures(gold, system):
    scores = treewright.evaluate(gold, system)
    layers = {name: layer["f1"] for name, layer in scores["layers"].items() if layer["f1"]}
    return {"las": scores["las"], "uas": scores["uas"], "words": scores["words"], **layers}


def udpipe(folder, train, test):
    """Default settings; every layer."""
    from ufal import udpipe as ud

    reader, sentences, sentence = (
        ud.InputFormat.newConlluInputFormat(),
        ud.Sentences(),
        ud.Sentence(),
    )
    reader.setText(train)
    while reader.nextSentence(sentence):
        sentences.push_back(sentence)
        sentence = ud.Sentence()
    settings = (
        "morphodita_parsito",
        sentences,
        ud.Sentences(),
        "none",
        "",
        "",
        ud.ProcessingError(),
    )
    data, training = timed(lambda: ud.Trainer.train(*settings), time.process_time)
    (folder / "model").write_bytes(data)
    return training, *udpipe_parse(folder, test)


def udpipe_parse(folder, test):
    from ufal import udpipe as ud

    model = ud.Model.load(str(folder / "model"))
    pipeline = ud.Pipeline(model, "conllu", "", "", "conllu")
    return timed(lambda: pipeline.process(bare(test)), time.process_time)


def bare(text):
    rows = (row.split("\t") for row in text.split("\n"))
    return "\n".join(
        "\t".join([*row[:2], *"_" * 8] if len(row) == 10 else row)
        for row in rows
        if "." not in row[0] or row[0][0] == "#"
    )


def spacy(folder, train, test):
    """The "efficiency" tagger and parser, no vectors, 30 epochs."""
    import spacy
    from spacy.tokens import Doc

    def run(command):
        subprocess.run([sys.executable, "-m", "spacy", *command.split()], cwd=folder, check=True)

    (folder / "train.conllu").write_text(train, "utf-8")
    (folder / "few.conllu").write_text(train.partition("\n\n")[0] + "\n\n", "utf-8")
    for command in (
        "convert train.conllu .",
        "convert few.conllu .",
        "init config config.cfg -F -l xx -p tagger,parser",
    ):
        run(command)
    # Without the last setting it would learn from its own tokens, and be tested on the treebank's.
    paths = "--paths.train train.spacy --paths.dev few.spacy --corpora.train.gold_preproc true"
    limits = "--training.max_epochs 30 --training.max_steps 0 --training.patience 0"
    limits += " --components.parser.min_action_freq 1"  # or rare relations are all called `dep`
    training = timed(lambda: run(f"train config.cfg -o . {paths} {limits}"))[1]
    nlp = spacy.load(folder / "model-last")
    sentences = [
        [row.split("\t") for row in block.split("\n")] for block in bare(test).strip().split("\n\n")
    ]
    words = [[row for row in rows if row[0].isdigit()] for rows in sentences]
    docs = (
        Doc(nlp.vocab, [r[1] for r in rows], sent_starts=[n == 0 for n in range(len(rows))])
        for rows in words
    )
    parsed, seconds = timed(lambda: list(nlp.pipe(docs)), time.process_time)
    for rows, doc in zip(words, parsed, strict=True):
        for row, token in zip(rows, doc, strict=True):
            row[4], row[6], row[7] = (
                token.tag_,
                str(0 if token.head == token else token.head.i + 1),
                token.dep_.lower(),
            )
    return (
        training,
        "".join("\n".join(map("\t".join, rows)) + "\n\n" for rows in sentences),
        seconds,
    )


def result(peer, language, count, *, run=False):
    """The peer's figures; `None` if they are not cached and `run` is off."""
    folder = CACHE / f"{peer}-{language}-{count}"
    if run and not (folder / "figures.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        train, test = (
            "\n\n".join(b) + "\n\n"
            for b in (sample_evenly(blocks(language, "train"), count), blocks(language, "test"))
        )
        training, output, parsing = {"udpipe": udpipe, "spacy": spacy}[peer](folder, train, test)
        (folder / "out.conllu").write_text(output, "utf-8")
        found = figures(DATA / "conllu" / language / "test.conllu", folder / "out.conllu")
        (folder / "figures.json").write_text(
            json.dumps(found | {"training": training, "parsing": parsing})
        )
    return (
        json.loads((folder / "figures.json").read_text())
        if (folder / "figures.json").exists()
        else None
    )


if __name__ == "__main__":
    print(result(sys.argv[1], sys.argv[2], int(sys.argv[3]), run=True))
