"""The supertagger on test nouns that training never saw, beside the commonest value."""

from collections import Counter, defaultdict

from corpora import heading, line, views
from treewright.proposals.model import Model, sample_evenly
from treewright.proposals.supertags.proposer import is_noun
from treewright.proposals.words import tags_of
from treewright.treebank.sentence import Layer


def nouns(view):
    return [(place, tags) for place, tags in enumerate(tags_of(view)) if is_noun(tags)]


def measure(title, train, test, names):
    """The context's tags are predicted; that the word is a noun is given."""
    model = Model(train[0].scheme.kind, {Layer.TAGS: "supertagger"})
    model.learn(train)
    tagger, seen, results = model.proposers[Layer.TAGS], defaultdict(Counter), defaultdict(list)
    for view in train:
        for place, tags in nouns(view):
            for name, value in tagger.properties(view, place, tags).items():
                seen[name][value] += 1
    for view in test:
        forms, guessed = view.forms, tagger.tags(tagger.choose(view, None, None)[0])
        for place, tags in nouns(view):
            if forms[place] not in tagger.known:
                beliefs = tagger.beliefs(forms, guessed, place)
                for name, value in tagger.properties(view, place, tags).items():
                    ours = tagger.classifiers[name].classes[beliefs[name].argmax()]
                    results[name].append((ours == value, seen[name].most_common(1)[0][0] == value))
    for name, words in names.items():
        count = len(results[name])
        shares = (100 * sum(column) / count for column in zip(*results[name], strict=True))
        line(title, words, f"{count:,}", *shares)


if __name__ == "__main__":
    heading("Corpus", "Property", "Unknown nouns", "Supertagger", "Commonest value")
    for language in ("de", "cs"):
        train, test = (views(f"conllu/{language}/{part}.conllu") for part in ("train", "test"))
        measure(
            language,
            sample_evenly(train, 2000),
            test,
            {"kas": "case", "num": "number", "gen": "gender"},
        )
    pcc = views("tiger/pcc")
    names = {"np": "kind of noun", "det": "determiner", "scmp": "complement clause"}
    measure("PCC", [view for n, view in enumerate(pcc) if n % 10 != 9], pcc[9::10], names)
