"""The store's values that the clients of a project work with, so that none imports the store."""

from treewright.store.annotators import Annotator
from treewright.store.state import Place, State
from treewright.store.values import ImportAs, Responsibility, TrainingConfig
from treewright.store.working import Step, WorkingState

__all__ = [
    "Annotator",
    "ImportAs",
    "Place",
    "Responsibility",
    "State",
    "Step",
    "TrainingConfig",
    "WorkingState",
]
