"""What a third party's method or format is built from. docs/extending.md names the members."""

from treewright.formats.base import BlockFormat
from treewright.formats.detection import Evidence, Sample
from treewright.formats.document import Unreadable
from treewright.proposals.filling import ProposalBuilder
from treewright.proposals.phrases.building import PhraseBuilder
from treewright.proposals.protocol import Proposer, TrainingData
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import ROOT, Layer, Node, Sentence, Tree, Word
from treewright.treebank.view import TreeView

# Earlier names, which programs rely on.
Filling = ProposalBuilder
Lesson = TrainingData

__all__ = [
    "ROOT",
    "Attribute",
    "BlockFormat",
    "Evidence",
    "Filling",
    "Kind",
    "Layer",
    "Lesson",
    "Node",
    "PhraseBuilder",
    "ProposalBuilder",
    "Proposer",
    "Role",
    "Sample",
    "Scheme",
    "Sentence",
    "TrainingData",
    "Tree",
    "TreeView",
    "Unreadable",
    "Word",
]
