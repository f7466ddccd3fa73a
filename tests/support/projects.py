"""A project of three sentences, and one edit to make in it."""

from support.samples import conllu, written
from treewright.project.state import Place
from treewright.treebank.edits import set_value


def three_sentences(folder):
    return written(folder, "a.conllu", conllu("A/2/x B/0/root", "C/2/x D/0/root", "E/2/x F/0/root"))


def relabel(project, key, label):
    working, place = project.working(), Place(1, key)
    changed = set_value(working.sentence(place), working.schemes(1)[0], "1", "deprel", label)
    working.commit(f"Set {label}", {place: [changed]})


def labels(state):
    return [sentence.trees[0].nodes[0].attributes.get("deprel") for sentence in state.sentences(1)]
