"""Bracket F1 before and after learned transformations. Every tenth sentence is test."""

from corpora import heading, line, timed, views
from treewright.proposals.model import sample_evenly
from treewright.proposals.phrases.skeleton import Skeleton, bracket_f1
from treewright.proposals.transformations.transformer import TreeTransformer, paired


def flattened(deep):
    """Penn's style made NEGRA's: no finite VP, no NP inside a PP or first in an NP, no phrase over
    one word, and other names for some categories.
    """
    flat, labels = deep.copy(), deep.labels
    names = {"ADJP": "AP", "ADVP": "AVP", "SBAR": "S", "SQ": "S", "WHNP": "NP", "QP": "NM"}

    def goes(node):
        mother, children = deep.parents[node], deep.children[node]
        is_finite = any(labels[child] in ("VBD", "VBP", "VBZ", "MD") for child in children)
        return (
            deep.spans[node].bit_count() == 1
            or (labels[node] == "VP" and is_finite)
            or (labels[mother], labels[node]) in (("PP", "NP"), ("SBAR", "S"))
            or (labels[mother] == labels[node] == "NP" and deep.children[mother][0] == node)
        )

    gone = {node for node in deep.postorder if node > deep.root and goes(node)}
    for node in deep.postorder[:-1]:
        flat.parents[node] = next(above for above in deep.ancestors(node) if above not in gone)
        flat.labels[node] = names.get(labels[node], labels[node])
    return flat


def conversions():
    keyaki = views("penn/keyaki-abc/keyaki/keyaki-matching.psd")
    abc = views("penn/keyaki-abc/abc/gold_parsed.psd.txt")
    pairs = paired(zip(keyaki, abc, strict=True))
    yield "Keyaki to ABC", pairs
    yield "ABC to Keyaki", [pair[::-1] for pair in pairs]
    deep = [Skeleton.of(view) for view in views("penn/gum/gum-train.ptb")]
    yield "GUM, deep to flat", [(tree, flattened(tree)) for tree in deep]
    yield "GUM, flat to deep", [(flattened(tree), tree) for tree in deep]


def measure(train, test, backs_off):
    transformer = TreeTransformer.learned(train, backs_off=backs_off)
    trees, seconds = timed(lambda: [transformer.transformed(source) for source, _ in test])
    return 100 * bracket_f1(zip(trees, (t for _, t in test), strict=True)), seconds / len(test)


if __name__ == "__main__":
    heading("Conversion", "Pairs", "Before", "After", "Without back-off", "A sentence")
    for name, pairs in conversions():
        train, test = [pair for n, pair in enumerate(pairs, 1) if n % 10], pairs[9::10]
        for size in dict.fromkeys(min(size, len(train)) for size in (100, 400, 1600)):
            (after, seconds), (plain, _) = (
                measure(sample_evenly(train, size), test, backs_off) for backs_off in (True, False)
            )
            before = 100 * bracket_f1(test)
            line(name, f"{size:,}", before, after, plain, f"{1000 * seconds:.1f} ms")
