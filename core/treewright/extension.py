"""What a third party's proposer is built from. docs/python.md names the public members."""

from treewright.proposals.filling import ProposalBuilder
from treewright.proposals.protocol import Proposer, TrainingData
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import ROOT, Layer
from treewright.treebank.view import TreeView

# Earlier names, which programs rely on.
Filling = ProposalBuilder
Lesson = TrainingData

__all__ = ["ROOT", "Filling", "Kind", "Layer", "Lesson", "Proposer", "Role", "TreeView"]
