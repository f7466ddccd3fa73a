"""The proposers by name. Other packages add theirs through an entry point."""

from __future__ import annotations

from pkgutil import resolve_name

from treewright import plugins
from treewright.errors import TreewrightError
from treewright.proposals.protocol import Proposer
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer

INSTANT = "instant-"
ENCODER = "encoder-"
_BUILT_IN = {
    "instant-tags": "tags.tagger:Tagger",
    "instant-dependencies": "dependencies.proposer:DependencyProposer",
    "instant-phrases": "phrases.proposer:PhraseProposer",
    "instant-senses": "senses.instant:InstantSenses",
    "encoder-tags": "encoder.proposers:EncoderTagger",
    "encoder-dependencies": "encoder.proposers:EncoderParser",
    "encoder-phrases": "encoder.proposers:EncoderPhrases",
    "encoder-senses": "encoder.senses:EncoderSenses",
    "naive-bayes": "senses.bayes:NaiveBayes",
    "commonest-sense": "senses.bayes:CommonestSense",
    "supertagger": "supertags.proposer:Supertagger",
    "commonest-tag": "tags.classical:CommonestTag",
    "hmm": "tags.classical:HiddenMarkov",
    "brill": "tags.brill:Brill",
    "cascade": "phrases.chunks:CascadeProposer",
    "pcfg": "grammars.proposer:GrammarProposer",
}
_ARC_SCORERS = """
    svm-and-pairs svm-over-pairs svm pair-probability joint conditional reverse-conditional
    pointwise-mutual-information normalized-expectation mutual-expectation salience russel-rao
    sokal-michener third-sokal-sneath jaccard first-kulczynski
"""
_BUILT_IN |= {
    n: f"dependencies.classical:PROPOSERS.{n.replace('-', '_')}" for n in _ARC_SCORERS.split()
}


def _plugged_in() -> dict[str, type[Proposer]]:
    return plugins.load_plugins(plugins.PROPOSERS, Proposer, ("layer", "title"))


def methods() -> list[str]:
    """The names of all methods, with those of other packages."""
    return list(dict.fromkeys([*_BUILT_IN, *_plugged_in()]))


def proposer_named(name: str) -> type[Proposer]:
    if name in _BUILT_IN:
        proposer: type[Proposer] = resolve_name(f"treewright.proposals.{_BUILT_IN[name]}")
        return proposer
    if name in _plugged_in():
        return _plugged_in()[name]
    unknown = f"unknown method “{name}”; choose from instant, {', '.join(methods())}"
    raise TreewrightError(plugins.broken.get(name, unknown))


def methods_for(kind: Kind, has_encoder: bool = False) -> list[tuple[str, Layer, str]]:
    """The name, layer and title of each method that serves this kind of tree."""
    proposers = {
        name: proposer_named(name)
        for name in methods()
        if has_encoder or not name.startswith(ENCODER)
    }
    return [(name, p.layer, p.title) for name, p in proposers.items() if p.kind in (None, kind)]


def chosen_methods(kind: Kind, names: tuple[str, ...] = ()) -> dict[Layer, str]:
    """A method for each layer: the named ones, and the instant tier for the rest."""
    syntax = "instant-phrases" if kind is Kind.PHRASE else "instant-dependencies"
    chosen = {Layer.TAGS: "instant-tags", Layer.SYNTAX: syntax, Layer.SENSES: "instant-senses"}
    for name in (name for name in names if name != "instant"):
        proposer = proposer_named(name)
        if proposer.kind not in (None, kind):
            raise TreewrightError(
                f"the method “{name}” is for {proposer.kind} trees, and these are {kind} trees"
            )
        chosen[proposer.layer] = name
    return chosen


def in_tier(methods: dict[Layer, str], has_encoder: bool) -> dict[Layer, str]:
    """The methods with each instant one replaced by its encoder sibling, or the other way."""
    old, new = (INSTANT, ENCODER) if has_encoder else (ENCODER, INSTANT)
    return {
        layer: name.replace(old, new) if name in _BUILT_IN else name
        for layer, name in methods.items()
    }
