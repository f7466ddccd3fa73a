"""Stores samples of what users keep, made from the demo: `format_fixtures.py NEW_FOLDER`.

Run it once for each new format version, into tests/promises/format-N. Old folders never change.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from msgspec.structs import replace

import treewright
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.glosses import set_gloss
from treewright.project.gold import merge_into_gold
from treewright.project.opening import open_project, save_project_as
from treewright.project.project import Project
from treewright.project.searching import save_query
from treewright.project.session import Session
from treewright.project.state import Place
from treewright.project.team.exchange import write_bundle
from treewright.project.team.plan import assign, return_sentence
from treewright.treebank.alignment import Alignment, AlignmentLink
from treewright.treebank.edits import set_relation
from treewright.treebank.progress import set_note, set_status
from treewright.treebank.sentence import Link, Status

DEMO = Path(__file__).parents[1] / "resources" / "demo"
ENGLISH, GERMAN = DEMO / "english" / "river.conllu", DEMO / "german" / "garten.export"
TEXTS = {
    ENGLISH: "The old miller reads a long letter. A small boat reached the bank of the river.",
    GERMAN: "Die Katze hat den alten Korb gekauft. Im Garten singen die Kinder.",
}
MODELS = {
    "instant-dependencies": (ENGLISH, ()),
    "instant-phrases": (GERMAN, ()),
    "brill": (ENGLISH, ("brill", "svm-and-pairs", "naive-bayes")),
    "supertagger": (ENGLISH, ("supertagger", "jaccard", "commonest-sense")),
    "pcfg": (GERMAN, ("hmm", "pcfg")),
    "cascade": (GERMAN, ("commonest-tag", "cascade")),
}


def make_project(folder):
    shutil.copytree(DEMO, folder / "treebank", ignore=shutil.ignore_patterns("*.toml"))
    with open_project(folder / "treebank") as imported:
        save_project_as(imported, folder / "team.treewright")
    with Project(folder / "team.treewright") as project:
        english = next(n for n, name in project.documents().items() if "river" in name)
        places = [Place(english, key) for key in project.imported.entries(english)]

        def edit(number, title, change):
            state = project.working()
            changed = change(state.sentence(places[number]), state.schemes(english)[0])
            state.commit(title, {places[number]: [changed]})

        first = project.annotator
        edit(0, "Relabel", lambda s, scheme: set_relation(s, scheme, "1", "amod"))
        project.save_version("early")
        edit(1, "Comment", lambda s, _: set_note(set_status(s, Status.IN_DOUBT), "2", "Jistě?"))
        edit(2, "Link", lambda s, _: replace(s, links=(Link("enhanced", "1", "3", "dep"),)))
        alignment = Alignment(ties=(AlignmentLink("1", "2", False),), translation="Ein Satz .")
        edit(3, "Align", lambda s, _: replace(s, alignment=alignment))
        edit(4, "Undone", lambda s, scheme: set_relation(s, scheme, "1", "dep"))
        project.working().undo()
        second = project.add_annotator("second")
        assign(project, places[24:], [first, second], 0.5)
        return_sentence(project, places[5], second, "Look again.")
        save_query(project, "objects", ("V -[obj]-> O", ""))
        set_gloss(project, "river", "river.1", "flowing water")
        works = [annotations_of_state(project, project.working(a), a.name) for a in (first, second)]
        merge_into_gold(project, works)
        session = Session(project)
        session.switch_to_gold()
        session.go_to(places[0])
        decided = session.case.taking(session.case.disputes[0].question, 0, first.name)
        session.edit("Decide", lambda *_: decided)
        session.switch_annotator(first.name)
        write_bundle(project, folder / "first.treework")
        project.database.run("VACUUM")


def make_grown_project(folder):
    """A project whose source has changed, with a conflict, and with a removed document."""
    folder.mkdir()
    path = Path(shutil.copy(ENGLISH, folder))
    with treewright.open_project(path) as project:
        project.save_as(folder / "grown.treewright")
        project.treebank().sentences[0].words[0].relation = "amod"
        project.save_version("before the change")
        path.write_text(path.read_text("utf-8").replace("\tdet\t", "\tnmod\t", 1), "utf-8")
        project.refresh()
        name = project.add_text("more", TEXTS[ENGLISH])
        project.treebank().sentences[-1].words[0].tag = "DET"
        project.export_annotations(folder / "grown.treework")
        project.remove(project.rename(name, "removed"))


def make_models(folder):
    """Beside each model, a text and what the model made of it."""
    folder.mkdir()
    for name, (source, methods) in MODELS.items():
        text, model = folder / f"{source.stem}.txt", folder / f"{name}.model"
        text.write_text(TEXTS[source], "utf-8")
        treewright.train(source, model=model, method=methods, sentences=4)
        treewright.propose(text, model.with_suffix(source.suffix), model=model)
    small = "sentence-transformers/all-MiniLM-L6-v2"
    treewright.train(ENGLISH, model=folder / "encoder.model", sentences=4, encoder=small)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"TREEWRIGHT_DATA": scratch, "LOGNAME": "first"}
        make_project(Path(sys.argv[1]))
        make_grown_project(Path(sys.argv[1]) / "grown")
        make_models(Path(sys.argv[1]) / "models")
