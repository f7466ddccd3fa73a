"""One call of each command's function on the demo, with arguments that fill its whole result."""

import shutil

import treewright
from treewright.resources import resource


def results_in(folder):
    """Each function's name with a result of it. The files go into `folder`."""
    demo = shutil.copytree(resource("demo"), folder / "demo")
    river, garten = demo / "english/river.conllu", demo / "german/garten.export"
    changed, regrouped, model = folder / "new.conllu", folder / "new.export", folder / "a.model"
    (faulty := folder / "faulty.conllu").write_text("1\tHi\t_\tX\t_\t_\t7\tdep\t_\t_\n\n")
    (text := folder / "lines.txt").write_text("The river runs .\nThe boat stops .\n")
    out = folder / "out.conllu"
    query = "V -[obj]-> O"

    yield "stats", treewright.stats(river)
    yield "validate", treewright.validate(faulty)
    yield "convert", treewright.convert(garten, out)
    yield "search", treewright.search(query, river, count_by="O.tag")
    yield "rewrite", treewright.rewrite(query, river, changed, commands="O.relation = iobj")
    yield "rewrite", treewright.rewrite(query, river, out, commands="add_edge O -> V")
    yield "rewrite", treewright.rewrite("X [cat=NP]", garten, regrouped, commands="X.cat = DP")
    for first, second in ((river, changed), (garten, regrouped)):
        yield "agree", treewright.agree(first, second)
        yield "evaluate", treewright.evaluate(first, second)
    yield "diff", treewright.diff(river, changed)
    yield "merge", treewright.merge(river, changed, output=out)
    yield "train", treewright.train(river, model=model)
    yield "propose", treewright.propose(river, out, model=model)
    yield "simulate", treewright.simulate(river, words=30, order="corpus")
    yield "draw", treewright.draw(river, folder / "tree.svg")
    yield "check", treewright.check(changed, faulty, only="rules,variation,ngrams")
    yield "lm", treewright.lm(river)
    yield "align", treewright.align(text, text, folder / "links.align")
    yield "translate", treewright.translate(text, folder / "out.txt", source=river, target=river)
    yield (
        "transform",
        treewright.transform(garten, folder / "out.export", before=garten, after=regrouped),
    )
