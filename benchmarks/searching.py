"""Searching a million tokens, and finding planted errors. With `dev`, on other sentences."""

import os
import random
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path

from corpora import DATA, english_times, heading, line, timed, views
from treewright.errors import RefusedEdit
from treewright.progress import no_progress
from treewright.project import indexing
from treewright.project.opening import open_project
from treewright.project.reviewing import SOURCES, queues
from treewright.project.searching import hits_in
from treewright.proposals.contradictions import moved_in_phrases
from treewright.proposals.model import Model, sample_evenly
from treewright.queries.request import Rules
from treewright.queries.syntax import read_query
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins
from treewright.treebank.sentence import PARENT, Layer
from treewright.treebank.view import TreeView

QUERIES = ("house", "V [upos=VERB]; V -[nsubj]-> S; V -[obj]-> O; S << O", ".*ing")


def speed():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TREEWRIGHT_DATA"] = folder
        project = open_project(english_times(5, Path(folder)))

        def run(query):
            start, first, total = time.perf_counter(), None, 0
            for hits in hits_in(project, project.working(), "", read_query(query), no_progress):
                first, total = first or time.perf_counter() - start, total + len(hits.rows)
            return f"{total:,}", f"{1000 * first:.0f} ms", f"{time.perf_counter() - start:.2f} s"

        heading("Query", "Index", "Matches", "First hits", "All")
        read_query(QUERIES[1])  # the panel does so on opening
        line(f"`{QUERIES[0]}`", "none yet", *run(QUERIES[0]))
        for query in QUERIES:
            indexing._recent.clear()
            line(f"`{query}`", "on disk", *run(query))
            line(f"`{query}`", "in memory", *run(query))
        project.close()


def planted(gold, others):
    """On 1% of the words. Half get a label that a model of other sentences confuses theirs with,
    and half a head by that model's own probabilities, or a place in one of its wrong phrases.
    """
    model, chance = Model.untrained(gold[0].scheme.kind), random.Random(0)
    model.learn(others)
    confusions, moves = defaultdict(Counter), defaultdict(dict)
    for number, view in enumerate(gold):
        bare = cleared(view.sentence, view.scheme, [Layer.SYNTAX])
        sentence, alternatives = model.propose(bare, view.scheme, [Layer.SYNTAX])
        guess = TreeView(sentence, view.scheme)
        for node in view.terminals:
            if (label := guess.relation(guess.nodes[node.id])) != view.relation(node) and label:
                confusions[view.relation(node)][label] += 1
            choices = alternatives.get((node.id, PARENT), ())
            moves[number, node.id] = {head: p for head, p in choices if head != node.parent}
        for node, parent, p, _ in (
            moved_in_phrases(view, guess, alternatives) if view.phrases else ()
        ):
            moves[number, node][parent] = p
    words = [(number, node.id) for number, view in enumerate(gold) for node in view.terminals]
    movable, trees, errors = [w for w in words if moves[w]], list(gold), set()
    while len(errors) < len(words) // 100:
        number, node = word = chance.choice(movable if (is_move := len(errors) % 2) else words)
        view = trees[number]
        options = moves[word] if is_move else confusions[view.relation(view.nodes[node])]
        if options and word not in errors:
            (value,) = chance.choices(list(options), list(options.values()))
            with suppress(RefusedEdit):
                change = edits.attach if is_move else edits.set_relation
                sentence = without_origins(change(view.sentence, view.scheme, node, value))
                trees[number] = TreeView(sentence, view.scheme)
                errors.add(word)
    return trees, errors


def errors():
    english = views(next(DATA.glob("conllu/en/*train*")))
    alpino, part = views("export/alpino-cdb/alpino-cdb.export.gz"), int("dev" in sys.argv)
    heading(
        "Sentences",
        "Planted",
        "Of the first 100",
        "Entries",
        "Recall",
        "In as many entries as errors",
        "Time",
    )
    for name, all_ in (("English", english), ("Alpino", alpino)):
        trees, wrong = planted(sample_evenly(all_[part::3], 2000), sample_evenly(all_[2::3], 2000))
        stages, seconds = timed(lambda t=trees: list(queues(t, Rules(), SOURCES, no_progress)))
        found = [finding[:2] in wrong for finding in stages[-1]]
        recalls = (f"{sum(part) / len(wrong):.0%}" for part in (found, found[: len(wrong)]))
        line(
            f"{name} 2,000",
            len(wrong),
            sum(found[:100]),
            f"{len(found):,}",
            *recalls,
            f"{seconds:.0f} s",
        )
        if part:
            kinds = Counter((f.name[:30], f[:2] in wrong) for f in stages[-1][:100])
            print(sorted(kinds.items()))


if __name__ == "__main__":
    for each in (speed, errors):
        if each.__name__ in sys.argv or len(sys.argv) == 1:
            each()
